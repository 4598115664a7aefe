module
public import Hcongr.Request

/-!
# Messages

The prover's lines of text have terms in them, which Lean prints in the user's notation.
-/

public meta section
open Lean Meta

namespace Hcongr

/-- Whether the text of a term must be bracketed in a place of that precedence. -/
def needsBrackets (text : String) (precedence : Nat) : CoreM Bool := do
  if precedence == 0 then return false
  let env ← getEnv
  let text := String.ofList (text.toList.filter (!"✝⁰¹²³⁴⁵⁶⁷⁸⁹".contains ·))
  -- A binder would swallow what follows it.
  let input := Parser.mkInputContext (text ++ " ↔ _") "<hcongr>"
  let state := (Parser.termParser precedence).fn.run input { env, options := {} }
    (Parser.getTokenTable env) (Parser.mkParserState input.inputString)
  return state.hasError || state.pos.byteIdx != text.utf8ByteSize + 1

/-- The text of a term, without line breaks. -/
def oneLine (e : Expr) : MetaM String := do
  let lines := ((← PrettyPrinter.ppExpr e).pretty 1000000).splitOn "\n"
  return " ".intercalate (lines.map (·.trimAscii.copy))

private def showTerm (e : Expr) (precedence : Nat) : MetaM MessageData := do
  if let .const name _ := e then return .ofConstName name
  let e ← inlineCited e
  let shown ← addMessageContext m!"{e}"
  return if ← needsBrackets (← oneLine e) precedence then m!"({shown})" else shown

/-- The prover speaks of its search by the name that it has in a document. -/
private def reworded (words : String) : String :=
  (words.replace "`grind`" "`hcongr`").replace "set_option " "set_option hcongr."

/-- A field of the result that holds lines of text. -/
def Outcome.lines (outcome : Outcome) (field : String) : MetaM (List MessageData) :=
  withLCtx' outcome.terms.context <| (outcome.items field).toList.mapM fun line => do
    let pieces ← (itemsOf line).toList.mapM fun
      | .arr #[position, precedence] => showTerm (outcome.term position) (natOf precedence)
      | words => pure m!"{reworded (textOf words)}"
    return .joinSep pieces ""

def indented (lines : List MessageData) : MessageData :=
  .joinSep (lines.map indentD) ""

private def Outcome.omissions (outcome : Outcome) : MetaM (List MessageData) :=
  outcome.omitted.toList.mapM fun (what, reason) => return m!"`{← showTerm what 0}` was left out: {reason}"

/-- How many hints a failure shows. -/
def maxHints : Nat := 6

/-- The hints, and what was left out, as a list under a heading. -/
def Outcome.advice (outcome : Outcome) : MetaM MessageData := do
  let lines := (← outcome.lines "hints").take maxHints ++ (← outcome.omissions).take maxHints
  return indented (lines.map (m!"- {·}"))

def Outcome.failure (outcome : Outcome) : MetaM MessageData := do
  let message := reworded (textOf (outcome.field "message"))
  return m!"{if outcome.status == "error" then "hcongr: " else ""}{message}{← outcome.advice}"

/-- The steps of a proof, each with its reason. -/
def Outcome.calculation (outcome : Outcome) : MetaM MessageData :=
  return indented ((← outcome.lines "explanation") ++ (← outcome.omissions))

end Hcongr
