"""An explanation is a proof: its `calc` and its term check when they are pasted back."""

import pytest

from hcongr.explain.settings import WITH_CALC
from tests.explain.support import (
    CASES,
    assert_calc_checks,
    assert_term_checks,
    assert_well_formed,
    checked,
    only,
    tactic_of,
    with_proof,
)
from tests.export.documents import source_of

FILES = sorted([*CASES.glob("*.hcc"), *CASES.glob("[5-7]-*.lean")])


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_every_proved_goal_of_the_cases(path, monkeypatch):
    monkeypatch.setattr(WITH_CALC, "seconds", 0)  # other tests are about minimising
    document = checked(source_of(path), faults=" bad_" in source_of(path))
    proved = [goal for goal in document.goals if goal.status == "proved"]
    assert proved
    for goal in proved:
        explanation = document.explain(goal, calc=True)
        assert_calc_checks(document, goal, explanation)
        assert_term_checks(document, goal, explanation)
        if tactic_of(document, goal):
            assert_well_formed(document, explanation)
            assert only(document, goal, goal.hypotheses).status == "proved", goal.name


def explanation_of(source):
    document = checked(source)
    return document, document.explain(document.goals[-1], calc=True)


def test_a_chain_is_a_calc_and_a_shared_step_is_a_have():
    document, explanation = explanation_of("""
        example (f : Nat → Nat) (g : Nat → Nat → Nat) (a b c d : Nat)
            (h : a = b) (k : c = b) (l : g c c = d) : g a a = d := by cc""")
    assert explanation.calc.splitlines() == [
        "show g a a = d from",
        "  have h₁ : a = c := calc",
        "    a = b := h",
        "    _ = c := k.symm",
        "  calc",
        "    g a a = g c c := congr (congrArg g h₁) h₁",
        "    _ = d := l",
    ]
    indented = "\n      " + explanation.calc.replace("\n", "\n      ")
    assert with_proof(document, document.goals[0], indented).status == "proved"


def test_injectivity_reads_as_in_lean():
    source = "example (a b : Nat) (s t : List Nat) (h : a :: s = b :: t) : s = t := by cc"
    assert explanation_of(source)[1].proof == "(List.cons.inj h).2"


def test_a_theorys_machinery_is_one_call_of_the_prover():
    source = "example (a : Nat) (s : List Nat) (h : s = a :: s) : False := by cc"
    assert explanation_of(source)[1].calc == "by cc only [h]"
