module
public import Hcongr.Declarations
public import Hcongr.Process

/-!
# Nodes to terms

A result's nodes continue the request's table. A lemma of hcongr's that Lean lacks is read as a
placeholder, and becomes an auxiliary lemma of the declaration at hand when a proof needs it.
-/

public meta section
open Lean Meta

namespace Hcongr

/-- The terms of a request and its result, by position. A level is kept as its sort. -/
structure Terms where
  exprs : Array Expr
  /-- With the variables that only the result's texts mention. -/
  context : LocalContext

def natOf (json : Json) : Nat := match json with | .num n => n.mantissa.toNat | _ => 0
def textOf (json : Json) : String := match json with | .str text => text | _ => ""
def itemsOf (json : Json) : Array Json := match json with | .arr items => items | _ => #[]

/-- A position that is out of range gives a term that no kernel accepts. -/
def termAt (exprs : Array Expr) (position : Json) : Expr := exprs.getD (natOf position) (.bvar 0)

private def levelAt (exprs : Array Expr) (position : Json) : Level :=
  match termAt exprs position with | .sort u => u | _ => .zero

private def placeholder (id : Nat) : Name := .num `_hcongr id

private def infoOf (mode : Json) : BinderInfo :=
  match natOf mode with | 0 => .default | 1 => .implicit | _ => .instImplicit

private def nameOf (text : Json) : Name :=
  match (textOf text).toName with
  | .anonymous | .str .anonymous "_" => addMacroScope `_hcongr `x reservedMacroScope
  | name => name

/-- The name of a universe parameter. It reads back as it was written, macro scopes included. -/
private def universeOf (text : Json) : Name := (textOf text).toName

private def decodeNode (names : Array Name) (exprs : Array Expr) (node : Array Json) : Option Expr :=
  let field (i : Nat) := node.getD i .null
  let term (i : Nat) := termAt exprs (field i)
  let level (i : Nat) := levelAt exprs (field i)
  let constant (name : Name) := Expr.const name ((itemsOf (field 2)).toList.map (levelAt exprs))
  match textOf (field 0) with
  | "app" => mkAppN (term 1) ((itemsOf (field 2)).map (termAt exprs))
  | "fun" => Expr.lam (nameOf (field 1)) (term 2) (term 3) (infoOf (field 4))
  | "pi" => Expr.forallE (nameOf (field 1)) (term 2) (term 3) (infoOf (field 4))
  | "named" => constant (textOf (field 1)).toName
  | "var" => Expr.bvar (natOf (field 1))
  | "const" => names[natOf (field 1)]?.map constant
  | "auxiliary" => constant (placeholder (natOf (field 1)))
  | "sort" => Expr.sort (level 1)
  | "level" => Expr.sort (.ofNat (natOf (field 1)))
  | "param" => Expr.sort (.param (universeOf (field 1)))
  | "succ" => Expr.sort (.succ (level 1))
  | "max" => Expr.sort (.max (level 1) (level 2))
  | "imax" => Expr.sort (.imax (level 1) (level 2))
  | "nat" => (textOf (field 1)).toNat?.map mkRawNatLit
  | "literal" => mkStrLit (textOf (field 1))
  | _ => none

/-- Read a result's nodes after the request's `sources`, and keep its auxiliaries. -/
def decode (connection : Connection) (sources : Array Expr) (result : Json) : MetaM Terms := do
  let names := (← registry.get).names
  let mut exprs := sources
  let mut context ← getLCtx
  for node in itemsOf (result.getObjValD "terms") do
    if let some e := decodeNode names exprs (itemsOf node) then
      exprs := exprs.push e
    else if let #[.str "local", .str name, type, _] := itemsOf node then
      let id ← mkFreshFVarId
      context := context.mkLocalDecl id (.mkSimple name) (termAt exprs type)
      exprs := exprs.push (.fvar id)
    else throwError "hcongr: the prover sent a node that is not understood: {node.compress}"
  for entry in itemsOf (result.getObjValD "auxiliaries") do
    let auxiliary : Auxiliary := {
      isTheorem := textOf (entry.getObjValD "kind") == "theorem"
      universes := (itemsOf (entry.getObjValD "universes")).toList.map universeOf
      type := termAt exprs (entry.getObjValD "type")
      value := termAt exprs (entry.getObjValD "value") }
    connection.auxiliaries.modify (·.insert (natOf (entry.getObjValD "id")) auxiliary)
  return { exprs, context }

/-- Replace the placeholders: a theorem by an auxiliary lemma, and a definition by its body. -/
partial def realize (auxiliaries : PHashMap Nat Auxiliary) (e : Expr) : MetaM Expr :=
  (go e).run' {}
where
  go (e : Expr) : StateRefT (NameMap (List Name × Expr)) MetaM Expr := do
    let needed := e.getUsedConstants.filter (·.getPrefix == `_hcongr)
    if needed.isEmpty then return e
    for name in needed do
      let .num _ id := name | continue
      if (← get).contains name then continue
      let some a := auxiliaries.find? id | throwError "hcongr: the proof cites a lemma that was not sent"
      let mut meaning ← go a.value
      if a.isTheorem then
        meaning := .const (← mkAuxLemma a.universes (← go a.type) meaning) (a.universes.map .param)
      modify (·.insert name (a.universes, meaning))
    let meanings ← get
    return e.replace fun
      | .const name us => (meanings.find? name).map fun (names, e) => e.instantiateLevelParams names us
      | _ => none

end Hcongr
