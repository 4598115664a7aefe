"""Goals with known answers, and their axioms, wording, limits and proof sizes."""

import re
import subprocess
import sys
from functools import cache
from itertools import product
from math import log2
from pathlib import Path
from random import Random

import pytest

import hcongr
from hcongr.explain import render
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import App
from tests.api.test_stopping import StopAt
from tests.export.coqc import checked_by_coq, needs_coq
from tests.search.goals import ROOT, check, wrong_answers

GOALS = Path(__file__).parent / "goals.hcc"
MANUAL = (ROOT / "docs" / "arithmetic.md").read_text("utf-8")
BASE = hcongr.load("variable (f : Nat → Nat) (m n k : Nat)")


@cache
def goals():
    return check(GOALS.read_text("utf-8"))


def test_known_answers():
    assert wrong_answers(goals()) == []
    assert {goal.status for goal in goals()} == {"proved", "unproved"}


def test_only_fin_and_congruence_need_axioms():
    assert {axiom for goal in goals() for axiom in goal.axioms} == {"eq_of_heq", "proof_irrel"}


@needs_coq
def test_coq_accepts_the_proofs():
    checked_by_coq(GOALS.read_text("utf-8"))


def test_the_manual():
    document = hcongr.Document("\n".join(re.findall(r"```lean\n(.*?)```", MANUAL, re.DOTALL)))
    document.check()
    assert len(document.goals) > 10 and wrong_answers(document.goals) == []
    squeezed = next(goal for goal in document.goals if goal.name == "squeezed")
    shown = re.search(r"```text\n(.*?)\n```", MANUAL, re.DOTALL)[1]
    assert shown in render.as_text(document.explain(squeezed))


def test_a_step_cites_only_what_it_uses():
    state = BASE.declare("variable (h₁ : m < n) (other : m + k < 100) (h₂ : n < k)")
    assert [step.reason for step in state.explain("m + 2 ≤ k").steps] == [
        "linear arithmetic from h₁, h₂"
    ]
    assert [step.reason for step in state.explain("m * n = n * m").steps] == [
        "polynomial arithmetic"
    ]


def test_queries_in_states_that_branch():
    below, above = BASE.assume("m ≤ n"), BASE.assume("n < m")
    both = below.assume("n ≤ m")
    for _ in range(2):
        assert BASE.query("m + n", "n + m") == "equal"
        assert [state.query("f m", "f n") for state in (both, below)] == ["equal", "unknown"]
        assert [state.query("m", "n") for state in (above, BASE)] == ["distinct", "unknown"]
        assert not above.assume("m ≤ n").is_consistent() and both.is_consistent()


def test_the_limit_is_named_and_can_be_raised():
    state = BASE.assume("m < n").assume("n < k")
    stopped = state.explain("m + 2 ≤ k", options={"cc.linearSteps": 0})
    assert stopped.status == "limit" and "`cc.linearSteps` = 0" in stopped.message
    assert state.explain("m + 2 ≤ k", options={"cc.linearSteps": 10}).status == "proved"


def test_a_huge_expansion_is_an_atom():
    power = "(m + n + k + f 0 + f 1 + f 2 + f 3 + 1) ^ 200"
    assert BASE.explain(f"{power} + m = m + {power}").status == "proved"


@pytest.mark.parametrize("start", ["2", "m", "m + 1"])
def test_repeated_squaring_ends_at_a_limit(start):
    state = BASE.declare("variable (s : Nat → Nat) (squares : ∀ x, s x = s (x * x))")
    found = state.explain(f"s ({start}) = k", "ematch", options={"ematch.generation": 40})
    assert found.status == "limit"


def test_coefficients_cost_their_digits():
    a, b = 10**300 + 1, 10**300 + 3
    goal = f"{a} * m = {b} * n → m < {b} → n = 0"
    assert BASE.explain(goal, options={"cc.linearSteps": 20}).status == "proved"


def test_stopped_arithmetic_leaves_nothing_behind(monkeypatch):
    def work(budget=None):
        found = state.declare("theorem t : f (n - m) = f 0 := by cc", budget=budget).goals[0]
        return found.status, found.hypotheses

    state = BASE.assume("2 * n ≤ 2 * m + 1")
    expected, point = work(), 0
    monkeypatch.setattr(meter, "period", 1)
    while True:
        try:
            assert work(StopAt(point)) == expected
            break
        except hcongr.Cancelled:
            assert state.query("m", "n") == "unknown", point
            point += 1 + point // 8
    assert point > 100 and expected[0] == "proved"


def test_the_prelude_computes_as_python_does():
    lines = []
    for a, b in product([-(10**20), -7, -1, 0, 6, 10**20], [-3, 0, 2]):
        remainder = a % abs(b) if b else a
        quotient = (a - remainder) // b if b else 0
        values = [a + b, a - b, a * b, quotient, remainder, min(a, b), a**3, int(a < b)]
        terms = [f"a {sign} b" for sign in "+-*/%"] + ["min a b", "a ^ 3", "if a < b then 1 else 0"]
        lhs = f"(fun (a b : Int) => ([{', '.join(terms)}] : List Int)) ({a}) ({b})"
        lines.append(f"example : {lhs} = {values} := rfl")
    assert {goal.status for goal in check("\n".join(lines))} == {"proved"}


def test_a_goal_without_arithmetic_loads_none_of_it():
    script = """
import sys, hcongr
from hcongr.context.constants import PRELUDE
assert hcongr.load("variable (m n : Nat) (h : m = n + 1)").query("m", "n") == "distinct"
assert not {"Int", "Fin", "Nat.mod", "Nat.add_comm", "Linear.step"} & set(PRELUDE.loaded)
assert "hcongr.theories.arithmetic.omega" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def bracketed(items, random):
    if len(items) == 1:
        return items[0]
    cut = random.randrange(1, len(items))
    return f"({bracketed(items[:cut], random)} + {bracketed(items[cut:], random)})"


def proof_size(n, write):
    """The nodes in the proof that two sums of the same n terms are equal."""
    names = [f"x{i}" for i in range(n)]
    lhs, rhs = write(names), write(Random(n).sample(names, n))
    state = hcongr.load("".join(f"axiom {name} : Nat\n" for name in names))
    state = state.declare(f"theorem t : {lhs} = {rhs} := by cc")
    seen, todo = set(), [state._context.entries.entry.term.declaration.value]
    while todo:
        term = todo.pop()
        if term not in seen:
            seen.add(term)
            todo += [term.fn, term.arg] if isinstance(term, App) else []
    return len(seen)


@pytest.mark.parametrize("write", [" + ".join, lambda names: bracketed(names, Random(0))])
def test_a_sum_has_a_proof_of_size_n_log_n(write):
    small, large = [proof_size(n, write) / (n * log2(n)) for n in (50, 800)]
    assert 1 < large <= 1.1 * small
