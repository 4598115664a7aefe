"""Builds the Lake package, and runs Lean on a text."""

import fcntl
import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "tactics" / "lean"
HCONGR = shutil.which("hcongr", path=Path(sys.executable).parent) or "hcongr"


@dataclass
class Message:
    severity: str
    line: int  # from 1
    start: int
    end: int
    text: str


def require_lean():
    if shutil.which("lake") is None:
        if os.environ.get("HCONGR_REQUIRE_LEAN") == "1":
            pytest.fail("Lean is required, but `lake` is not on the PATH")
        pytest.skip("Lean 4 is not installed; `bash .ci/lean` installs it and runs these tests")


@cache
def library():
    """The folder of the built package."""
    require_lean()
    with open(PACKAGE / "lakefile.toml") as lock:  # against the other workers of pytest
        fcntl.flock(lock, fcntl.LOCK_EX)
        built = subprocess.run(["lake", "build"], cwd=PACKAGE, capture_output=True, text=True)
    assert built.returncode == 0, built.stdout + built.stderr
    return PACKAGE / ".lake" / "build" / "lib" / "lean"


def environment(**changes):
    return {**os.environ, "LEAN_PATH": str(library()), "HCONGR": HCONGR, **changes}


def script(folder, text, interpreter="/bin/sh"):
    """An executable, for `HCONGR`."""
    path = folder / "prover"
    path.write_text(f"#!{interpreter}\n{text}\n")
    path.chmod(0o755)
    return str(path)


def run_lean(source, **changes):
    """The messages of a file."""
    done = subprocess.run(
        [
            "lean",
            "--stdin",
            "--json",
            "-Dlinter.unusedVariables=false",
            "-Dlinter.unusedSectionVars=false",
        ],
        input=source,
        env=environment(**changes),
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode in (0, 1) and not done.stderr, done.stderr
    return [_message(json.loads(line)) for line in done.stdout.splitlines()]


def _message(fields):
    start, end = fields["pos"], fields["endPos"] or fields["pos"]
    return Message(
        fields["severity"], start["line"], start["column"], end["column"], fields["data"]
    )


def complaints(messages):
    return [f"{m.line}: {m.text}" for m in messages if m.severity != "information"]
