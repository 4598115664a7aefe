module
public meta import Lean

/-!
# The child process

One `hcongr prover` serves every thread of this Lean process, and ends when its input closes.
Reads and writes happen in tasks of their own, so a tactic only ever waits on a promise, which an
edit resolves at once. No lock is held while Lean elaborates.
-/

public meta section
open Lean

namespace Hcongr

/-- What need not be sent again, in either direction. -/
structure Memory where
  /-- The ids of the declarations that the prover has. -/
  sent : PHashSet Nat := {}
  /-- Those of them that are imported, and so keep their ids whatever is edited. -/
  imported : NameMap Nat := {}
  /-- The prover's auxiliaries by id, each with its universe parameters. -/
  held : PHashMap Nat (List Name × Expr) := {}
  /-- The keys of `held` as JSON, each after a comma. -/
  heldText : String := ""
  deriving Inhabited

/-- How an exchange ended. -/
inductive Answer where
  | result (json : Json)
  /-- The prover answered with an error. -/
  | refused (message : String)
  /-- The prover is gone. The message says what to do. -/
  | lost (message : String)
  | cancelled
  deriving Inhabited

structure Traffic where
  requests : Nat := 0
  waiting : Std.HashMap Nat (IO.Promise Answer) := {}
  /-- The next write and the next read each wait for the one before. -/
  lastWrite : Task Unit := .pure ()
  lastRead : Task Unit := .pure ()
  hasAnswered : Bool := false
  /-- Why the prover is gone, once it is. -/
  loss? : Option String := none

structure Connection where
  command : String
  child : IO.Process.Child { stdin := .piped, stdout := .piped, stderr := .piped }
  traffic : Std.Mutex Traffic
  memory : IO.Ref Memory

initialize current : Std.Mutex (Option Connection) ← Std.Mutex.new none

def installAdvice : String :=
  "Install the Python package `hcongr`, at the version of this Lake package, and put the \
  `hcongr` command on the PATH or set the variable HCONGR to its path."

def Connection.start : IO Connection := do
  let command := ((← IO.getEnv "HCONGR").filter (!·.isEmpty)).getD "hcongr"
  let child ← try
      IO.Process.spawn
        { cmd := command, args := #["prover"], stdin := .piped, stdout := .piped, stderr := .piped }
    catch error => throw <| .userError s!"hcongr: could not run `{command}`: {error}\n{installAdvice}"
  return { command, child, traffic := ← Std.Mutex.new {}, memory := ← IO.mkRef {} }

/-- The running prover, or a new one if there is none. -/
def connect : IO Connection := current.atomically do
  if let some connection ← get then
    if (← connection.traffic.atomically get).loss?.isNone then return connection
  let connection ← Connection.start
  set (some connection)
  return connection

namespace Connection

private def readMessage (stream : IO.FS.Handle) : IO Json := do
  let header ← stream.getLine
  let some length := (header.dropPrefix? "Content-Length: ").bind (·.trimAscii.toNat?)
    | throw (.userError "no header")
  discard stream.getLine
  let body ← stream.read length.toUSize
  IO.ofExcept (Json.parse ((String.fromUTF8? body).getD ""))

/-- End the child, and say what became of it. -/
private def postMortem (c : Connection) (hasAnswered : Bool) : BaseIO String := do
  discard c.child.kill.toBaseIO
  let code := (← c.child.wait.toBaseIO).toOption.getD 0
  -- A process that the child left behind may hold this stream open.
  let output ← IO.asTask c.child.stderr.readToEnd .dedicated
  let patience ← IO.asTask (IO.sleep 500 *> pure "") .dedicated
  let said := (← IO.waitAny [output, patience]).toOption.getD ""
  let lastLine := ((said.trimAscii.copy.splitOn "\n").getLast?.getD "").take 300
  let detail := if lastLine.isEmpty then "" else s!": {lastLine}"
  if hasAnswered then
    return s!"`{c.command} prover` crashed with exit code {code}{detail}\n\
      The next call starts it again. If this goal always crashes it, please report the goal."
  if said.startsWith "could not execute" then
    return s!"could not run `{c.command}`.\n{installAdvice}"
  return s!"`{c.command} prover` crashed or is the wrong version: it ended with exit code {code} \
    before its first answer{detail}\n{installAdvice}"

private def lose (c : Connection) : BaseIO Unit := do
  let reason ← c.postMortem (← c.traffic.atomically get).hasAnswered
  let waiting ← c.traffic.atomically <| modifyGet fun t =>
    (t.waiting, { t with waiting := {}, loss? := reason })
  for (_, promise) in waiting do promise.resolve (.lost reason)

/-- Hand one answer to whoever waits for it. Each request is answered once, so it is one read. -/
private def receive (c : Connection) : BaseIO Unit := do
  if (← c.traffic.atomically get).loss?.isSome then return
  let .ok message ← (readMessage c.child.stdout).toBaseIO | c.lose
  let answer := match message.getObjVal? "result" with
    | .ok result => Answer.result result
    | .error _ => .refused (((message.getObjValD "error").getObjValD "message").getStr?.toOption.getD "")
  let promise? ← c.traffic.atomically <| modifyGet fun t =>
    -- An error without an id is about a message that was not read: the oldest one.
    let id := (message.getObjValD "id").getNat?.toOption.getD (t.waiting.keys.min?.getD 0)
    (t.waiting[id]?, { t with waiting := t.waiting.erase id, hasAnswered := true })
  let some promise := promise? | c.lose
  promise.resolve answer

private def write (c : Connection) (body : String) : Std.AtomicT Traffic BaseIO Unit := do
  -- A write fails only if the child is gone, and the read finds that out.
  let send : IO Unit := do
    c.child.stdin.putStr s!"Content-Length: {body.utf8ByteSize}\r\n\r\n{body}"
    c.child.stdin.flush
  let lastWrite ← BaseIO.mapTask (fun _ => discard send.toBaseIO) (← get).lastWrite .dedicated
  modify ({ · with lastWrite })

/-- Send `hcongr/prove`, and wait for the answer. `remember` notes what `params` declare. -/
def exchange (c : Connection) (params : String) (remember : Memory → Memory)
    (token? : Option IO.CancelToken) : BaseIO Answer := do
  let promise ← IO.Promise.new
  let id ← c.traffic.atomically do
    let { requests := id, loss?, lastRead, .. } ← get
    if let some reason := loss? then
      promise.resolve (.lost reason)
      return id
    c.write ("{\"jsonrpc\":\"2.0\",\"id\":" ++ toString id ++
      ",\"method\":\"hcongr/prove\",\"params\":" ++ params ++ "}")
    c.memory.modify remember
    let lastRead ← BaseIO.mapTask (fun _ => c.receive) lastRead .dedicated
    modify fun t => { t with requests := id + 1, waiting := t.waiting.insert id promise, lastRead }
    return id
  if let some token := token? then token.onSet (promise.resolve .cancelled)
  let answer := (← IO.wait promise.result?).getD .cancelled
  if answer matches .cancelled then
    c.traffic.atomically <| c.write
      ("{\"jsonrpc\":\"2.0\",\"method\":\"$/cancelRequest\",\"params\":{\"id\":" ++ toString id ++ "}}")
  return answer

end Connection
end Hcongr
