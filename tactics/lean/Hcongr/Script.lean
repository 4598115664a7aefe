module
public import Hcongr.Printing
public import Hcongr.Proof

/-!
# A proof in plain Lean

The prover lays the proof out as `have`s and `calc`s, and Lean prints the terms in it. A lemma that
Lean lacks becomes one more `have`. Where a term would be unreadable, a short tactic takes its
place if one can. The whole script is run before it is offered.
-/

public meta section
open Lean Meta Elab

namespace Hcongr

/-- How one script is written. -/
private structure Manner where
  styles : List Style
  usesTactics : Bool
  /-- The proof rests on choice, so a tactic may too. -/
  isClassical : Bool

/-- `e` without the names that Lean gave to proofs inside this file's statements. An edit changes them. -/
private def inlineNestedProofs (e : Expr) : MetaM Expr := do
  let env ← getEnv
  Core.transform e (pre := fun term => do
    let .const name@(.str _ last) us := term.getAppFn | return .continue
    unless last.startsWith "_proof_" && !env.isImportedConst name do return .continue
    let some (.thmInfo info) := env.find? name | return .continue
    return .visit ((info.value.instantiateLevelParams info.levelParams us).beta term.getAppArgs))

private def Manner.source (manner : Manner) (e : Expr) : TermElabM String := do
  let e ← inlineCited (← inlineNestedProofs e)
  (← source? e manner.styles).getDM (printed e [(`pp.all, true)])

/-- The first tactic that proves the statement, as a term. -/
private def Manner.byTactic? (manner : Manner) (tactics : List String) (statement : Expr) :
    TermElabM (Option String) := do
  unless manner.usesTactics do return none
  return (← tactics.findM? (proves [·] statement manner.isClassical)).map ("by " ++ ·)

/-- Whether no one would read a proof: it has a recursor, or a certificate of arithmetic. -/
private def isMachinery (proof : Expr) : CoreM Bool := do
  let (env, known) := (← getEnv, ← auxiliaries.get)
  return proof.getUsedConstants.any fun name =>
    (isRecCore env name && name != ``Eq.rec) || (known.find? name).any (·.stem == `Linear_step)

/-- A proof that is longer than this gives way to a tactic, if one will do. -/
private def maxTermLength : Nat := 100

private def stepTactics : List String :=
  ["rfl", "contradiction", "omega", "decide", "ac_rfl", "congr", "simp", "simp_all",
    "subst_vars; ac_rfl", "ac_nf at * <;> simp_all"]

private def simpOnly (laws : List String) : String :=
  if laws.isEmpty then "" else s!"simp only [{", ".intercalate laws}] at * <;> "

/-- A tactic that multiplies out and then calls `omega`. It names only the laws that it needs. -/
private def Manner.byExpanding? (manner : Manner) (statement : Expr) : TermElabM (Option String) := do
  let ofSemirings := ["pow_succ", "pow_zero", "mul_add", "add_mul", "one_mul", "mul_assoc"]
  for (type, more) in [("Nat", []), ("Int", ["mul_sub", "sub_mul", "neg_mul", "mul_neg"])] do
    for sorting in ["", simpOnly [s!"{type}.mul_comm"], "ac_nf at * <;> "] do
      let attempt (laws : List String) := manner.byTactic? [simpOnly laws ++ sorting ++ "omega"] statement
      let all := (ofSemirings ++ more).map (s!"{type}.{·}")
      if (← attempt all).isSome then
        return ← attempt (← all.foldlM (init := all) fun kept law =>
          return if (← attempt (kept.erase law)).isSome then kept.erase law else kept)
  return none

private def lemmaTactics : List String :=
  ["rfl", "decide", "intros; omega", "simp +contextual", "intros; subst_vars; rfl", "intros; simp_all",
    "intros; ac_rfl"]

/-- A tactic for a step of the script. It sees the step's premises and the variables `ofGoal`. -/
private def Manner.step? (manner : Manner) (ofGoal : LocalContext) (proof : Expr) :
    TermElabM (Option String) := do
  let used := (← (collectFVars {} proof).addDependencies).fvarSet
  let context := (← getLCtx).foldl (init := ← getLCtx) fun context decl =>
    if used.contains decl.fvarId || ofGoal.contains decl.fvarId then context else context.erase decl.fvarId
  let instances := (← getLocalInstances).filter (context.containsFVar ·.fvar)
  withLCtx context instances do
    let statement ← inferType proof
    if let some text ← manner.byTactic? stepTactics statement then return text
    manner.byExpanding? statement

/-- A term of the script, and the variables that its text cites. `rename` puts in those of `have`s. -/
private def Manner.hole (manner : Manner) (ofGoal : LocalContext) (rename : Expr → Expr) (e : Expr) :
    TermElabM (String × Array FVarId) := do
  let e ← withDecisions (← Core.betaReduce e)
  let written ← inlineNestedProofs (rename e)
  let cited := (collectFVars {} written).fvarIds
  if manner.usesTactics && (← isProof e) then
    unless ← isMachinery e do
      if let some text := (← source? written (manner.styles.take 4)).filter (·.length ≤ maxTermLength) then
        return (text, cited)
    if let some text ← manner.step? ofGoal e then return (text, #[])
  return (← manner.source written, cited)

/-- The lemmas that Lean lacks and the facts that it computed, among `terms`, each with a name. -/
private def unwritable (outcome : Outcome) (terms : Array Expr) : MetaM (List (Expr × Name)) := do
  let known ← auxiliaries.get
  let stem? (e : Expr) : Option Name := match e with
    | .const name _ => (known.find? name).map (·.stem)
    | _ => if outcome.facts.any (fun fact => fact.reason?.isSome && fact.proof == e) then `fact else none
  let found ← IO.mkRef #[]
  for term in terms do
    term.forEachWhere (stem? · |>.isSome) (stopWhenVisited := true) fun e => found.modify (·.push e)
  return (← found.get).toList.eraseDups.filterMap fun e => (stem? e).map (e, ·)

private def Manner.haveLine (manner : Manner) (ofGoal : LocalContext) (h proof : Expr) : TermElabM String := do
  let statement ← inferType h
  let reason ← withLCtx' ofGoal do (← manner.byTactic? lemmaTactics statement).getDM (manner.source proof)
  return s!"have {← h.fvarId!.getUserName} : {← manner.source statement} := {reason}"

/-- Run `k` with a new hypothesis for each proof. -/
private def withHypotheses {α} (proofs : List (Expr × Name)) (k : List (Expr × Expr) → TermElabM α) :
    TermElabM α :=
  match proofs with
  | [] => k []
  | (proof, stem) :: rest => do
    withLocalDeclD ((← getLCtx).getUnusedName stem) (← Core.betaReduce (← inferType proof)) fun h =>
      withHypotheses rest (k <| (proof, h) :: ·)

/-- One of the prover's scripts, as lines of text. -/
private def Manner.write (manner : Manner) (ofGoal : LocalContext) (outcome : Outcome) (script : Json) :
    TermElabM (List String) := do
  let lines := (itemsOf script).map itemsOf
  let terms := lines.flatten.filterMap fun piece => (itemsOf piece)[0]?.map outcome.term
  withHypotheses (← unwritable outcome terms) fun named => do
    let mut body := #[]
    let mut cited := #[]
    for line in lines do
      let mut text := ""
      for piece in line do
        let .arr #[position, precedence] := piece | text := text ++ textOf piece
        let (term, variables) ← manner.hole ofGoal (·.replace (named.lookup ·)) (outcome.term position)
        text := text ++ if ← needsBrackets term (natOf precedence) then s!"({term})" else term
        cited := cited ++ variables
      body := body.push (((text.dropPrefix? "exact by ").map (·.copy)).getD text)
    let needed := named.filter (cited.contains ·.2.fvarId!)
    return (← needed.mapM fun (proof, h) => manner.haveLine ofGoal h proof) ++ body.toList

/-- Run `k` with the names that `expose_names` gives, and with the variables of the texts. -/
private def withTextVariables {α} (outcome : Outcome) (k : LocalContext → TermElabM α) : TermElabM α := do
  let ofGoal ← withExposedNames getLCtx
  let context := ofGoal.foldl (init := outcome.terms.context) fun c d => c.setUserName d.fvarId d.userName
  let added := context.foldl (init := []) (start := ofGoal.numIndices) fun all decl => all ++ [decl]
  withLCtx' context <| withLocalInstances added (k ofGoal)

/--
A script that closes `goal`, as its lines. `opening` leads from the goal to the statement that
`outcome` proves by `proof`, whose context is the current one.
-/
def plainScript? (goal : MVarId) (opening : List String) (outcome : Outcome) (proof : Expr) :
    TermElabM (Option (List String)) := do
  let isClassical ← usesChoice proof
  let manner (plainest : Nat) (usesTactics : Bool) : Manner :=
    { styles := styles.drop plainest, usesTactics, isClassical }
  let laidOut := (outcome.items "scripts").toList.flatMap fun script =>
    [manner 0 true, manner 2 true, manner 3 true, manner 0 false, manner 5 false].map
      fun manner ofGoal => Manner.write manner ofGoal outcome script
  let asTerm (_ : LocalContext) := return ["exact " ++ (← (manner 0 false).source (← outcome.proof))]
  for write in laidOut ++ [asTerm] do
    let body ← withTextVariables outcome write
    trace[hcongr.script] "{indent body 0}"
    let unfolding := "set_option smartUnfolding false in" :: body.map ("  " ++ ·)
    for script in [body, "expose_names" :: body, "expose_names" :: unfolding].map (opening ++ ·) do
      if ← goal.withContext (do proves script (← goal.getType) true) then return script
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
