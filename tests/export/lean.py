"""Asking Lean. Without `lean` these tests are skipped, unless HCONGR_REQUIRE_LEAN=1."""

import os
import re
import shutil
import subprocess

import pytest

import hcongr
from hcongr.export.lean import export
from hcongr.export.lean.identifiers import component

needs_lean = pytest.mark.skipif(
    shutil.which("lean") is None and os.environ.get("HCONGR_REQUIRE_LEAN") != "1",
    reason="lean is not installed, so Lean cannot check the exports",
)
LEANS_AXIOMS = {"propext", "Quot.sound", "Classical.choice"}


def run_lean(text, *flags):
    command = ["lean", "--threads=1", *flags, "--stdin"]
    return subprocess.run(command, input=text, capture_output=True, encoding="utf-8", timeout=120)


def accepted(text):
    """What Lean prints for a file that it takes without a warning."""
    result = run_lean(text)
    assert result.returncode == 0 and "warning" not in result.stdout, result.stdout[:3000]
    return result.stdout


def checked_by_lean(source):
    """The export, once Lean has found each proved goal in it, resting on no new axiom."""
    document = hcongr.Document(source)
    text = export(document)
    proved = [goal for goal in document.goals if goal.status == "proved"]
    names = [goal.name or f"example_{goal.line}" for goal in proved]
    assert names or " bad_" in source
    names = [".".join(map(component, name.split("."))) for name in names]
    printed = accepted(text + "".join(f"#print axioms {name}\n" for name in names))
    assert printed.count("depend") >= len(names)
    used = {
        a.strip() for listed in re.findall(r"\[(.*?)\]", printed, re.S) for a in listed.split(",")
    }
    for axiom in used - LEANS_AXIOMS:
        last = re.escape(axiom.rpartition(".")[2].strip("«»"))
        assert re.search(rf"\b(axiom|opaque) (\S+\.)?{last}", source), axiom
    return text
