module
public import Hcongr.Request

/-!
# Asking again with more

The first request has only what the user gave. After a failure the prover says which constants it
met, and the next request adds the lemmas about them. So an easy goal pays for no library.
-/

public meta section
open Lean Meta

namespace Hcongr

register_option hcongr.fetchRounds : Nat := {
  defValue := 6
  descr := "how many times `hcongr` asks again with more lemmas tagged for `grind`" }

register_option hcongr.unfoldRounds : Nat := {
  defValue := 3
  descr := "how many layers of definitions that were not named `hcongr` unfolds before it fails" }

/-- No round unfolds more definitions than this. -/
def maxUnfolded : Nat := 24

/-- The equations of the definitions that the prover met and could not look into. -/
private def unfoldings (outcome : Outcome) (taken : NameSet) : MetaM (Array Lemma) := do
  let env ← getEnv
  let candidates ← (← outcome.names "withheld").filterM fun name => do
    let some { kind := .defn, .. } := env.findAsync? name | return false
    let type := (← getConstVal name).type
    notM (isIrreducible name <||> isProp type <||> pure (type.getForallBody.isAppOf ``Decidable))
  let lemmas ← (candidates.take maxUnfolded).flatMapM fun name =>
    try equationsOf name catch _ => pure #[]
  return lemmas.filter (!taken.contains ·.name)

/-- The last query and its outcome. With `only`, nothing is taken from what is tagged for `grind`. -/
def search (first : Query) (only : Bool) : MetaM (Query × Outcome) := do
  let options ← getOptions
  let mut (query, outcome) := (first, ← ask first)
  let mut fetches := if only then 0 else hcongr.fetchRounds.get options
  let mut unfolds := hcongr.unfoldRounds.get options
  -- The failure that is reported has no unfolding that the user did not ask for.
  let mut reported := (query, outcome)
  let mut hasUnfolded := false
  while outcome.status == "unproved" || (outcome.status == "limit" && query.lemmas.size == first.lemmas.size) do
    let taken := NameSet.ofArray (query.lemmas.map (·.name))
    let mut more := #[]
    if fetches > 0 then
      fetches := fetches - 1
      more ← taggedLemmas (outcome.constants ++ (← outcome.names "symbols")).toList.eraseDups.toArray taken
    if more.isEmpty && unfolds > 0 then
      unfolds := unfolds - 1
      more ← unfoldings outcome taken
      hasUnfolded := hasUnfolded || !more.isEmpty
    if more.isEmpty && query.isThorough then break
    query := { query with lemmas := query.lemmas ++ more, isThorough := true }
    outcome ← ask query
    unless hasUnfolded do reported := (query, outcome)
  return if outcome.isProved then (query, outcome) else reported

end Hcongr
