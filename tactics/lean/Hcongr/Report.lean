module
public import Hcongr.Printing
public import Hcongr.Request

/-!
# Messages

The prover's lines of text have terms in them, which Lean prints in the user's notation.
-/

public meta section
open Lean Meta

namespace Hcongr

private def showTerm (e : Expr) (precedence : Nat) : MetaM MessageData := do
  if let .const name _ := e then return .ofConstName name
  let { fmt, infos } ← PrettyPrinter.ppExprWithInfos (← inlineCited e)
  let shown ← addMessageContext (.ofFormatWithInfos { fmt := flattened fmt, infos })
  return if ← needsBrackets (flattened fmt).pretty precedence then m!"({shown})" else shown

/-- The prover calls its search and its limits by the names that they have in a document. -/
private def reworded (words : String) : String :=
  [("`grind`", "`hcongr`"), ("set_option ", "set_option hcongr."), ("the limit `", "the limit `hcongr.")].foldl
    (fun words (old, new) => words.replace old new) words

private def Outcome.pieces (outcome : Outcome) : List Json → MetaM MessageData
  | [] => pure ""
  | .arr #[position, precedence] :: rest =>
    return (← showTerm (outcome.term position) (natOf precedence)) ++ (← outcome.pieces rest)
  | words :: rest => do
    -- To the prover, a fact that Lean computed is a hypothesis.
    if let (some before, .arr #[position, _] :: after) := ((textOf words).dropSuffix? "hypothesis ", rest) then
      if let some reason := (outcome.facts.find? (·.proof == outcome.term position)).bind (·.reason?) then
        return m!"{before.copy}{reason}{String.join (after.map textOf)}"
    return m!"{reworded (textOf words)}" ++ (← outcome.pieces rest)

/-- A field of the result that holds lines of text. -/
def Outcome.lines (outcome : Outcome) (field : String) : MetaM (List MessageData) :=
  withLCtx' outcome.terms.context <| (outcome.items field).toList.mapM fun line =>
    outcome.pieces (itemsOf line).toList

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
