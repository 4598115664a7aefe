module
public import Hcongr.Decode
public import Hcongr.Encode
public import Hcongr.Facts
public import Hcongr.Lemmas
public import Hcongr.Options

/-!
# One request

A statement in the local context goes to the prover with some lemmas, and its result comes back.
-/

public meta section
open Lean Meta

namespace Hcongr

structure Query where
  statement : Expr
  lemmas : Array Lemma := #[]
  /-- Beside the hypotheses: proofs that the user listed, and what Lean has found out. -/
  facts : Array Fact := #[]
  instances : Array Name := #[]
  /-- Families to take apart. -/
  splits : Array Name := #[]
  /-- Search within low limits, since more lemmas may yet be added. -/
  isQuick : Bool := true
  /-- A quantified lemma is a hypothesis too, beside having instances. -/
  assumeLemmas : Bool := true
  hints : Bool := false
  explain : Bool := false

structure Outcome where
  json : Json
  terms : Terms
  /-- The subterms of the statement and its hypotheses. -/
  subterms : Array Expr
  facts : Array Fact
  /-- What Lean could not send, and why. -/
  unsent : Array (Expr × MessageData)

/-- The version of `hcongr/prove` that this package speaks. -/
def protocolVersion : Nat := 1

private abbrev RequestM := StateRefT (Array (Expr × MessageData)) DraftM

/-- If `action` fails, go on without `what`, and note that. -/
private def orOmit {α} (what : Expr) (action : DraftM α) : RequestM (Option α) := do
  try some <$> action catch error => modify (·.push (what, error.toMessageData)); return none

private def addContext : RequestM Unit := do
  let instances ← getLocalInstances
  for decl in ← getLCtx do
    -- An auxiliary declaration is the theorem that is being proved. A `let` is substituted.
    if ← pure decl.isAuxDecl <||> pure decl.isLet <&&> notM (isProp decl.type) then continue
    let name := decl.userName.eraseMacroScopes.toString
    let isInstance := instances.any (·.fvar == decl.toExpr)
    discard <| orOmit decl.toExpr (Draft.addVariable decl.toExpr name decl.type isInstance)

private def encodeLemma (lemma : Lemma) : RequestM (Option String) := do
  let constant ← mkConstWithLevelParams lemma.name
  orOmit constant do
    let term ← Draft.encode constant
    let patterns ← lemma.patterns.mapM fun parts => return "[" ++ commas (← parts.mapM Draft.encode) ++ "]"
    return "{\"term\":" ++ term.repr ++ ",\"patterns\":" ++ listed patterns ++ "}"

/-- The params of the request, and how many of its nodes the statement and its context take. -/
private def encodeQuery (query : Query) (held : String) : RequestM (String × Nat) := do
  addContext
  let goal ← try Draft.encode query.statement
    catch error => throwError "hcongr: the goal does not translate: {error.toMessageData}"
  let size := (← getThe Draft).table.sources.size
  for fact in query.facts do
    discard <| orOmit fact.proof (Draft.addVariable fact.proof "_" fact.statement fact.isInstance)
  let lemmas ← query.lemmas.filterMapM encodeLemma
  let instances ← query.instances.mapM fun name => do Draft.encode (← mkConstWithLevelParams name)
  let splits ← query.splits.mapM (Draft.mention ·)
  Draft.declareAll
  let { table, declarations, .. } ← getThe Draft
  let flag (b : Bool) := if b then "true" else "false"
  return ("{\"version\":" ++ protocolVersion.repr ++ ",\"host\":\"lean\",\"goal\":" ++ goal.repr ++
    ",\"terms\":[" ++ (table.text.drop 1).copy ++ "],\"declarations\":" ++ listed declarations ++
    ",\"lemmas\":" ++ listed lemmas ++ ",\"instances\":[" ++ commas instances ++ "],\"splits\":[" ++ commas splits ++
    "],\"held\":[" ++ (held.drop 1).copy ++ "]," ++ limitFields (← getOptions) query.isQuick ++
    ",\"assumeLemmas\":" ++ flag query.assumeLemmas ++
    ",\"hints\":" ++ flag query.hints ++ ",\"explain\":" ++ flag query.explain ++ "}", size)

/-- Put a query to the prover. One that died since its last answer is started again. -/
partial def ask (query : Query) (mayRestart := true) : MetaM Outcome := do
  let connection ← connect
  let memory ← connection.memory.get
  let (((params, size), unsent), draft) ←
    ((encodeQuery query memory.heldText).run #[]).run { ids := memory.imported, known := memory.sent }
  trace[hcongr.request] "{params}"
  let token? := (← readThe Core.Context).cancelTk?
  match ← connection.exchange params (draft.remember (← getEnv)) token? with
  | .result json =>
    trace[hcongr.request] "{json.compress}"
    let sources := draft.table.sources
    let terms ← decode connection sources json
    return { json, terms, subterms := sources.take size, facts := query.facts, unsent }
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

def items (outcome : Outcome) (name : String) : Array Json := itemsOf (outcome.field name)

def term (outcome : Outcome) (position : Json) : Expr := termAt outcome.terms.exprs position

def status (outcome : Outcome) : String := textOf (outcome.field "status")

def isProved (outcome : Outcome) : Bool := outcome.status == "proved"

/-- The constants whose ids a field of the result lists. -/
def names (outcome : Outcome) (field : String) : BaseIO (Array Name) := do
  let names := (← registry.get).names
  return (outcome.items field).filterMap (names[natOf ·]?)

/-- What either side left out, and why. -/
def omitted (outcome : Outcome) : Array (Expr × MessageData) :=
  outcome.unsent ++ (outcome.items "omitted").map fun entry =>
    (outcome.term (entry.getObjValD "term"), m!"{textOf (entry.getObjValD "reason")}")

end Outcome
end Hcongr
