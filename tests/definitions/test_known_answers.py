"""Whole documents whose goals have known answers."""

import re
from pathlib import Path

import pytest

from tests.definitions.checking import assert_known_answers, checked
from tests.export.coqc import checked_by_coq, needs_coq
from tests.export.documents import source_of
from tests.export.lean import checked_by_lean, needs_lean, run_lean

HERE = Path(__file__).parent
CASES = [HERE.parent / "cases" / name for name in ("7-proofs.lean", "9-definitions.hcc")]


@pytest.mark.parametrize("path", CASES + sorted(HERE.glob("*.hcc")), ids=lambda path: path.stem)
def test_every_goal_gets_its_known_answer(path):
    assert_known_answers(checked(source_of(path), header=""))


@needs_lean
def test_lean_reads_the_everyday_document_too():
    result = run_lean((HERE / "everyday.hcc").read_text("utf-8"))
    assert result.returncode == 0, result.stdout[:3000]


@needs_lean
def test_lean_accepts_every_kind_of_pattern():
    checked_by_lean(source_of(HERE / "patterns.hcc"))


@needs_coq
@pytest.mark.parametrize("name", ["patterns.hcc", "everyday.hcc"])
def test_coq_accepts_the_export(name):
    checked_by_coq(source_of(HERE / name))


def test_the_examples_in_the_manual():
    page = (HERE.parents[1] / "docs" / "definitions.md").read_text("utf-8")
    assert_known_answers(checked("".join(re.findall(r"```lean\n(.*?)```", page, re.S)), header=""))
