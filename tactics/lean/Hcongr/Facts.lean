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
private def instanceFact? (question : MetaM Expr) : MetaM (Option Fact) := briefly do
  let question ← question
  let some proof ← synthInstance? question | return none
  let statement ← instantiateMVars question
  return if proof.isFVar then none else some { proof, statement, isInstance := true }

private def comparisonFacts (comparison : Expr) : MetaM (Array Fact) :=
  let question := mkAppN (.const ``LawfulBEq comparison.getAppFn.constLevels!) comparison.getAppArgs
  Option.toArray <$> instanceFact? (pure question)

/-- The laws of an operator on `type`, unless another theory covers it. -/
private def operatorFacts (type operator : Expr) : MetaM (Array Fact) := do
  let isRing := (operator.isAppOf ``HAdd.hAdd || operator.isAppOf ``HMul.hMul) &&
    (type == Nat.mkType || type == Int.mkType)
  if isRing || type.isSort || type.isConstOf ``Bool then return #[]
  let level ← getLevel type
  let law (name : Name) := mkApp2 (.const name [level]) type operator
  #[pure (law ``Std.Associative), pure (law ``Std.Commutative), pure (law ``Std.IdempotentOp),
    .app (law ``Std.LawfulIdentity) <$> mkFreshExprMVar type].filterMapM instanceFact?

/--
That a relation on `type` is an equivalence, or else that it is symmetric, if Lean knows so: by
`@[refl]`, `@[symm]` and `Trans`, or by lemmas with the usual names, such as `List.Perm.symm`.
-/
private def relationFacts (type relation : Expr) : MetaM (Array Fact) := do
  if [``Eq, ``Ne, ``Iff, ``And, ``Or].any relation.isAppOf then return #[]
  let named (law : Name) := mkAppM (relation.getAppFn.constName ++ law)
  Option.toArray <$> briefly do
    withLocalDecl `a .implicit type fun a => withLocalDecl `b .implicit type fun b =>
    withLocalDecl `c .implicit type fun c => withLocalDeclD `x type fun x =>
    withLocalDeclD `h (mkApp2 relation a b) fun h => withLocalDeclD `k (mkApp2 relation b c) fun k => do
      let turned ← named `symm #[h] <|> h.applySymm
      unless ← isDefEq (← inferType turned) (mkApp2 relation b a) do return none
      let symm ← mkLambdaFVars #[a, b, h] turned
      let equivalence : MetaM Expr := do
        let goal ← mkFreshExprMVar (mkApp2 relation x x)
        let refl ← (goal.mvarId!.applyRfl *> pure goal) <|> named `refl #[x]
        let trans ← named `trans #[h, k] <|> mkAppM ``Trans.trans #[h, k]
        mkAppOptM ``Equivalence.mk
          #[type, relation, ← mkLambdaFVars #[x] refl, symm, ← mkLambdaFVars #[a, b, c, h, k] trans]
      let proof ← instantiateMVars (← equivalence <|> pure symm)
      return some { proof, statement := ← inferType proof, isInstance := !proof.isLambda }

/-- The prover knows already that proofs and decisions are unique. -/
private def subsingletonFacts (type : Expr) : MetaM (Array Fact) := do
  if ← pure (type.isSort || type.isForall) <||> Option.isSome <$> isClass? type <||> isProp type then
    return #[]
  Option.toArray <$> instanceFact? (return .app (.const ``Subsingleton [← getLevel type]) type)

/-- The instances of `LawfulBEq`, of `Subsingleton` and the laws of operators and relations. -/
def instanceFacts (terms : Array Expr) : MetaM (Array Fact) := do
  let mut seen : ExprSet := {}
  let mut facts := #[]
  for e in terms do
    let head := if e.getAppNumArgs ≥ 2 then e.appFn!.appFn! else e
    let isNew := !seen.contains head && !head.hasLooseBVars
    if isNew && (e.isAppOfArity ``BEq.beq 4 || e.isAppOfArity ``bne 4) then
      (seen, facts) := (seen.insert head, facts ++ (← comparisonFacts head))
    else if (e.isApp || e.isFVar) && !e.hasLooseBVars then
      let type ← inferType e
      let isOperation := (e.getBoundedAppArgs 2).allM fun x => return (← inferType x) == type
      if ← pure (isNew && head != e) <&&> isOperation then
        (seen, facts) := (seen.insert head, facts ++ (← operatorFacts type head))
      else if isNew && head != e && type.isProp then
        let carrier ← inferType e.appArg!
        if carrier == (← inferType e.appFn!.appArg!) then
          (seen, facts) := (seen.insert head, facts ++ (← relationFacts carrier head))
      unless seen.contains type do
        (seen, facts) := (seen.insert type, facts ++ (← subsingletonFacts type))
  return facts

end Hcongr
