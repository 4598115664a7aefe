"""Compiles Rocq files. These tests need Rocq 9 and the plugin, which `.ci/rocq` installs."""

import os
import shutil
import subprocess

import pytest


def compile_in(folder, text, **environment):
    (folder / "Case.v").write_text(text, "utf-8")
    return subprocess.run(
        ["rocq", "c", "-q", "-noglob", "Case.v"],
        cwd=folder,
        env={**os.environ, **environment},
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )


@pytest.fixture(scope="session", autouse=True)
def plugin(tmp_path_factory):
    if shutil.which("rocq") is None:
        lack = "Rocq 9 is not on PATH"
    elif compile_in(tmp_path_factory.mktemp("rocq"), "From Hcongr Require Tactic.").returncode:
        lack = "the Rocq plugin is not installed"
    else:
        return
    stop = pytest.fail if os.environ.get("HCONGR_REQUIRE_ROCQ") == "1" else pytest.skip
    stop(f"{lack}; .ci/rocq sets it up and runs these tests")


@pytest.fixture
def failure(tmp_path):
    """A function from a goal and a tactic to the error that Rocq stops with."""

    def error(goal, tactic="hcongr", before="", **environment):
        text = f"From Hcongr Require Import Tactic. {before} Goal {goal}. intros. {tactic}. Abort."
        run = compile_in(tmp_path, text, **environment)
        assert run.returncode == 1
        return " ".join(run.stderr.split())

    return error


@pytest.fixture
def rocq(tmp_path):
    """A function from a file's text to what Rocq prints. Rocq must accept the file."""

    def printed(text, **environment):
        run = compile_in(tmp_path, text, **environment)
        assert run.returncode == 0, run.stdout[-2000:] + run.stderr
        return run.stdout

    return printed
