"""Asking Coq. Without `coqc` these tests are skipped, unless HCONGR_REQUIRE_COQ=1."""

import os
import re
import shutil

import pytest

import hcongr
from fuzz.mutate_proofs import run_coq
from hcongr.export.coq import export
from hcongr.export.coq.identifiers import identifier

needs_coq = pytest.mark.skipif(
    shutil.which("coqc") is None and os.environ.get("HCONGR_REQUIRE_COQ") != "1",
    reason="coqc is not installed, so Coq cannot check the exports",
)


def accepted(text):
    """What Coq prints for a file that it takes without a warning."""
    result = run_coq(text)
    assert (result.returncode, result.stderr) == (0, ""), result.stderr[:3000]
    return result.stdout


def checked_by_coq(source):
    """The export, once Coq has accepted it and has found each proved goal in it."""
    document = hcongr.Document(source)
    text = export(document)
    faults = [d for d in document.diagnostics if d.severity == "error" and not d.about_goal]
    assert len(faults) <= source.count(" bad_"), faults
    proved = [goal for goal in document.goals if goal.status == "proved"]
    names = [identifier(goal.name or f"example_{goal.line}") for goal in proved]
    assert names or " bad_" in source
    assert " is left out: " not in text
    accepted(text + "".join(f"Check @{name}.\n" for name in names))
    return text


def without_comments(text):
    return re.sub(r"\(\*.*?\*\)", "", text, flags=re.DOTALL)
