"""The tactics' messages and arguments, and the package as a user gets it."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.lean.toolchain import HCONGR, PACKAGE, ROOT, complaints, require_lean, run_lean


@pytest.mark.parametrize("path", ["tests/lean/Tactic.lean", "examples/vectors.lean"])
def test_a_file_is_accepted_with_the_messages_that_it_expects(path):
    assert complaints(run_lean((ROOT / path).read_text(encoding="utf-8"))) == []


@pytest.mark.parametrize("path", ["README.md", "docs/lean.md"])
def test_the_examples_of_a_page_hold(path):
    manual = (ROOT / path).read_text(encoding="utf-8")
    blocks = re.findall(r"^```lean\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)
    assert blocks
    assert complaints(run_lean("\n".join(blocks))) == []


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    subprocess.run(["git", *identity, *arguments], cwd=folder, check=True, capture_output=True)


LAKEFILE = """name = "fresh"
defaultTargets = ["Fresh"]

[[lean_lib]]
name = "Fresh"

[[require]]
name = "hcongr"
git = "{}"
rev = "main"
subDir = "tactics/lean"
"""
MODULE = """module
import Hcongr

@[expose] public def double (n : Nat) : Nat := n + n

public theorem entry (v : Vector α n) (w : Vector α m) (e : n = m) (h : v ≍ w)
    (hn : 0 < n) (hm : 0 < m) : v[0] = w[0] := by hcongr

@[expose] public def moved {B : Nat → Type} (h : m = n) (u : B (double m)) : B (n + n) :=
  cast (by hcongr [double]) u
"""
PLAIN = """import Hcongr
import Fresh.First
import Fresh.Second

theorem both (xs ys : Array α) (e : xs = ys) (h : 0 < xs.size) (k : 0 < ys.size) :
    xs[0] = ys[0] ∧ double 2 = 4 := by hcongr [double]
"""


def test_a_fresh_project_requires_the_package_by_a_git_url(tmp_path):
    """Two of its files are modules that need the same auxiliaries, and a third imports both."""
    require_lean()
    origin, project = tmp_path / "origin", tmp_path / "project"
    shutil.copytree(PACKAGE, origin / "tactics" / "lean", ignore=shutil.ignore_patterns(".lake"))
    git(origin, "init", "--initial-branch=main")
    git(origin, "add", ".")
    git(origin, "commit", "--message=The package")
    files = {
        "lakefile.toml": LAKEFILE.format(origin.as_uri()),
        "Fresh.lean": PLAIN,
        "Fresh/First.lean": MODULE,
        "Fresh/Second.lean": MODULE.replace("\n\n", "\nnamespace Second\n", 1),
    }
    (project / "Fresh").mkdir(parents=True)
    for name, text in files.items():
        (project / name).write_text(text, encoding="utf-8")
    path = os.pathsep.join([str(Path(HCONGR).parent), os.environ["PATH"]])
    built = subprocess.run(
        ["lake", "build", "--wfail"],
        cwd=project,
        env={**os.environ, "PATH": path, "HCONGR": ""},
        capture_output=True,
        encoding="utf-8",
    )
    assert built.returncode == 0, built.stdout + built.stderr
    assert (project / ".lake" / "build" / "lib" / "lean" / "Fresh.olean").exists()
