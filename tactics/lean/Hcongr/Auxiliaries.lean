module
public meta import Lean

/-!
# Lemmas of hcongr's that Lean lacks

The prover sends each once, with its proof. One that speaks only of imported constants is checked
once for the whole file. Any other becomes an auxiliary lemma of the declaration that needs it.
-/

public meta section
open Lean Meta

namespace Hcongr

structure Auxiliary extends TheoremVal where
  /-- It mentions nothing of the current file, so every declaration can share it. -/
  isShared : Bool

initialize auxiliaries : IO.Ref (NameMap Auxiliary) ← IO.mkRef {}

private def citedBy (e : Expr) : BaseIO (Array Auxiliary) := do
  let known ← auxiliaries.get
  return e.getUsedConstants.filterMap known.find?

/-- Keep a lemma, and give it a private name. It is not in the environment until `declareCited`. -/
def keepAuxiliary (stem : String) (levelParams : List Name) (type value : Expr) : CoreM Name := do
  let (env, known) := (← getEnv, ← auxiliaries.get)
  let digest := mixHash (hash levelParams) (mixHash type.hash value.hash)
  let name := mkPrivateName env (.str `Hcongr s!"{stem.replace "." "_"}_{digest}")
  let isShared := (type.getUsedConstants ++ value.getUsedConstants).all fun c =>
    (known.find? c).elim (env.isImportedConst c) (·.isShared)
  auxiliaries.modify (·.insert name { name, levelParams, type, value, isShared })
  return name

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
