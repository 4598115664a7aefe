module
public import Hcongr.Proof
public import Hcongr.Report

/-!
# A proof in plain Lean

The prover lays the proof out as `have`s and `calc`s, and Lean prints the terms in it. Each term is
printed as plainly as will read back, and the whole script is run before it is offered.
-/

public meta section
open Lean Meta Elab

namespace Hcongr

/-- Ways to print a term, from the plainest to the one that hides nothing. -/
private def styles : List (Options → Options) :=
  let on (names : List Name) (options : Options) := names.foldl (·.setBool · true) options
  let typed := on [`pp.funBinderTypes, `pp.numericTypes, `pp.coercions.types, `pp.structureInstanceTypes]
  [id, typed, on [`pp.analyze] ∘ typed, (·.setBool `pp.match false) ∘ on [`pp.explicit] ∘ typed, on [`pp.all]]

private def printed (e : Expr) (style : Options → Options) : MetaM String :=
  let complete (options : Options) :=
    ((options.setBool `pp.proofs true).setBool `pp.deepTerms true).set `pp.maxSteps (10 ^ 7 : Nat)
  withOptions (style ∘ complete) (oneLine e)

/-- Whether `action` says yes and logs no error. It leaves no trace. -/
private def succeeds (action : TermElabM Bool) : TermElabM Bool :=
  withoutModifyingState <| withEnableInfoTree false <| withCurrHeartbeats <| Term.withoutErrToSorry do
    Core.resetMessageLog
    tryCatchRuntimeEx (action <&&> notM MonadLog.hasErrors) fun _ => pure false

private def readsBack (text : String) (e : Expr) : TermElabM Bool := succeeds do
  let .ok stx := Parser.runParserCategory (← getEnv) `term text | return false
  let read ← Term.withSynthesize (Term.elabTermEnsuringType stx (← inferType e))
  pure !(← instantiateMVars read).hasExprMVar <&&> isDefEq read e

/-- `e` in the first of the styles that reads back. -/
private def source (e : Expr) (precedence : Nat) (styles : List (Options → Options)) :
    TermElabM String := do
  let e ← withDecisions (← inlineCited e)
  let mut text := ""
  for style in styles do
    text ← printed e style
    if ← readsBack text e then break
  return if ← needsBrackets text precedence then s!"({text})" else text

private def indent (lines : List String) (column : Nat) : String :=
  ("\n".pushn ' ' column).intercalate lines

private def proves (goal : MVarId) (script : List String) : TermElabM Bool := succeeds do
  let .ok stx := Parser.runParserCategory (← getEnv) `tactic s!"({indent script 1})" | return false
  let copy ← goal.withContext (mkFreshExprSyntheticOpaqueMVar (← goal.getType))
  let rest ← Tactic.run copy.mvarId! (Tactic.withoutRecover (Tactic.evalTactic stx))
  return rest.isEmpty && !(← instantiateMVars copy).hasSorry

/-- The context with the names that `expose_names` gives, and the texts' own variables after it. -/
private def exposedContext (outcome : Outcome) : MetaM LocalContext := withExposedNames do
  (← getLCtx).foldlM (init := outcome.terms.context) fun context decl =>
    pure (context.setUserName decl.fvarId decl.userName)

private def linesOf (outcome : Outcome) (script : Json) (styles : List (Options → Options)) :
    TermElabM (List String) :=
  (itemsOf script).toList.mapM fun line => do
    let pieces ← (itemsOf line).toList.mapM fun
      | .arr #[position, precedence] => source (outcome.term position) (natOf precedence) styles
      | words => pure (textOf words)
    return String.join pieces

/--
A script that closes `goal`, as its lines. `opening` leads from the goal to the statement of
`outcome`, whose context is the current one.
-/
def plainScript? (goal : MVarId) (opening : List String) (outcome : Outcome) :
    TermElabM (Option (List String)) := do
  let term ← outcome.proof
  let laidOut := (outcome.items "scripts").toList.flatMap fun script =>
    [0, 1, 3].map fun plainest => linesOf outcome script (styles.drop plainest)
  let context ← exposedContext outcome
  for write in laidOut ++ [return ["exact " ++ (← source term 0 styles)]] do
    let body ← withLCtx' context write
    for script in [opening ++ body, opening ++ "expose_names" :: body] do
      if ← proves goal script then return script
  return none

/-- The text to put in place of the tactic at `ref`, indented for that place. -/
def placed (script : List String) (ref : Syntax) : CoreM String := do
  let map ← getFileMap
  let (some start, _ :: _ :: _) := (ref.getPos?, script) | return indent script 0
  let { line, column } := map.toPosition start
  let before := String.Pos.Raw.extract map.source (map.lineStart line) start
  let lastWord := (before.trimAscii.copy.splitOn " ").getLastD ""
  if lastWord == "by" || lastWord == "(by" then
    return indent ("" :: script) ((before.takeWhile ' ').copy.length + 2)
  if ["", "·", "=>"].contains lastWord then return indent script column
  return s!"({indent script (column + 1)})"

end Hcongr
