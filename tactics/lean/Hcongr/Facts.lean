module
public meta import Lean

/-!
# What Lean knows about a goal's terms

Instances and the distinctness of literals. The prover gets each as one more hypothesis.
-/

public meta section
open Lean Meta

namespace Hcongr

structure Fact where
  proof : Expr
  statement : Expr
  isInstance : Bool := true

/-- The instance of a class that is a proposition, if Lean finds one. -/
def instanceFact? (statement : MetaM Expr) : MetaM (Option Fact) := do
  try
    let statement ← statement
    return (← synthInstance? statement).map ({ proof := ·, statement })
  catch _ => return none

/-- `LawfulBEq` for each `==` among the terms. -/
def lawfulComparisons (terms : Array Expr) : MetaM (Array Fact) := do
  let mut statements : Array Expr := #[]
  for e in terms do
    if let .const name us := e.getAppFn then
      if (name == ``BEq.beq || name == ``bne) && e.getAppNumArgs ≥ 2 then
        let statement := mkAppN (.const ``LawfulBEq us) (e.getAppArgs.take 2)
        unless statement.hasLooseBVars || statements.contains statement do
          statements := statements.push statement
  statements.filterMapM (instanceFact? <| pure ·)

/-- `Subsingleton` for the types of the terms. The prover knows it of proofs and decisions. -/
def subsingletons (terms : Array Expr) : MetaM (Array Fact) := do
  let mut seen : ExprSet := {}
  let mut facts := #[]
  for e in terms do
    unless (e.isApp || e.isFVar) && !e.hasLooseBVars do continue
    let type ← inferType e
    if seen.contains type || type.isSort || type.isForall then continue
    seen := seen.insert type
    if (← isClass? type).isNone && !(← isProp type) then
      facts := facts ++ (← instanceFact? (mkAppM ``Subsingleton #[type])).toArray
  return facts

/-- The type of a literal that the prover cannot evaluate. -/
private def literalType? (e : Expr) : Option Expr :=
  if e.isStringLit then mkConst ``String
  else if e.isCharLit then mkConst ``Char
  else none

/-- That any two literals differ, among the terms and inside the statements of lemmas.
Lean's kernel decides only those that the proof cites. -/
def distinctLiterals (terms statements : Array Expr) : MetaM (Array Fact) := do
  let found ← IO.mkRef (terms.filter (literalType? · |>.isSome))
  for statement in statements do
    statement.forEachWhere (literalType? · |>.isSome) fun e =>
      found.modify fun all => if all.contains e then all else all.push e
  let literals := (← found.get).filterMap fun e => (literalType? e).map (e, ·)
  let mut facts := #[]
  for (a, type) in literals, i in [:literals.size] do
    for (b, other) in literals[:i] do
      if type == other then
        let equation ← mkEq b a
        let decision ← synthInstance (.app (mkConst ``Decidable) equation)
        let proof := mkApp3 (mkConst ``of_decide_eq_false) equation decision (← mkEqRefl (toExpr false))
        facts := facts.push { proof, statement := mkNot equation, isInstance := false }
  return facts

/-- Use a `Decidable` instance in place of excluded middle, wherever Lean has one. -/
def withDecisions (proof : Expr) : MetaM Expr :=
  Meta.transform proof (skipConstInApp := true) (pre := fun e => do
    let_expr Classical.em p := e | return .continue
    let some decision ← synthInstance? (.app (mkConst ``Decidable) p) | return .continue
    return .done (mkApp2 (mkConst ``Decidable.em) p decision))

end Hcongr
