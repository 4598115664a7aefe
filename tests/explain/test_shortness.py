"""Short routes, few hypotheses, and linear size."""

import pytest

import hcongr
from benchmarks.workloads import write
from hcongr.explain.render import as_markdown, as_text
from hcongr.explain.settings import THOROUGH
from tests.explain.support import (
    CASES,
    assert_replays,
    assert_term_checks,
    assert_well_formed,
    checked,
    every_step,
    explained,
)

HEADER = f"""variable (A : Type) (f k : A → A) (P : A → Prop) (a b c : A)
variable ({" ".join(f"x{i}" for i in range(41))} : A)
"""
DETOUR = "".join(f"variable (d{i} : x{i} = x{i + 1})\n" for i in range(40))


@pytest.mark.parametrize(
    ("before", "after", "goal", "expected"),
    [
        ("", "(h : x0 = x40)", "x0 = x40", ["h"]),
        ("", "(h : x39 = x1)", "x0 = x40", ["d0", "d39", "h"]),
        ("(p : k (f x0) = a) (q : k (f x40) = b)", "(h : x0 = x40)", "a = b", ["p", "q", "h"]),
        ("(p : f a = x0) (q : x40 = f b)", "(h : a = b)", "f a = f b", ["h"]),
        ("(p : f a = x0) (q : x40 = f b) (r : k (f a) = k (f a))", "(h : a = b)",
         "k (f a) = k (f b)", ["h"]),
        ("(p : f a = x0) (q : x40 = f b)", "(h : a = c) (i : c = b)", "f b = f a", ["h", "i"]),
        ("(p : P x0)", "(h : P x40)", "P x40", ["h"]),
        ("(p : P x0)", "(h : x40 = x0)", "P x40", ["p", "h"]),
    ],
)  # fmt: skip
def test_the_short_way_beats_a_detour_that_came_first(before, after, goal, expected):
    earlier = f"variable {before}\n" if before else ""
    explanation = explained(f"{HEADER}{earlier}{DETOUR}example {after} : {goal} := by cc")
    assert (explanation.hypotheses, explanation.minimal) == (expected, True)


def test_a_hypothesis_that_the_others_imply_is_dropped():
    source = f"{HEADER}example (g : A → A → A) (h : a = b) (i : b = c) (j : a = c) :"
    document = checked(source + " g a (g a b) = g c (g b c) := by cc")
    explanation = document.explain(document.goals[0])
    assert len(explanation.hypotheses) == 2
    assert {step.name for step in every_step(explanation.steps)} - {None} == {
        *explanation.hypotheses
    }
    assert_replays(document, document.goals[0], explanation)


def test_one_needless_hypothesis_among_many_is_found():
    goal = "example (g : A → A → A) (h : x0 = x40) : g x0 (g x0 x20) = g x40 (g x20 x40) := by cc"
    document = checked(HEADER + DETOUR + goal)
    explanation = document.explain(document.goals[0])
    assert explanation.minimal and len(explanation.hypotheses) == 21
    assert_replays(document, document.goals[0], explanation)


def test_it_says_so_when_there_was_no_time_to_minimise(monkeypatch):
    monkeypatch.setattr(THOROUGH, "seconds", 0)
    explanation = explained(f"{HEADER}example (h : a = b) : f a = f b := by cc")
    assert (explanation.hypotheses, explanation.minimal) == (["h"], False)
    assert "perhaps not all are needed" in as_text(explanation)


@pytest.mark.parametrize("fuel", [0, 30, 90, 200])
def test_a_proof_is_found_wherever_the_fuel_runs_out(fuel, monkeypatch):
    monkeypatch.setattr(THOROUGH, "fuel", fuel)
    hypotheses = "(h : x0 = x40) (i : f x3 = x1)"
    document = checked(f"{HEADER}{DETOUR}example {hypotheses} : k (f x0) = k x40 := by cc")
    assert_term_checks(document, document.goals[0], document.explain(document.goals[0]))


def test_a_hypothesis_is_kept_rather_than_an_axiom_taken_on():
    binders = "(u : P a → A) (p q : P a) (h : p = q)"
    explanation = explained(f"{HEADER}example {binders} : u p = u q := by cc")
    assert (explanation.hypotheses, explanation.axioms) == (["h"], [])
    assert not explanation.minimal


def test_unfolding_leaves_no_recursor_in_the_steps(monkeypatch):
    monkeypatch.setattr(THOROUGH, "seconds", 0)
    document = checked(
        "set_option ematch.instances 100\n" + (CASES / "3-ematch.hcc").read_text("utf-8")
    )
    goal = next(goal for goal in document.goals if goal.name == "rev_app_step")
    text = as_text(document.explain(goal))
    assert "app_assoc" in text and "Nat.rec" not in text and "Nat.add" not in text


def sizes(family, size):
    document = checked(write(family, size, "hcc"))
    explanation = document.explain(document.goals[0])
    assert_well_formed(document, explanation)
    assert_term_checks(document, document.goals[0], explanation)
    texts = [as_text(explanation), as_markdown(explanation), explanation.proof]
    return [len(every_step(explanation.steps)), *map(len, texts)]


@pytest.mark.parametrize("family", ["cascade", "dependent"])
def test_size_is_linear(family, monkeypatch):
    monkeypatch.setattr(THOROUGH, "seconds", 0)
    for small, large in zip(sizes(family, 100), sizes(family, 300), strict=True):
        assert large < 4.5 * small  # three times the problem


def test_the_explicit_term_of_a_long_deep_proof_checks(monkeypatch):
    monkeypatch.setattr(THOROUGH, "seconds", 0)
    monkeypatch.setattr("hcongr.explain.source._MAX_READABLE", 0)
    document = checked(write("cascade", 1200, "hcc"))
    explanation = document.explain(document.goals[0])
    assert "@Eq.trans" in explanation.proof and len(every_step(explanation.steps)) > 2000
    assert_term_checks(document, document.goals[0], explanation)


def test_a_condition_that_is_a_hypothesis_is_cited_as_it_is():
    state = hcongr.load("variable (f : Nat → Nat) (a b : Nat) (k : f a = f b)")
    state = state.assume("∀ x y, f x = f y → x = y", "h")
    (step,) = state.explain("a = b", "ematch").steps
    assert [(condition.name, condition.steps) for condition in step.steps] == [("k", [])]
