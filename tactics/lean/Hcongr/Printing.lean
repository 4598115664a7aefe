module
public import Hcongr.Facts

/-!
# Terms as source text

Lean's printer does not promise text that reads back, so each text is tried before it is used.
-/

public meta section
open Lean Meta Elab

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

/-- A format on one line. -/
def flattened : Format → Format
  | .line => " "
  | .text text => text.replace "\n" " "
  | .nest _ inner | .group inner _ => flattened inner
  | .append left right => flattened left ++ flattened right
  | .tag tag inner => .tag tag (flattened inner)
  | .nil | .align _ => .nil

/-- Settings of the printer's options. -/
abbrev Style := List (Name × Bool)

/-- From the plainest to the one that hides nothing. A printed `match` may generalise a hypothesis
when it is read, so the later ones show the auxiliary definition instead. -/
def styles : List Style :=
  let typed := [`pp.funBinderTypes, `pp.coercions.types, `pp.structureInstanceTypes].map (·, true)
  let unsugared := (`pp.match, false) :: typed
  [[], typed, (`pp.numericTypes, true) :: typed, unsugared, (`pp.analyze, true) :: unsugared,
    (`pp.explicit, true) :: unsugared, [(`pp.all, true)]]

def printed (e : Expr) (style : Style) : MetaM String :=
  let settings := (`pp.proofs, true) :: (`pp.deepTerms, true) :: style
  let configure (options : Options) :=
    settings.foldl (fun options (name, value) => options.setBool name value) (options.set `pp.maxSteps (10 ^ 7 : Nat))
  withOptions configure (return (flattened (← PrettyPrinter.ppExpr e)).pretty)

/-- Whether `action` says yes and logs no error. It leaves no trace. -/
private def succeeds (action : TermElabM Bool) : TermElabM Bool :=
  withoutModifyingState <| withEnableInfoTree false <| withCurrHeartbeats <| Term.withoutErrToSorry do
    Core.resetMessageLog
    tryCatchRuntimeEx (action <&&> notM MonadLog.hasErrors) fun _ => pure false

/-- `e` in the first of the styles that reads back, if any does. -/
def source? (e : Expr) (styles : List Style) : TermElabM (Option String) :=
  styles.findSomeM? fun style => do
    let text ← printed e style
    let readsBack ← succeeds do
      let .ok stx := Parser.runParserCategory (← getEnv) `term text | return false
      let read ← Term.withSynthesize (Term.elabTermEnsuringType stx (← inferType e))
      pure !(← instantiateMVars read).hasExprMVar <&&> isDefEq read e
    return if readsBack then text else none

def indent (lines : List String) (column : Nat) : String :=
  ("\n".pushn ' ' column).intercalate lines

/-- Whether a script proves the statement in this context, and without choice unless `isClassical`. -/
def proves (script : List String) (statement : Expr) (isClassical : Bool) : TermElabM Bool := succeeds do
  let .ok stx := Parser.runParserCategory (← getEnv) `tactic s!"({indent script 1})" | return false
  let goal ← mkFreshExprSyntheticOpaqueMVar statement
  let rest ← Tactic.run goal.mvarId! (Tactic.withoutRecover (Tactic.evalTactic stx))
  let proof ← instantiateMVars goal
  pure (rest.isEmpty && !proof.hasSorry) <&&> (pure isClassical <||> notM (usesChoice proof))

end Hcongr
