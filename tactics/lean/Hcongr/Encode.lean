module
public import Hcongr.Declarations
public import Hcongr.Process

/-!
# Terms to nodes

The nodes of a request, as `docs/prove.md` describes them. Each distinct subterm is one node.
-/

public meta section
open Lean Meta

namespace Hcongr

structure Table where
  /-- The nodes as JSON, each after a comma. -/
  text : String := ""
  /-- What each node stands for. A level is kept as its sort. -/
  sources : Array Expr := #[]
  positions : ExprMap Nat := {}
  levels : Std.HashMap Level Nat := {}
  deriving Inhabited

def quoted (text : String) : String := Json.renderString text

def commas (numbers : Array Nat) : String :=
  numbers.foldl (init := "") fun text n => if text.isEmpty then n.repr else text ++ "," ++ n.repr

def listed (items : Array String) : String := "[" ++ ",".intercalate items.toList ++ "]"

/-- It fails with the term that has no node, such as an unknown variable. -/
abbrev TableM := EStateM Expr Table

namespace Table

def push (source : Expr) (node : String) : TableM Nat :=
  modifyGet fun t =>
    (t.sources.size, { t with text := t.text ++ ",[" ++ node ++ "]", sources := t.sources.push source })

partial def level (u : Level) : TableM Nat := do
  if let some position := (← get).levels[u]? then return position
  let node : TableM String := do match u with
    | .zero => pure "\"level\",0"
    | .param name => pure ("\"param\"," ++ quoted name.toString)
    | .mvar id => pure ("\"param\"," ++ quoted id.name.toString)
    | .succ v => return "\"succ\"," ++ (← level v).repr
    | .max v w => return "\"max\"," ++ (← level v).repr ++ "," ++ (← level w).repr
    | .imax v w => return "\"imax\"," ++ (← level v).repr ++ "," ++ (← level w).repr
  let position ← push (.sort u) (← node)
  modify fun t => { t with levels := t.levels.insert u position }
  return position

def mode : BinderInfo → String
  | .default => ",0"
  | .instImplicit => ",2"
  | _ => ",1"

def binderName (name : Name) : String :=
  quoted (if name.hasMacroScopes || name.isAnonymous then "_" else name.toString)

/-- It fails at a constant that `ids` lacks, a `let`, a projection or an unknown variable. -/
partial def term (ids : NameMap Nat) (e : Expr) : TableM Nat := do
  if let some position := (← get).positions[e]? then return position
  let binder (tag : String) (name : Name) (domain body : Expr) (info : BinderInfo) : TableM String :=
    return tag ++ binderName name ++ "," ++ (← term ids domain.consumeTypeAnnotations).repr ++ "," ++
      (← term ids body).repr ++ mode info
  if let .mdata _ inner := e then return ← term ids inner
  let node : TableM String := do match e with
    | .app .. =>
      return "\"app\"," ++ (← term ids e.getAppFn).repr ++ ",[" ++
        commas (← e.getAppArgs.mapM (term ids)) ++ "]"
    | .const name us =>
      let some id := ids.find? name | throw e
      return "\"const\"," ++ id.repr ++ ",[" ++ commas (← us.toArray.mapM level) ++ "]"
    | .bvar index => pure ("\"var\"," ++ index.repr)
    | .sort u => return "\"sort\"," ++ (← level u).repr
    | .lam name domain body info => binder "\"fun\"," name domain body info
    | .forallE name domain body info => binder "\"pi\"," name domain body info
    | .lit (.natVal n) => pure ("\"nat\",\"" ++ n.repr ++ "\"")
    | .lit (.strVal text) =>
      return "\"literal\"," ++ quoted text ++ "," ++ (← term ids (mkConst ``String)).repr
    | _ => throw e
  let position ← push e (← node)
  modify fun t => { t with positions := t.positions.insert e position }
  return position

def atom (e : Expr) (name : String) (type : Nat) (info : BinderInfo) : TableM Nat := do
  let position ← push e ("\"local\"," ++ quoted name ++ "," ++ type.repr ++ mode info)
  if e.isFVar || e.isMVar then modify fun t => { t with positions := t.positions.insert e position }
  return position

end Table

/-- A request in the making. -/
structure Draft where
  table : Table := {}
  /-- The constants that are declared, or about to be. -/
  ids : NameMap Nat
  /-- What `idOf` has answered. -/
  numbered : NameMap Nat := {}
  /-- The ids that the prover has, or will have once it reads this request. -/
  known : PHashSet Nat
  /-- The constants that are mentioned and still to be declared. -/
  undeclared : List Name := []
  declarations : Array String := #[]
  declared : Array (Name × Nat) := #[]

abbrev DraftM := StateRefT Draft MetaM

/-- A term as the prover gets it: without `let`, solved metavariables or primitive projections. -/
def plain (e : Expr) : MetaM Expr := do
  Grind.foldProjs (← zetaReduce (← instantiateMVars e) (beta := false))

namespace Draft

def inTable {α} (action : TableM α) : DraftM α := do
  let table ← modifyGet fun d => (d.table, { d with table := {} })
  match action.run table with
  | .ok result table => modify ({ · with table }); return result
  | .error culprit table =>
    modify ({ · with table })
    throwError "it mentions `{culprit}`, which hcongr cannot represent"

/-- The node for `e`, if all that it mentions is known and it needs no preparing. Most are so. -/
def encodeAtOnce? (e : Expr) : DraftM (Option Nat) :=
  modifyGet fun d =>
    let (table, d) := (d.table, { d with table := {} })
    match Table.term d.ids e table with
    | .ok position table => (some position, { d with table })
    | .error _ table => (none, { d with table })

/-- The id of a constant, which will be declared unless the prover has it. -/
def mention (name : Name) : DraftM Nat := do
  if let some id := (← get).ids.find? name then return id
  let (id, ids) ← (idOf name).run (← get).numbered
  modify fun d =>
    let d := { d with numbered := ids, ids := d.ids.insert name id }
    if d.known.contains id then d
    else { d with known := d.known.insert id, undeclared := name :: d.undeclared }
  return id

mutual
/-- The node for a term. Its metavariables are variables to the prover. -/
partial def encode (e : Expr) : DraftM Nat := do
  let e ← instantiateMVars e
  if let some position ← encodeAtOnce? e then return position
  let e ← plain e
  for hole in (e.collectMVars {}).result do
    unless (← get).table.positions.contains (.mvar hole) do
      discard (addVariable (.mvar hole) "_" (← hole.getType) false)
  for name in e.getUsedConstants.push ``String do discard (mention name)
  inTable (Table.term (← get).ids e)

/-- Make `e` a variable or hypothesis of the goal, whatever it is to Lean. -/
partial def addVariable (e : Expr) (name : String) (type : Expr) (isInstance : Bool) : DraftM Nat := do
  let type ← encode type.consumeTypeAnnotations
  inTable (Table.atom e name type (if isInstance then .instImplicit else .default))
end

private def fields (d : Description) : DraftM String := do
  let member (kind : String) (family : Name) : DraftM String :=
    return s!"\"{kind}\",\"of\":{← mention family}"
  match d.kind with
  | .opaque => return "\"opaque\""
  | .definition value =>
    try return s!"\"definition\",\"value\":{← encode value}" catch _ => return "\"opaque\""
  | .family params constructors isStructure isClass =>
    for name in d.members (← getEnv) do discard (mention name)
    return s!"\"inductive\",\"params\":{params},\"isStructure\":{isStructure},\"isClass\":{isClass}\
      ,\"constructors\":[{commas (← constructors.toArray.mapM mention)}]"
  | .constructor family => member "constructor" family
  | .recursor family => member "recursor" family
  | .projection family field => return s!"{← member "projection" family},\"field\":{field}"

/-- Declare every constant that has been mentioned, and all that those mention. -/
partial def declareAll : DraftM Unit := withLCtx {} {} do
  repeat
    let name :: rest := (← get).undeclared | return
    modify ({ · with undeclared := rest })
    let (d, id) := (← describe name, ← mention name)
    -- A position that holds no term makes the prover leave out whatever needs this constant.
    let type ← try encode d.type catch _ => encode (.bvar 0)
    let text := "{" ++ s!"\"id\":{id},\"name\":{quoted name.toString},\"type\":{type},\"universes\":\
      {listed (d.levelParams.toArray.map (quoted ·.toString))},\"kind\":{← fields d}" ++ "}"
    modify fun d => { d with declarations := d.declarations.push text, declared := d.declared.push (name, id) }

/-- Note that the prover has this request's declarations. -/
def remember (draft : Draft) (env : Environment) (memory : Memory) : Memory :=
  draft.declared.foldl (init := memory) fun m (name, id) =>
    let imported := if env.isImportedConst name then m.imported.insert name id else m.imported
    { m with sent := m.sent.insert id, imported }

end Draft
end Hcongr
