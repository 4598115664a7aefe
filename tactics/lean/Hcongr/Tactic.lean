module
public import Hcongr.Report
public import Hcongr.Script
public import Hcongr.Search

/-!
# The tactics

`hcongr`, `hcongr?` and `#equal`.
-/

public meta section
open Lean Meta Elab Tactic

namespace Hcongr

/-- A lemma, a definition or a proof, perhaps after one of `grind`'s modifiers, such as `←`. -/
syntax item := ppGroup((Parser.Attr.grindMod ppSpace)? term)
syntax arguments := (&" only")? (" [" withoutPosition(item,*,?) "]")?

/--
`hcongr` closes a goal that follows from the hypotheses by congruence, which holds across `≍` too,
with constructors, logic, case splits, arithmetic and the lemmas tagged for `grind`.

* `hcongr [foo, bar]` also uses the lemma `foo`, or the equations of the definition `bar`.
* `hcongr only [foo, bar]` uses the hypotheses and these, and no tagged lemma.
-/
syntax (name := hcongrTactic) "hcongr" arguments : tactic

/-- `hcongr?` is `hcongr`, and also shows the calculation and offers a proof in plain Lean. -/
syntax (name := hcongrExplain) "hcongr?" arguments : tactic

/-- `#equal a, b` says whether `a` and `b` are equal here, and why. It leaves the goal alone. -/
syntax (name := equalTactic) "#equal " term ", " term : tactic

/-- `#equal a, b` says whether `a` and `b` are equal, given the section's variables, and why. -/
syntax (name := equalCommand) "#equal " term ", " term : command

private def addConstant (query : Query) (name : Name) (modifier? : Option Syntax) : MetaM Query := do
  let add (lemmas : Array Lemma) := { query with lemmas := query.lemmas ++ lemmas }
  match ← modifier?.mapM (Grind.getAttrKindCore ·) with
  | some (.cases _) =>
    discard (getConstInfoInduct name)
    return { query with splits := query.splits.push name }
  | some (.ematch kind) => add <$> lemmasNamed name kind
  | _ => add <$> lemmasNamed name none

private def addItem (query : Query) (item : Syntax) : TermElabM Query := withRef item do
  let term := item[1]
  if term.isIdent then
    if let some (.const name _) ← try Term.resolveId? term (withInfo := true) catch _ => pure none then
      return ← addConstant query name item[0].getOptional?
  let proof ← Term.withoutErrToSorry <| Term.withSynthesize (postpone := .partial) (Term.elabTerm term none)
  let proof := (← abstractMVars (← instantiateMVars proof) (levels := false)).expr
  let statement ← inferType proof
  unless ← isProp statement do
    throwError "hcongr: expected a proof or the name of a definition, but `{proof}` has the type\
      {indentExpr statement}"
  return if proof.isFVar then query else { query with facts := query.facts.push { proof, statement } }

/-- Introduce the goal's binders. For a script, each gets a name that can be written. -/
private partial def withBinders {α} (type : Expr) (areNamed : Bool) (k : Array Expr → Expr → TermElabM α)
    (xs : Array Expr := #[]) : TermElabM α := do
  unless areNamed do return ← forallTelescope type k
  let .forallE name domain body info := type.consumeMData | k xs type
  let stem ← if !name.hasMacroScopes then pure name
    else if info.isInstImplicit then pure `inst else if ← isProp domain then pure `h else pure `x
  withLocalDecl ((← getLCtx).getUnusedName stem) info domain fun x =>
    withBinders (body.instantiate1 x) true k (xs.push x)

private def suggest (ref : Syntax) (goal : MVarId) (opening : List String) (outcome : Outcome)
    (proof : Expr) : TermElabM Unit := do
  logInfoAt ref m!"The goal holds:{← outcome.calculation}"
  let some script ← plainScript? goal opening outcome proof
    | logWarningAt ref "hcongr: the goal is proved, but its proof has terms that cannot be written here"
  let messageData? := m!"{"\n".intercalate script}"
  TryThis.addSuggestion ref { suggestion := ← placed script ref, messageData? }

private def run (stx : Syntax) (explain : Bool) : TacticM Unit := withMainContext do
  let goal ← getMainGoal
  let type ← instantiateMVars (← goal.getType)
  let given ← stx[1][1][1].getSepArgs.foldlM (addItem · ·) { statement := type, explain }
  let isProposition ← isProp type
  let proof ← withBinders type explain fun xs body => do
    -- A goal that is no proposition can still follow from a contradiction.
    let statement := if isProposition then body else mkConst ``False
    let (query, outcome) ← search { given with statement } (only := !stx[1][0].isNone)
    unless outcome.isProved do throwError (← (← withHints query outcome).failure)
    let proof ← declareCited (← outcome.proof)
    if explain then
      let names ← xs.toList.mapM (toString <$> ·.fvarId!.getUserName)
      let intro := if xs.isEmpty then [] else [" ".intercalate ("intro" :: names)]
      suggest stx goal (intro ++ if isProposition then [] else ["exfalso"]) outcome proof
    mkLambdaFVars xs (← if isProposition then pure proof else mkFalseElim body proof)
  goal.assign (← if isProposition then mkAuxTheorem type proof (zetaDelta := true) else pure proof)
  replaceMainGoal []

@[tactic hcongrTactic] def evalHcongr : Tactic := (run · false)

@[tactic hcongrExplain] def evalHcongrExplain : Tactic := (run · true)

/-- `a = b`, or `a ≍ b` if the types differ. -/
private def elabEquation (a b : Term) : TermElabM Expr := Term.withoutErrToSorry do
  let read (stx : Term) : TermElabM Expr := do
    instantiateMVars (← Term.withSynthesize (Term.elabTerm stx (mkSort .zero)))
  let state ← saveState
  try read (← `($a = $b)) catch _ => state.restore true; read (← `($a ≍ $b))

private def compare (stx : Syntax) : TermElabM Unit := do
  let equation ← elabEquation ⟨stx[1]⟩ ⟨stx[3]⟩
  let (a, b) := (equation.getArg! 1, equation.appArg!)
  let (query, equal) ← search { statement := equation, explain := true } (only := false)
  if equal.isProved then
    return ← logInfo m!"`{a}` and `{b}` are equal:{← equal.calculation}"
  let (_, distinct) ← search { statement := mkNot equation, explain := true } (only := false)
  if distinct.isProved then
    return ← logInfo m!"`{a}` and `{b}` are distinct:{← distinct.calculation}"
  let equal ← withHints query equal
  let detail ← if equal.status == "unproved" then equal.advice else indentD <$> equal.failure
  logInfo m!"`{a}` and `{b}` are not known to be equal{detail}"

@[tactic equalTactic] def evalEqual : Tactic := fun stx => withMainContext (compare stx)

@[command_elab equalCommand] def elabEqual : Command.CommandElab := fun stx =>
  withoutModifyingEnv <| Command.runTermElabM fun _ => compare stx

end Hcongr
