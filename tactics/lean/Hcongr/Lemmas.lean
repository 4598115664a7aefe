module
public import Hcongr.Declarations
public import Hcongr.Facts

/-!
# Lemmas for the search

Those that the user names, the equations of definitions, and those tagged for `grind`, whose
patterns are kept.
-/

public meta section
open Lean Meta

namespace Hcongr

structure Lemma where
  name : Name
  /-- Each is a list of functions of the lemma's leading binders. With none, the prover chooses. -/
  patterns : Array (Array Expr) := #[]
  deriving Inhabited

/-- A pattern of `grind`'s as a term, with a metavariable for each argument that it ignores. -/
private partial def withHoles (pattern : Expr) : MetaM Expr := do
  if let some ground := Grind.groundPattern? pattern then return ground
  if let some (base, offset) := Grind.isOffsetPattern? pattern then
    return mkNatAdd (← withHoles base) (mkNatLit offset)
  unless pattern.isApp do return pattern
  let mut term := pattern.getAppFn
  if let .const ``Grind.eqBwdPattern us := term then term := .const ``Eq us
  for arg in pattern.getAppArgs do
    let .forallE _ domain _ _ ← whnfD (← inferType term) | throwError "not a function"
    let arg ← if Grind.isPatternDontCare arg then mkFreshExprMVar domain else withHoles arg
    discard (isDefEq (← inferType arg) domain)
    term := .app term arg
  return term

/-- Fill the holes of a pattern from the statement that it came from, or else by instance search. -/
private def complete (pattern : Expr) (statement : Array Expr) : MetaM Expr := do
  let pattern ← instantiateMVars (← withHoles pattern)
  unless pattern.hasExprMVar do return pattern
  let isCandidate (e : Expr) := !e.hasLooseBVars && e.getAppNumArgs == pattern.getAppNumArgs &&
    e.getAppFn.constName? == pattern.getAppFn.constName?
  for part in statement do
    (← Sym.unfoldReducible part).forEachWhere isCandidate fun e => do
      if (← instantiateMVars pattern).hasExprMVar then
        discard (withReducibleAndInstances (isDefEq pattern e))
  for hole in ← getMVars pattern do
    hole.assign (← synthInstance (← hole.getType))
  instantiateMVars pattern

/-- A theorem of `grind`'s. If a pattern cannot be made a term, the prover chooses its own. -/
def Lemma.ofGrind (name : Name) (tagged : Grind.EMatchTheorem) : MetaM Lemma := do
  unless tagged.proof.isConstOf name do return { name }
  try withLCtx {} {} <| withNewMCtxDepth do
    forallBoundedTelescope (← getConstVal name).type tagged.numParams fun xs conclusion => do
      let statement := #[conclusion] ++ (← xs.mapM inferType)
      let parts ← tagged.patterns.toArray.mapM fun pattern => do
        mkLambdaFVars xs (← complete (pattern.instantiateRev xs) statement)
      return { name, patterns := #[parts] }
  catch _ => return { name }

/-- An equation that is used from left to right. -/
def Lemma.ofEquation (name : Name) : MetaM Lemma := withLCtx {} {} do
  forallTelescope (← getConstVal name).type fun xs conclusion => do
    let some (_, lhs, _) := conclusion.eq? | return { name }
    if !lhs.isApp then return { name }
    return { name, patterns := #[#[← mkLambdaFVars xs lhs]] }

/-- The equations of a definition. One that is not recursive also unfolds on any arguments. -/
def equationsOf (name : Name) : MetaM (Array Lemma) := do
  let mut names := (← getEqnsFor? name).getD #[]
  if names.size != 1 && !(← isRecursiveDefinition name) then
    names := names ++ (← getUnfoldEqnFor? name (nonRec := true)).toArray
  names.mapM Lemma.ofEquation

/-- What the prover cannot see in a constant: a `match`'s equations, or a constructor's injectivity. -/
def builtinLemmas (name : Name) : MetaM (Array Lemma) := do
  if ← isMatcher name then
    try return ← (← Match.getEquationsFor name).eqnNames.mapM Lemma.ofEquation catch _ => return #[]
  let injectivity := mkInjectiveTheoremNameFor name
  return if (← isOpaqueConstructor? name).isSome && (← getEnv).contains injectivity
    then #[{ name := injectivity }] else #[]

def grindState : CoreM Grind.ExtensionState := return Grind.grindExt.getState (← getEnv)

/--
What naming a constant gives: a theorem, a definition's equations, or a predicate's rules.
`kind?` is a modifier of `grind`'s, which chooses a theorem's patterns.
-/
def lemmasNamed (name : Name) (kind? : Option Grind.EMatchTheoremKind) : MetaM (Array Lemma) := do
  if ← isProp (← getConstVal name).type then
    let written := ((← grindState).ematch.find (.decl name)).filter (·.kind matches .user)
    let kinds : List Grind.EMatchTheoremKind := match kind? with
      | none | some .user => []
      | some (.eqBoth gen) => [.eqLhs gen, .eqRhs gen]
      | some kind => [kind]
    let priorities ← Grind.getGlobalSymbolPriorities
    let chosen ← kinds.mapM (Grind.mkEMatchTheoremForDecl name · priorities)
    let patterned ← (written ++ chosen).toArray.mapM (Lemma.ofGrind name)
    return if chosen.isEmpty then patterned.push { name } else patterned
  if ← isInductivePredicate name then
    return (← getConstInfoInduct name).ctors.toArray.map ({ name := · })
  let equations ← equationsOf name
  if equations.isEmpty && !(← isReducible name) then
    throwError "hcongr: `{.ofConstName name}` is neither a proof nor a definition with equations here"
  return equations

/-- For an equation, what each lemma tagged `@[grind ext]` says would prove it. -/
def extensionalityFacts (statement : Expr) : MetaM (Array Fact) := do
  let some (type, _, _) := statement.eq? | return #[]
  let tagged := (← grindState).extThms
  let candidates := (← Ext.getExtTheorems type).filter (tagged.contains ·.declName)
  (candidates.filter (·.declName != ``funext)).filterMapM fun candidate => briefly do
    let lemma ← mkConstWithFreshMVarLevels candidate.declName
    let (arguments, _, conclusion) ← forallMetaTelescopeReducing (← inferType lemma)
    unless ← isDefEq conclusion statement do return none
    let proof := (← abstractMVars (← instantiateMVars (mkAppN lemma arguments))).expr
    return some { proof, statement := ← inferType proof }

/-- The prover has one operator for Lean's two, and its own numerals, so it never reports these. -/
private def respelt : Array Name :=
  #[``HAdd.hAdd, ``HSub.hSub, ``HMul.hMul, ``HDiv.hDiv, ``HMod.hMod, ``HPow.hPow, ``HAppend.hAppend,
    ``OfNat.ofNat]

/-- Whether the datatypes of a statement's variables are all `present`. -/
private def hasTypesIn (env : Environment) (present : NameSet) : Expr → Bool
  | .forallE _ domain body _ => hasTypesIn env present body && Id.run do
    let some name := domain.getAppFn.constName? | return true
    if present.contains name || isClass env name then return true
    let some (.inductInfo info) := env.find? name | return true
    return info.type.getForallBody.isProp
  | _ => true

/-- The theorems tagged for `grind` whose patterns have only the symbols `met`, less those `taken`. -/
def taggedLemmas (met : Array Name) (taken : NameSet) : MetaM (Array Lemma) := do
  let theorems := (← grindState).ematch
  let symbols := (met ++ respelt).toList.eraseDups
  let present := NameSet.ofList symbols
  let mut found := #[]
  for symbol in symbols do
    let some (candidates, _) := theorems.retrieve? symbol | continue
    for tagged in candidates.reverse do
      let .decl name := tagged.origin | continue
      let isActive := tagged.symbols.all fun | .const other => present.contains other | _ => true
      if isActive && !taken.contains name && !theorems.isErased tagged.origin then
        if hasTypesIn (← getEnv) present (← getConstVal name).type then
          found := found.push (← Lemma.ofGrind name tagged)
  return found

/-- The classes that a statement assumes and that are propositions. -/
private def classesAssumed (env : Environment) : Expr → List Name
  | .forallE _ domain body info =>
    let isProposition (name : Name) := (env.find? name).any (·.type.getForallBody.isProp)
    (domain.getForallBody.getAppFn.constName?.filter (info.isInstImplicit && isProposition ·)).toList ++
      classesAssumed env body
  | _ => []

/-- The instances that might discharge what the lemmas assume, and speak only of the symbols `met`. -/
def instancesFor (lemmas : Array Lemma) (met : Array Name) : MetaM (Array Name) := do
  let (env, present) := (← getEnv, NameSet.ofArray (met ++ respelt))
  let assumedBy (name : Name) : MetaM (List Name) := return classesAssumed env (← getConstVal name).type
  let mut todo ← lemmas.toList.flatMapM (assumedBy ·.name)
  let mut seen : NameSet := {}
  let mut found := #[]
  repeat
    let name :: rest := todo | break
    todo := rest
    if seen.contains name then continue
    seen := seen.insert name
    let former ← mkConstWithFreshMVarLevels name
    let (arguments, _) ← forallMetaTelescope (← inferType former)
    for entry in ← (← getGlobalInstancesIndex).getUnify (mkAppN former arguments) do
      let some candidate := entry.globalName? | continue
      let about := (← getConstVal candidate).type.getForallBody.getUsedConstants
      if about.all fun c => c == name || present.contains c || isInstanceCore env c then
        found := found.push candidate
        todo := todo ++ (← assumedBy candidate)
  return found

end Hcongr
