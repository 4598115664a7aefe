module
public import Hcongr.Declarations
public import Hcongr.Facts

/-!
# Literals, and what computes to one

The prover has numerals of its own. For other literals, and for closed terms whose definitions it
was not sent, Lean computes. Each result is a hypothesis that Lean's kernel checks if it is used.
-/

public meta section
open Lean Meta

namespace Hcongr

/-- The types with literals, beside `Nat`, `Int` and `Bool`, each with its map into `Nat`. -/
private def numberings : List (Name × Name) :=
  [(``Fin, ``Fin.val), (``BitVec, ``BitVec.toNat), (``UInt8, ``UInt8.toNat),
    (``UInt16, ``UInt16.toNat), (``UInt32, ``UInt32.toNat), (``UInt64, ``UInt64.toNat)]

private def byReflexivity (a b : Expr) : MetaM Fact := do
  let statement ← mkEq a b
  return { proof := ← mkExpectedTypeHint (← mkEqRefl b) statement, statement, reason? := "computation" }

private def natValue? (e : Expr) : MetaM (Option Nat) := do
  let value ← whnfD e
  if let some n := value.rawNatLit? then return n
  (evalNat (← reduce value)).run

/-- The literal that a closed term computes to. -/
private def valueOf? (e : Expr) : MetaM (Option Expr) := briefly do
  match_expr ← whnfR (← inferType e) with
  | Nat => return (← natValue? e).map toExpr
  | Bool => let value ← whnfD e; return if value.isBoolTrue || value.isBoolFalse then value else none
  | Int =>
    match_expr ← whnfD e with
    | Int.ofNat n => return (← natValue? n).map (toExpr <| Int.ofNat ·)
    | Int.negSucc n => return (← natValue? n).map (toExpr <| Int.negSucc ·)
    | _ => return none
  | Char => return (← natValue? (.app (mkConst ``Char.toNat) e)).map (toExpr <| Char.ofNat ·)
  | String =>
    let context ← Simp.mkContext (congrTheorems := ← getSimpCongrTheorems)
    let value := (← simp e context #[← Simp.getSimprocs]).1.expr
    return if value.isStringLit then value else none
  | _ => return none

/-- The number of a closed term whose type is one of `numberings`. For a `Fin`, that is its field. -/
private def numberOf? (e : Expr) : MetaM (Option Fact) := briefly do
  let type ← whnfR (← inferType e)
  let some toNat := type.getAppFn.constName?.bind (List.lookup · numberings) | return none
  let number := Expr.app (mkAppN (mkConst toNat) type.getAppArgs) e
  let some n ← natValue? number | return none
  byReflexivity number (toExpr n)

/-- That any two strings differ, and any two characters. -/
private def distinctLiterals (terms : Array Expr) : MetaM (Array Fact) := do
  let mut facts := #[]
  for isLiteral in [Expr.isStringLit, Expr.isCharLit] do
    let literals := (terms.filter isLiteral).toList.eraseDups
    for a in literals, i in [:literals.length] do
      for b in literals.take i do
        let statement := mkNot (← mkEq b a)
        facts := facts.push { proof := ← mkDecideProof statement, statement, reason? := "distinct literals" }
  return facts

private def isClosed (e : Expr) : Bool := !(e.hasFVar || e.hasMVar || e.hasLooseBVars)

/-- The hypotheses `x = v` and `v = x` with a closed `v`, as `x` and `v`. -/
private def knownValues : MetaM (Array (Expr × Expr)) := do
  (← getPropHyps).filterMapM fun h => do
    let some (_, a, b) := (← instantiateMVars (← h.getType)).eq? | return none
    return if a.isFVar && isClosed b then (a, b) else if b.isFVar && isClosed a then (b, a) else none

/-- The values of the terms that are closed, or would be by the hypotheses. -/
def valueFacts (terms : Array Expr) : MetaM (Array Fact) := do
  let (variables, values) := (← knownValues).unzip
  let closed := (terms.map (·.replaceFVars variables values)).filter fun e => isClosed e && !e.isLit
  let mut facts := #[]
  let mut literals := terms
  for e in closed.toList.eraseDups do
    if e.nat?.isSome && e.getArg! 0 == Nat.mkType then continue
    if let some value ← valueOf? e then
      literals := literals.push value
      if value != e then facts := facts.push (← byReflexivity e value)
    else facts := facts ++ (← numberOf? e).toArray
  return facts ++ (← distinctLiterals literals)

/-- The position of each constructor that is applied among the terms, and that the prover cannot
tell from a function since its family is nested or mutual. -/
def constructorFacts (terms : Array Expr) : MetaM (Array Fact) :=
  terms.filterMapM fun e => do
    let .const name us := e.getAppFn | return none
    let some info ← isOpaqueConstructor? name | return none
    let position := info.induct ++ `ctorIdx
    unless e.getAppNumArgs == info.numParams + info.numFields && !e.hasLooseBVars do return none
    unless (← getEnv).contains position do return none
    let indexed := mkAppN (.const position us) ((← whnfD (← inferType e)).getAppArgs.push e)
    byReflexivity indexed (toExpr info.cidx)

/-- That the sides of an equation are equal by Lean's own computation, if they are. -/
def conversionFact? (statement : Expr) : MetaM (Option Fact) := briefly do
  let statement ← whnfR statement
  let (a, b, lemma) ← match_expr statement with
    | Eq _ a b => pure (a, b, ``Eq.refl)
    | HEq _ a _ b => pure (a, b, ``HEq.refl)
    | Iff a b => pure (a, b, ``Iff.refl)
    | _ => return none
  unless ← isDefEq (← inferType a) (← inferType b) <&&> isDefEq a b do return none
  let proof ← mkExpectedTypeHint (← mkAppM lemma #[a]) statement
  return some { proof, statement, reason? := "computation" }

end Hcongr
