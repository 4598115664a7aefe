module
public import Hcongr.Auxiliaries
public import Hcongr.Declarations
public import Hcongr.Process

/-!
# Nodes to terms

A result's nodes continue the request's table.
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

private def levelsAt (exprs : Array Expr) (positions : Json) : List Level :=
  (itemsOf positions).toList.map (levelAt exprs)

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
  let constant (name : Name) := Expr.const name (levelsAt exprs (field 2))
  match textOf (field 0) with
  | "app" => mkAppN (term 1) ((itemsOf (field 2)).map (termAt exprs))
  | "fun" => Expr.lam (nameOf (field 1)) (term 2) (term 3) (infoOf (field 4))
  | "pi" => Expr.forallE (nameOf (field 1)) (term 2) (term 3) (infoOf (field 4))
  | "named" => constant (textOf (field 1)).toName
  | "var" => Expr.bvar (natOf (field 1))
  | "const" => names[natOf (field 1)]?.map constant
  | "sort" => Expr.sort (level 1)
  | "level" => Expr.sort (.ofNat (natOf (field 1)))
  | "param" => Expr.sort (.param (universeOf (field 1)))
  | "succ" => Expr.sort (.succ (level 1))
  | "max" => Expr.sort (.max (level 1) (level 2))
  | "imax" => Expr.sort (.imax (level 1) (level 2))
  | "nat" => (textOf (field 1)).toNat?.map mkRawNatLit
  | "literal" => mkStrLit (textOf (field 1))
  | _ => none

/-- What an `auxiliary` node stands for: a lemma's name, or a definition's body. -/
private def auxiliary (connection : Connection) (result : Json) (exprs : Array Expr) (id : Nat) :
    MetaM (List Name × Expr) := do
  if let some known := (← connection.memory.get).held.find? id then return known
  let entries := itemsOf (result.getObjValD "auxiliaries")
  let some entry := entries.find? fun entry => natOf (entry.getObjValD "id") == id
    | throwError "hcongr: the prover cites a lemma that it has not sent"
  let field := entry.getObjValD
  let universes := (itemsOf (field "universes")).toList.map universeOf
  let mut meaning := termAt exprs (field "value")
  if textOf (field "kind") == "theorem" then
    meaning ← adoptLemma (textOf (field "name")) universes (termAt exprs (field "type")) meaning
  connection.memory.modify fun m =>
    { m with held := m.held.insert id (universes, meaning), heldText := m.heldText ++ "," ++ id.repr }
  return (universes, meaning)

/-- Read a result's nodes after the request's `sources`. -/
def decode (connection : Connection) (sources : Array Expr) (result : Json) : MetaM Terms := do
  let names := (← registry.get).names
  let mut exprs := sources
  let mut context ← getLCtx
  for node in itemsOf (result.getObjValD "terms") do
    if let some e := decodeNode names exprs (itemsOf node) then
      exprs := exprs.push e
    else match itemsOf node with
      | #[.str "auxiliary", id, us] =>
        let (universes, meaning) ← auxiliary connection result exprs (natOf id)
        exprs := exprs.push (meaning.instantiateLevelParams universes (levelsAt exprs us))
      | #[.str "local", name, type, mode] =>
        let id ← mkFreshFVarId
        context := context.mkLocalDecl id (nameOf name) (termAt exprs type) (infoOf mode)
        exprs := exprs.push (.fvar id)
      | _ => throwError "hcongr: the prover sent a node that is not understood: {node.compress}"
  return { exprs, context }

end Hcongr
