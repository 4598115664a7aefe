module
public import Hcongr.Encode
public import Hcongr.Decode
public import Hcongr.Facts
public import Hcongr.Lemmas

/-!
# One request

A statement in the local context goes to the prover with some lemmas, and its result comes back.
-/

public meta section
open Lean Meta

namespace Hcongr

register_option hcongr.timeoutMs : Nat := {
  defValue := 20000
  descr := "how many milliseconds one request of `hcongr` may take; 0 means no limit" }

register_option hcongr.limits : String := {
  defValue := ""
  descr := "the options of hcongr's search, such as \"ematch.instances=5000 grind.classical=0\"" }

initialize registerTraceClass `hcongr

structure Query where
  statement : Expr
  lemmas : Array Lemma := #[]
  /-- Proofs that the user listed, beside the hypotheses. -/
  proofs : Array Expr := #[]
  /-- Families to take apart, beside those tagged `@[grind cases]`. -/
  splits : Array Name := #[]
  /-- Also look for subsingletons, which takes an instance search for each type. -/
  isThorough : Bool := false
  hints : Bool := false
  explain : Bool := false

structure Outcome where
  connection : Connection
  json : Json
  terms : Terms
  /-- The constants of the goal and its hypotheses. -/
  constants : Array Name
  /-- What was left out, and why. -/
  omitted : Array (Expr × MessageData)

/-- The version of `hcongr/prove` that this package speaks. -/
def protocolVersion : Nat := 1

private structure Parts where
  omitted : Array (Expr × MessageData) := #[]

private abbrev RequestM := StateRefT Parts DraftM

private def orOmit (what : Expr) (action : RequestM Unit) : RequestM Unit := do
  try action catch error => modify fun p => { p with omitted := p.omitted.push (what, error.toMessageData) }

mutual
/-- Encode a term of the goal. Its metavariables are variables to the prover. -/
private partial def encodeOpen (e : Expr) : DraftM Nat := do
  let e ← plain e
  for hole in (e.collectMVars {}).result do
    unless (← get).table.positions.contains (.mvar hole) do
      addVariable (.mvar hole) "_" (← hole.getType) false
  Draft.encode e

private partial def addVariable (e : Expr) (name : String) (type : Expr) (isInstance : Bool) :
    DraftM Unit := do
  let type ← encodeOpen type.consumeTypeAnnotations
  discard <| Draft.inTable (Table.atom e name type (if isInstance then .instImplicit else .default))
end

private def addContext : RequestM Unit := do
  let instances ← getLocalInstances
  for decl in ← getLCtx do
    -- An auxiliary declaration is the theorem that is being proved. A `let` is substituted.
    if decl.isAuxDecl || (decl.isLet && !(← isProp decl.type)) then continue
    orOmit decl.toExpr <| addVariable decl.toExpr decl.userName.eraseMacroScopes.toString decl.type
      (instances.any (·.fvar == decl.toExpr))

private def encodeLemma (lemma : Lemma) : DraftM String := do
  let term ← Draft.encode (← mkConstWithLevelParams lemma.name)
  let patterns ← lemma.patterns.mapM fun parts =>
    return "[" ++ commas (← parts.mapM fun part => do Draft.encode (← plain part)) ++ "]"
  return "{\"term\":" ++ term.repr ++ ",\"patterns\":" ++ listed patterns ++ "}"

private def searchOptions : CoreM String := do
  let settings := (hcongr.limits.get (← getOptions)).splitOn " " |>.filter (!·.isEmpty)
  let fields ← settings.mapM fun setting => do
    if let [name, value] := setting.splitOn "=" then
      if let some value := value.toNat? then return s!"{quoted name}:{value}"
    throwError "hcongr: expected `name=number` in the option `hcongr.limits`, found `{setting}`"
  return "{" ++ ",".intercalate fields ++ "}"

/-- The params of the request, and the constants of the goal and its hypotheses. -/
private def encodeQuery (query : Query) (held : Array Nat) : RequestM (String × Array Name) := do
  addContext
  for proof in query.proofs do
    orOmit proof <| addVariable proof "_" (← inferType proof) false
  let goal ← encodeOpen query.statement
  let terms := (← getThe Draft).table.sources
  let constants := terms.filterMap (·.constName?)
  let stated ← query.lemmas.mapM fun lemma => return (← getConstVal lemma.name).type
  let facts := (← lawfulComparisons terms) ++ (← distinctLiterals terms stated) ++
    (← if query.isThorough then subsingletons terms else pure #[])
  for fact in facts do
    orOmit fact.proof <| addVariable fact.proof "_" fact.statement fact.isInstance
  let lemmas ← query.lemmas.filterMapM fun lemma => observing? (encodeLemma lemma)
  let tagged := (← grindState).casesTypes
  let splits ← (query.splits ++ constants.filter tagged.isSplit).mapM (Draft.mention ·)
  Draft.declareAll
  let { table, declarations, .. } ← getThe Draft
  let timeout := hcongr.timeoutMs.get (← getOptions)
  return ("{" ++ s!"\"version\":{protocolVersion},\"host\":\"lean\",\"goal\":{goal}\
    ,\"terms\":[{table.text.drop 1}],\"declarations\":{listed declarations},\"lemmas\":{listed lemmas}\
    ,\"splits\":[{commas splits}],\"held\":[{commas held}],\"options\":{← searchOptions}\
    ,\"hints\":{query.hints},\"explain\":{query.explain}\
    ,\"timeoutMs\":{if timeout == 0 then "null" else timeout.repr}" ++ "}", constants)
where
  observing? {α} (action : DraftM α) : RequestM (Option α) := try some <$> action catch _ => pure none

/-- Put a query to the prover. One that died since its last answer is started again. -/
partial def ask (query : Query) (mayRestart := true) : MetaM Outcome := do
  let connection ← connect
  let held := (← connection.auxiliaries.get).foldl (fun ids id _ => ids.push id) #[]
  let (((params, constants), parts), draft) ←
    ((encodeQuery query held).run {}).run { known := ← connection.sent.get }
  trace[hcongr] "{params}"
  match ← connection.exchange params draft.declared (← readThe Core.Context).cancelTk? with
  | .result json =>
    trace[hcongr] "{json.compress}"
    let terms ← decode connection draft.table.sources json
    let refused := (itemsOf (json.getObjValD "omitted")).map fun entry =>
      (termAt terms.exprs (entry.getObjValD "term"), m!"{textOf (entry.getObjValD "reason")}")
    return { connection, json, terms, constants, omitted := parts.omitted ++ refused }
  | .refused message =>
    let advice := if message.startsWith "timed out" then "; raise the option `hcongr.timeoutMs`" else ""
    throwError "hcongr: {message}{advice}"
  | .lost message =>
    if mayRestart && (← connection.traffic.atomically get).hasAnswered then ask query false
    else throwError "hcongr: {message}"
  | .cancelled =>
    Core.checkInterrupted
    throwError "hcongr: cancelled"

namespace Outcome

def field (outcome : Outcome) (name : String) : Json := outcome.json.getObjValD name

def status (outcome : Outcome) : String := textOf (outcome.field "status")

def isProved (outcome : Outcome) : Bool := outcome.status == "proved"

/-- The constants whose ids a field of the result lists. -/
def names (outcome : Outcome) (field : String) : BaseIO (Array Name) := do
  let names := (← registry.get).names
  return (itemsOf (outcome.field field)).filterMap (names[natOf ·]?)

/-- The proof of a query that is proved. Lean's kernel has yet to check it. -/
def proof (outcome : Outcome) : MetaM Expr := do
  let proof := termAt outcome.terms.exprs (outcome.field "proof")
  let proof ← realize (← outcome.connection.auxiliaries.get) proof
  let isClassical := (itemsOf (outcome.field "axioms")).any (textOf · == "Classical.em")
  if isClassical then withDecisions proof else return proof

end Outcome
end Hcongr
