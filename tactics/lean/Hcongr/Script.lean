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

private def Manner.source (manner : Manner) (e : Expr) : TermElabM String := do
  let e ← inlineCited e
  (← source? e manner.styles).getDM (printed e [`pp.all])

/-- The first tactic that proves the statement, as a term. -/
private def Manner.byTactic? (manner : Manner) (tactics : List String) (statement : Expr) :
    TermElabM (Option String) := do
  unless manner.usesTactics do return none
  return (← tactics.findM? (proves [·] statement manner.isClassical)).map ("by " ++ ·)

/-- Whether a proof has a recursor for a function or a motive, which no one wants to read. -/
private def isMachinery (proof : Expr) : CoreM Bool := do
  let env ← getEnv
  return (proof.find? fun e => e.constName?.any (isRecCore env) && !e.isConstOf ``Eq.rec).isSome

/-- A term of the script. The variables `ofGoal` are in scope anywhere in it. -/
private def Manner.hole (manner : Manner) (ofGoal : LocalContext) (e : Expr) : TermElabM String := do
  let e ← withDecisions e
  if manner.usesTactics && (← isProof e) then
    unless ← isMachinery e do
      if let some text ← source? e (manner.styles.take 3) then return text
    let used := (← (collectFVars {} e).addDependencies).fvarSet
    let context := (← getLCtx).foldl (init := ← getLCtx) fun context decl =>
      if used.contains decl.fvarId || ofGoal.contains decl.fvarId then context else context.erase decl.fvarId
    let instances := (← getLocalInstances).filter (context.containsFVar ·.fvar)
    let tactics := ["rfl", "contradiction", "decide", "omega", "congr", "simp", "simp_all"]
    if let some text ← withLCtx context instances (do manner.byTactic? tactics (← inferType e)) then
      return text
  manner.source e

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

/-- Give each proof a `have`. `k` gets their lines, and a function that puts in their names. -/
private def Manner.withHaves {α} (manner : Manner) (ofGoal : LocalContext) (proofs : List (Expr × Name))
    (k : List String → (Expr → Expr) → TermElabM α) : TermElabM α :=
  match proofs with
  | [] => k [] id
  | (proof, stem) :: rest => do
    let statement ← Core.betaReduce (← inferType proof)
    let tactics := ["rfl", "decide", "intros; omega", "simp +contextual", "intros; subst_vars; rfl", "intros; simp_all"]
    let reason ← withLCtx' ofGoal do (← manner.byTactic? tactics statement).getDM (manner.source proof)
    let name := (← getLCtx).getUnusedName stem
    let line := s!"have {name} : {← manner.source statement} := {reason}"
    withLocalDeclD name statement fun h => manner.withHaves ofGoal rest fun lines rename =>
      k (line :: lines) fun e => rename (e.replace fun part => if part == proof then h else none)

/-- One of the prover's scripts, as lines of text. -/
private def Manner.write (manner : Manner) (ofGoal : LocalContext) (outcome : Outcome) (script : Json) :
    TermElabM (List String) := do
  let lines := (itemsOf script).map itemsOf
  let terms := lines.flatten.filterMap fun piece => (itemsOf piece)[0]?.map outcome.term
  manner.withHaves ofGoal (← unwritable outcome terms) fun haves rename => do
    let body ← lines.toList.mapM fun line => do
      let pieces ← line.toList.mapM fun
        | .arr #[position, precedence] => do
          let text ← manner.hole ofGoal (rename (outcome.term position))
          return if ← needsBrackets text (natOf precedence) then s!"({text})" else text
        | words => pure (textOf words)
      let text := String.join pieces
      return ((text.dropPrefix? "exact by ").map (·.copy)).getD text
    return haves ++ body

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
    [manner 0 true, manner 2 true, manner 0 false, manner 4 false].map
      fun manner ofGoal => Manner.write manner ofGoal outcome script
  let asTerm (_ : LocalContext) := return ["exact " ++ (← (manner 0 false).source (← outcome.proof))]
  for write in laidOut ++ [asTerm] do
    let body ← withTextVariables outcome write
    trace[hcongr.script] "{indent body 0}"
    for script in [opening ++ body, opening ++ "expose_names" :: body] do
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
