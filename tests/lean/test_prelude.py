"""Lean accepts every lemma of the prelude, and every step that unfolds a shared definition."""

import sys

from tests.lean.toolchain import ROOT, complaints, run_lean, script

# The lemmas come as the proof of `True`. Each is declared by itself, so that all faults are listed.
SOURCE = """import Hcongr
import Lean
open Lean Meta Hcongr
set_option Elab.async false
set_option maxHeartbeats 0
run_meta
  let outcome ← ask { statement := mkConst ``True }
  unless outcome.isProved do throwError (← outcome.failure)
  let proof ← outcome.proof
  for lemma in proof.getAppArgs do
    try
      let lemma ← declareCited lemma
      if ← usesChoice lemma then logInfo m!"classical {lemma.getAppFn}"
    catch error => logError m!"{lemma}: {(← error.toMessageData.toString).take 300}"
  logInfo m!"{proof.getAppNumArgs}"
"""


def test_lean_accepts_the_whole_prelude(tmp_path):
    command = f'cd "{ROOT}" && exec "{sys.executable}" -m tests.lean.prelude_prover'
    prover = script(tmp_path, command)
    *classical, count = messages = run_lean(SOURCE, HCONGR=prover)
    assert complaints(messages) == []
    assert int(count.text) > 200
    assert [m.text for m in classical if "Classical" not in m.text] == []
