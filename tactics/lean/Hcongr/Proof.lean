module
public import Hcongr.Request

/-!
# Finishing a proof

Lean knows more `Decidable` instances than the prover was told of, so it gets the last word on
whether a proof needs excluded middle.
-/

public meta section
open Lean Meta

namespace Hcongr

/-- Use a `Decidable` instance in place of excluded middle, wherever Lean has one. -/
def withDecisions (proof : Expr) : MetaM Expr := do
  let isClassical (name : Name) := name == ``Classical.em || name == ``Classical.byContradiction
  unless proof.getUsedConstants.any isClassical do return proof
  Meta.transform proof (skipConstInApp := true) (post := fun e => do
    let (.const name _, p :: rest) := (e.getAppFn, e.getAppArgs.toList) | return .done e
    unless isClassical name do return .done e
    let some decision ← synthInstance? (.app (mkConst ``Decidable) p) | return .done e
    return .done (mkAppN (mkConst (name.updatePrefix ``Decidable)) (p :: decision :: rest).toArray))

/-- The proof of a query that is proved. It may cite lemmas that are not yet declared. -/
def Outcome.proof (outcome : Outcome) : MetaM Expr :=
  withDecisions (outcome.term (outcome.field "proof"))

end Hcongr
