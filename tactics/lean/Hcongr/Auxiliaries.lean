module
public import Hcongr.Facts

/-!
# Lemmas of hcongr's that Lean lacks

The prover sends each of its lemmas once, with the proof. Most have a namesake in Lean, which is
used instead. Of the rest, one that speaks only of imported constants is checked once for the whole
file, and any other becomes an auxiliary lemma of the declaration that needs it.
-/

public meta section
open Lean Meta

namespace Hcongr

structure Auxiliary extends TheoremVal where
  /-- What a script calls it. -/
  stem : Name
  /-- It mentions nothing of the current file, so every declaration can share it. -/
  isShared : Bool

initialize auxiliaries : IO.Ref (NameMap Auxiliary) ← IO.mkRef {}

private def citedBy (e : Expr) : BaseIO (Array Auxiliary) := do
  let known ← auxiliaries.get
  return e.getUsedConstants.filterMap known.find?

/-- Lean's theorem of that name, if it has that statement and needs choice no more than ours. -/
private def namesake? (name : Name) (statement : Expr) : MetaM (Option Expr) := briefly do
  unless (← getEnv).contains name do return none
  let lemma ← mkConstWithFreshMVarLevels name
  unless ← isDefEq (← inferType lemma) statement do return none
  let lemma ← instantiateMVars lemma
  if lemma.hasMVar then return none
  return if name.getRoot != `Classical && (← usesChoice lemma) then none else lemma

/-- The constant for a lemma of the prover's. If it is new, `declareCited` has yet to declare it. -/
def adoptLemma (given : String) (levelParams : List Name) (type value : Expr) : MetaM Expr := do
  if let some lemma ← namesake? given.toName type then return lemma
  let (env, known) := (← getEnv, ← auxiliaries.get)
  let stem := (privateToUserName given.toName).toStringWithSep "_" false
  let digest := mixHash (hash levelParams) (mixHash type.hash value.hash)
  let name := mkPrivateName env (.str `Hcongr s!"{stem}_{digest}")
  let isShared := (type.getUsedConstants ++ value.getUsedConstants).all fun c =>
    (known.find? c).elim (env.isImportedConst c) (·.isShared)
  auxiliaries.modify (·.insert name { name, levelParams, type, value, stem := .mkSimple stem, isShared })
  return .const name (levelParams.map .param)

private def substitute (e : Expr) (meanings : Array (Auxiliary × Expr)) : Expr :=
  if meanings.isEmpty then e
  else e.replace fun
    | .const name us => (meanings.find? (·.1.name == name)).map fun (auxiliary, meaning) =>
      meaning.instantiateLevelParams auxiliary.levelParams us
    | _ => none

/-- Add the lemmas that `e` cites to the environment. The result is `e` with their final names. -/
partial def declareCited (e : Expr) : MetaM Expr := do
  let mut renamed := #[]
  for a in ← citedBy e do
    if a.isShared then
      realizeConst ``Eq a.name do
        addDecl (.thmDecl { a with value := ← declareCited a.value, type := ← declareCited a.type })
    else
      let name ← mkAuxLemma a.levelParams (← declareCited a.type) (← declareCited a.value)
      renamed := renamed.push (a, .const name (a.levelParams.map .param))
  return substitute e renamed

/-- `e` with the proof of each lemma in place of its name. -/
partial def inlineCited (e : Expr) : BaseIO Expr := do
  return substitute e (← (← citedBy e).mapM fun a => return (a, ← inlineCited a.value))

end Hcongr
