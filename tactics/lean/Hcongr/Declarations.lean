module
public meta import Lean

/-!
# Constants, as the prover sees them

Each constant has an id for the life of this Lean process. An edit can give an old name a new
meaning, so a constant of the current file is known by what it says and by what it depends on.
-/

public meta section
open Lean Meta

namespace Hcongr

inductive Kind where
  | «opaque»
  | definition (value : Expr)
  | family (params : Nat) (constructors : List Name) (isStructure isClass : Bool)
  | constructor (family : Name)
  | recursor (family : Name)
  | projection (family : Name) (field : Nat)
  deriving BEq, Inhabited

structure Description extends ConstantVal where
  kind : Kind

/-- What tells a constant of the current file from an earlier one of the same name. -/
structure Identity where
  name : Name
  universes : List Name
  terms : Array Expr
  dependencies : Array Nat
  deriving BEq, Hashable

structure Registry where
  names : Array Name := #[]
  imported : PHashMap Name Nat := {}
  declaredHere : PHashMap Identity Nat := {}
  deriving Inhabited

initialize registry : IO.Ref Registry ← IO.mkRef {}

/-- hcongr's kernel has no nested or mutual families, so those are sent as opaque types. -/
def isPlainFamily (info : InductiveVal) : Bool :=
  info.all.length == 1 && !info.isNested && !info.isUnsafe

def isOpaqueConstructor? (name : Name) : MetaM (Option ConstructorVal) := do
  let some info ← isCtor? name | return none
  return if isPlainFamily (← getConstInfoInduct info.induct) then none else info

/-- Whether the prover gets the body. It gets any other definition's equations, when it needs them. -/
private def isTransparent (info : DefinitionVal) : MetaM Bool := do
  let env ← getEnv
  let (name, result) := (info.name, info.type.getForallBody)
  if info.safety != .safe || (← isRecursiveDefinition name) then return false
  let isUnfolded := match getReducibilityStatusCore env name with
    | .reducible | .instanceReducible => true
    | .irreducible => false
    | _ => isInstanceCore env name || isMatcherCore env name || isAuxRecursor env name ||
        isSparseCasesOn env name || (result.isSort && !result.isProp)
  -- Neither a proof nor a decision has parts that matter.
  pure isUnfolded <&&> withLCtx {} {} (forallTelescopeReducing info.type fun _ result =>
    pure (!result.isAppOf ``Decidable) <&&> notM (isProp info.type))

def describe (name : Name) : MetaM Description := do
  let env ← getEnv
  let some info := env.findAsync? name | throwUnknownConstant name
  let member (family : Name) (kind : Kind) : MetaM Kind :=
    return if isPlainFamily (← getConstInfoInduct family) then kind else .opaque
  let kind ← do
    if let some projection := env.getProjectionFnInfo? name then
      let family := (← getConstInfoCtor projection.ctorName).induct
      member family (.projection family projection.i)
    -- To look at a theorem would be to wait for its proof.
    else if info.kind matches .thm then pure .opaque
    else match info.toConstantInfo with
      | .defnInfo info => pure (if ← isTransparent info then .definition info.value else .opaque)
      | .inductInfo info =>
        member name (.family info.numParams info.ctors (isStructure env name) (isClass env name))
      | .ctorInfo info => member info.induct (.constructor info.induct)
      | .recInfo info => member info.getMajorInduct (.recursor info.getMajorInduct)
      | _ => pure .opaque
  return { info.toConstantVal with kind }

/-- The constants that go with a family, since a proof may cite any of them. -/
def Description.members (d : Description) (env : Environment) : List Name :=
  match d.kind with
  | .family _ constructors isStructure _ =>
    let fields := if isStructure then (getStructureFields env d.name).toList else []
    mkRecName d.name :: constructors ++ fields.filterMap (getProjFnForField? env d.name)
  | _ => []

private def register (name : Name) (find : Registry → Option Nat) (enter : Registry → Nat → Registry) :
    BaseIO Nat :=
  registry.modifyGet fun r =>
    if let some id := find r then (id, r)
    else (r.names.size, enter { r with names := r.names.push name } r.names.size)

/-- The id of a constant. The state remembers the answers for one environment. -/
partial def idOf (name : Name) : StateRefT (NameMap Nat) MetaM Nat := do
  if let some id := (← get).find? name then return id
  let env ← getEnv
  let id ← if env.isImportedConst name then
      register name (·.imported.find? name) fun r id => { r with imported := r.imported.insert name id }
    else
      let d ← describe name
      let terms := #[d.type] ++ (← match d.kind with
        | .definition value => pure #[value]
        | .family params constructors .. =>
          let signatures ← constructors.toArray.mapM getConstVal
          pure (#[mkRawNatLit params] ++ signatures.flatMap fun c => #[mkStrLit c.name.toString, c.type])
        | _ => pure #[])
      let used := (terms.flatMap (·.getUsedConstants)).filter fun c => c != name && !env.isImportedConst c
      let key : Identity := { name, universes := d.levelParams, terms, dependencies := ← used.mapM idOf }
      register name (·.declaredHere.find? key) fun r id =>
        { r with declaredHere := r.declaredHere.insert key id }
  modify (·.insert name id)
  return id

end Hcongr
