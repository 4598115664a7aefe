import Hcongr
import Lean
import Std
/-!
Tries tactics on theorems of Lean's own library, as hammers are judged: on the bare statement, given
the lemmas that the library's proof cites. `lean_tactic.py` runs it, with a line such as this below:

    #survey 0 1 "grind only" "hcongr only"

The first number seeds the sample, and the second keeps one in so many of its theorems. Each theorem
and tactic gives a line of JSON. The outcome is `rejected` if the kernel refused the proof.
-/
open Lean Meta Elab

namespace Survey

def attempt (levels : List Name) (statement : Expr) (source : String) : TermElabM String := do
  let .ok tactic := Parser.runParserCategory (← getEnv) `tactic source | return "miss"
  let log ← Core.getMessageLog
  let outcome ← withoutModifyingEnv <| withCurrHeartbeats <|
    withTheReader Core.Context ({ · with maxHeartbeats := 20000 * 1000 }) <|
    (tryCatchRuntimeEx · verdictOn) do
      let goal ← mkFreshExprMVar statement
      let left ← Term.withDeclName `candidate <| Term.withoutErrToSorry <|
        Tactic.run goal.mvarId! (Tactic.withoutRecover (Tactic.evalTactic tactic))
      let value ← instantiateMVars goal
      if !left.isEmpty || value.hasSorry then return "miss"
      addDecl (.thmDecl { name := `candidate, levelParams := levels, type := statement, value })
      return if (← collectAxioms `candidate).contains ``Classical.choice then "classical" else "hit"
  Core.setMessageLog log
  return outcome
where
  verdictOn (error : Exception) : TermElabM String := do
    let text ← error.toMessageData.toString
    if text.startsWith "(kernel)" then return "rejected"
    return if text.startsWith "hcongr: " && !text.contains "is neither a proof" then "error" else "miss"

def moduleOf (env : Environment) (name : Name) : Name :=
  (env.getModuleIdxFor? name).elim .anonymous (env.header.moduleNames[·.toNat]!)

def isWritten (name : Name) : CoreM Bool :=
  return wasOriginallyTheorem (← getEnv) name && !name.isInternalDetail &&
    (← findDeclarationRanges? name).isSome

/-- The lemmas that a proof cites, less plain logic and those for which `grind` finds no pattern. -/
def premises (proof : Expr) : TermElabM (List Name) := do
  let env ← getEnv
  let logic := [`Init.Prelude, `Init.Core, `Init.SimpLemmas, `Init.PropLemmas]
  proof.getUsedConstants.toList.filterM fun name => do
    if logic.contains (moduleOf env name) || !(← isWritten name) || (`Lean).isPrefixOf name then
      return false
    return ["hit", "classical"].contains (← attempt [] (mkConst ``True) s!"grind only [{name}]")

def isDependent (statement : Expr) : Bool :=
  statement.getUsedConstants.any [``HEq, ``cast, ``Eq.rec, ``Eq.ndrec, ``Eq.mp, ``Eq.mpr].contains

/-- A proof is timed when it is found again, so that no tactic pays for what it does only once. -/
def report (set : String) (c : ConstantInfo) (lemmas : List Name) (tactic : String) : TermElabM Unit := do
  let timed := do
    let start ← IO.monoNanosNow
    let outcome ← attempt c.levelParams c.type s!"{tactic} {lemmas}"
    return (outcome, ((← IO.monoNanosNow) - start) / 1000)
  let (outcome, first) ← timed
  let again ← if ["hit", "classical"].contains outcome then (·.2) <$> timed else pure first
  -- A proof inherits choice from the constants of its statement, and from the lemmas that it cites.
  let inherits ← (c.type.getUsedConstants.toList ++ lemmas).anyM fun name =>
    return (← collectAxioms name).contains ``Classical.choice
  IO.println (json% { set: $set, name: $(c.name), tactic: $tactic, outcome: $outcome,
    first: $first, again: $again, inherits: $inherits }).compress

elab "#survey " seed:num thinning:num tactics:str* : command => Command.liftTermElabM do
  let env ← getEnv
  let theorems ← env.constants.map₁.toList.filterM fun (name, _) =>
    pure ([`Init, `Std].contains (moduleOf env name).getRoot) <&&> isWritten name
  let theorems := theorems.toArray.qsort (·.1.cmp ·.1 |>.isLT) |>.map (·.2)
  let picked (every : Nat) (c : ConstantInfo) :=
    (hash s!"{seed.getNat} {c.name}" >>> 32).toNat % (every * thinning.getNat) == 0
  for (set, members) in [("dependent", theorems.filter fun c => isDependent c.type && picked 2 c),
                         ("general", theorems.filter (picked 60))] do
    for c in members do
      let lemmas ← premises ((c.value? (allowOpaque := true)).getD default)
      for tactic in tactics do report set c lemmas tactic.getString

end Survey

set_option Elab.async false
set_option maxHeartbeats 0
