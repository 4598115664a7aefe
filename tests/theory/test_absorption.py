"""A theory is one file and one line in a list. `docs/new-theory.md` walks through this one."""

import re

import pytest

import hcongr
from hcongr.explain.render import as_text
from hcongr.export import coq
from hcongr.theories import registry
from tests.api.test_manual import ROOT, blocks

PAGE = ROOT / "docs" / "new-theory.md"
CONTEXT = "variable (g : Prop → Nat) (p q r : Prop)\n"
GOAL = "g (p ∧ (q ∨ r)) = g p"


@pytest.fixture
def absorption():
    if hcongr.COMPILED:
        pytest.skip("a compiled class cannot be subclassed from outside")
    from tests.theory.absorption import Absorption

    registry.THEORIES.append(Absorption)
    yield
    registry.THEORIES.remove(Absorption)


def test_without_it_the_goal_is_unproved():
    assert hcongr.load(CONTEXT).assume("p ↔ q").explain(GOAL).status == "unproved"


def test_it_proves_and_explains(absorption):
    explanation = hcongr.load(CONTEXT).assume("p ↔ q", "h").explain(GOAL)
    assert [as_text(explanation).strip()] == [text.strip() for text in blocks(PAGE, "text")]


def test_its_merges_are_undone(absorption):
    before = hcongr.load(CONTEXT + "variable (k : g (p ∧ (q ∨ r)) = 1)")
    assert before.assume("p ↔ q").query("g p", "1") == "equal"
    assert before.query("g p", "1") == "unknown"


def test_its_proofs_are_exported(absorption):
    document = hcongr.Document(f"{CONTEXT}theorem absorbed (h : p ↔ q) : {GOAL} := by cc")
    document.check()
    assert re.search(r"(Theorem|Lemma|Definition) absorbed", coq.export(document, hcongr.Budget()))


def test_the_walk_through_quotes_the_file():
    source = (ROOT / "tests" / "theory" / "absorption.py").read_text(encoding="utf-8")
    assert [block for block in blocks(PAGE, "python") if block not in source] == []
