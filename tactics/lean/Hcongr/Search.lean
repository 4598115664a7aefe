module
public import Hcongr.Request
public import Hcongr.Values

/-!
# Asking again with more

The first request has only what the user gave, and its lemmas are only instantiated. After a failure
the prover says which constants it met, and the next request adds what Lean knows of them. So an easy
goal pays for no library.
-/

public meta section
open Lean Meta

namespace Hcongr

/-- No round unfolds more definitions than this. -/
def maxUnfolded : Nat := 24

/-- The equations of the definitions that the prover met and could not look into. -/
private def unfoldings (outcome : Outcome) (taken : NameSet) : MetaM (Array Lemma) := do
  let env ← getEnv
  let candidates ← (← outcome.names "withheld").filterM fun name => do
    let some { kind := .defn, .. } := env.findAsync? name | return false
    let type := (← getConstVal name).type
    notM (isIrreducible name <||> isProp type <||> pure (type.getForallBody.isAppOf ``Decidable))
  let mut lemmas := #[]
  let mut room := maxUnfolded
  for name in candidates do
    let equations ← try equationsOf name catch _ => pure #[]
    if room > 0 && equations.any (!taken.contains ·.name) then
      (lemmas, room) := (lemmas ++ equations, room - 1)
  return lemmas

/-- The subterms of the goal, and those of the lemmas' statements that mention no bound variable. -/
private def termsOf (query : Query) (outcome : Outcome) : MetaM (Array Expr) := do
  let terms ← IO.mkRef outcome.subterms
  for lemma in query.lemmas do
    (← getConstVal lemma.name).type.forEachWhere (fun e => e.isStringLit || e.isCharLit) fun e =>
      terms.modify (·.push e)
  terms.get

private def Query.size (query : Query) : Nat :=
  query.lemmas.size + query.facts.size + query.instances.size + query.splits.size

private def Query.taken (query : Query) : NameSet := .ofArray (query.lemmas.map (·.name))

private def symbolsMet (outcome : Outcome) : MetaM (Array Name) :=
  return outcome.subterms.filterMap (·.constName?) ++ (← outcome.names "symbols")

/-- Add facts about the terms, instances, built-in lemmas, and the families to take apart. -/
private def withFacts (query : Query) (outcome : Outcome) (only : Bool) : MetaM Query := do
  let terms ← termsOf query outcome
  let facts := (← conversionFact? query.statement).toArray ++ (← instanceFacts terms) ++
    (← valueFacts terms) ++ (← constructorFacts terms) ++ (← extensionalityFacts query.statement)
  let symbols ← outcome.names "symbols"
  let lemmas ← symbols.flatMapM builtinLemmas
  let (tagged, taken) := ((← grindState).casesTypes, query.taken)
  let families := symbols.filter fun name => !only && tagged.isSplit name && !isBuiltinFamily name
  let instances ← instancesFor query.lemmas (← symbolsMet outcome)
  return { query with
    instances := query.instances ++ instances.filter (!query.instances.contains ·)
    facts := query.facts ++ facts.filter fun fact => query.facts.all (·.statement != fact.statement)
    lemmas := query.lemmas ++ lemmas.filter (!taken.contains ·.name)
    splits := query.splits ++ families.filter (!query.splits.contains ·) }
where
  isBuiltinFamily := [``And, ``Or, ``Exists, ``True, ``False, ``Prod, ``PUnit, ``Empty].contains

/-- Ask again for as long as `grow` adds something, at most `rounds` times. -/
private def retry (rounds : Nat) (grow : Query → Outcome → MetaM Query) (last : Query × Outcome) :
    MetaM (Query × Outcome) := do
  let mut (query, outcome) := last
  for _ in [:rounds] do
    if outcome.isProved || outcome.status == "error" then break
    let next ← grow query outcome
    if next.size == query.size then break
    (query, outcome) := (next, ← ask next)
  return (query, outcome)

/-- Ask again if the first request left out the statement of some lemma, and add the facts at once. -/
private def withLemmasAssumed (first : Query) (outcome : Outcome) (only : Bool) : MetaM (Query × Outcome) := do
  unless first.lemmas.any (·.patterns.isEmpty) do return (first, outcome)
  let query ← withFacts first outcome only
  return (query, ← ask query)

/-- The last query and its outcome. With `only`, nothing is taken from what is tagged for `grind`. -/
def search (first : Query) (only : Bool) : MetaM (Query × Outcome) := do
  let outcome ← ask { first with assumeLemmas := false }
  if outcome.isProved || outcome.status == "error" then return (first, outcome)
  let options ← getOptions
  let informed ← retry 1 (withFacts · · only) (← withLemmasAssumed first outcome only)
  let fetched ← retry (if only then 0 else hcongr.fetch.get options) (last := informed) fun query outcome => do
    let met ← symbolsMet outcome
    withFacts { query with lemmas := query.lemmas ++ (← taggedLemmas met query.taken) } outcome only
  -- The library's lemmas may run away where the definitions alone would do.
  let start := if fetched.2.status == "limit" then informed else fetched
  let unfolded ← retry (hcongr.unfold.get options) (last := start) fun query outcome => do
    withFacts { query with lemmas := query.lemmas ++ (← unfoldings outcome query.taken) } outcome only
  if unfolded.2.isProved then return unfolded
  -- The failure that is reported has no unfolding that the user did not ask for.
  if fetched.2.status != "limit" then return fetched
  let query := { fetched.1 with isQuick := false }
  return (query, ← ask query)

/-- The outcome of a query that failed, with hints. -/
def withHints (query : Query) (outcome : Outcome) : MetaM Outcome := do
  -- Then the prover has no closure to look into.
  if (outcome.items "symbols").isEmpty && outcome.status != "unproved" then return outcome
  let advised ← ask { query with hints := true, isQuick := true }
  return { advised with json := advised.json.setObjVal! "message" (outcome.field "message") }

end Hcongr
