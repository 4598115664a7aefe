module
public meta import Lean

/-!
# What Lean knows about a goal's terms

The prover does not search Lean's instances. Lean looks for those that a theory can use, and sends
each as one more hypothesis.
-/

public meta section
open Lean Meta

namespace Hcongr

structure Fact where
  proof : Expr
  statement : Expr
  isInstance : Bool := false
  /-- What an explanation says in place of the proof. -/
  reason? : Option String := none

/-- The result of a short computation, or nothing if it fails or takes long. -/
def briefly {α} (action : MetaM (Option α)) : MetaM (Option α) :=
  withCurrHeartbeats <| withTheReader Core.Context ({ · with maxHeartbeats := 2000 * 1000 }) <|
    withNewMCtxDepth <| tryCatchRuntimeEx action fun _ => pure none

/-- Whether `e` rests on the axiom of choice. -/
def usesChoice (e : Expr) : CoreM Bool :=
  e.getUsedConstants.anyM fun name => return (← collectAxioms name).contains ``Classical.choice

/-- The instance of a class, if Lean finds one that is not a hypothesis already. -/
def instanceFact? (statement : Expr) : MetaM (Option Fact) := briefly do
  let some proof ← synthInstance? statement | return none
  return if proof.isFVar then none else some { proof, statement, isInstance := true }

/-- The classes that might hold of `e`, or of its type or operator. -/
private def questionsAbout (e : Expr) : MetaM (Array Expr) := do
  if e.isAppOfArity ``BEq.beq 4 || e.isAppOfArity ``bne 4 then
    let comparison := e.appFn!.appFn!
    if !comparison.hasLooseBVars then
      return #[mkAppN (.const ``LawfulBEq e.getAppFn.constLevels!) comparison.getAppArgs]
  if e.hasLooseBVars || !(e.isApp || e.isFVar) then return #[]
  let type ← inferType e
  if type.isSort || type.isForall then return #[]
  -- The prover knows that proofs and decisions are unique.
  if (← isClass? type).isSome || (← isProp type) then return #[]
  return #[.app (.const ``Subsingleton [← getLevel type]) type]

/-- Lawful comparisons and subsingletons among the terms. -/
def instanceFacts (terms : Array Expr) : MetaM (Array Fact) := do
  let questions ← terms.flatMapM questionsAbout
  questions.toList.eraseDups.toArray.filterMapM instanceFact?

end Hcongr
