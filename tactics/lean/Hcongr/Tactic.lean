module
public import Hcongr.Search

public meta section
open Lean Meta Elab Tactic

namespace Hcongr

syntax item := ppGroup((Parser.Attr.grindMod ppSpace)? term)
syntax arguments := (&" only")? (" [" withoutPosition(item,*,?) "]")?

syntax (name := hcongrTactic) "hcongr" arguments : tactic

@[tactic hcongrTactic] def evalHcongr : Tactic := fun stx => withMainContext do
  let goal ← getMainGoal
  let mut lemmas := #[]
  for item in stx[1][1][1].getSepArgs do
    lemmas := lemmas ++ (← lemmasNamed (← realizeGlobalConstNoOverloadWithInfo item[1]))
  let proof ← forallTelescope (← instantiateMVars (← goal.getType)) fun xs statement => do
    let (_, outcome) ← search { statement, lemmas } !stx[1][0].isNone
    unless outcome.isProved do throwError "{textOf (outcome.field "message")}"
    mkLambdaFVars xs (← outcome.proof)
  goal.assign (← mkAuxTheorem (← goal.getType) proof (zetaDelta := true))
  replaceMainGoal []

end Hcongr
