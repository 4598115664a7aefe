"""Each limit stops the search, says so, and can be raised as it says."""

import re

import pytest

import hcongr
from benchmarks import searches
from hcongr.hosts.heartbeats import Heartbeats
from tests.search.goals import ROOT, check

LEMMAS = """
variable (A : Type) (f g : A → A) (P Q : A → Prop) (a b : A) (p : P a)
variable (step : ∀ x, P x → P (f x)) (idle : ∀ x, Q (g x))
"""
FOUR_STEPS = "P (f (f (f (f a))))"


def raised(message):
    return re.search("`(set_option [^`]*)`", message)[1] + "\n"


@pytest.mark.parametrize("option", ["ematch.rounds", "ematch.generation", "ematch.instances"])
def test_a_loop_names_its_limit_and_its_lemma(option):
    source = f"{LEMMAS}set_option {option} 7\nexample : P b := by ematch"
    (goal,) = check(source)
    assert goal.status == "limit"
    assert f"`{option}` = 7; raise it with `set_option {option} 14`" in goal.message
    assert "Fired most: `step` (" in goal.message


@pytest.mark.parametrize("option", ["ematch.rounds", "ematch.instances"])
def test_the_advice_gets_past_the_limit(option):
    setting, statuses = f"set_option {option} 0\n", []
    while "proved" not in statuses and len(statuses) < 6:
        (goal,) = check(f"{LEMMAS}{setting}example : {FOUR_STEPS} := by ematch")
        statuses.append(goal.status)
        setting = raised(goal.message) if goal.message else ""
    assert statuses[0] == "limit" and set(statuses) == {"limit", "proved"}


def test_time_can_be_limited_for_one_request():
    state = hcongr.load(LEMMAS)
    stopped = state.explain(FOUR_STEPS, "ematch", options={"ematch.timeMs": 0})
    assert stopped.status == "limit" and "`ematch.timeMs` = 0" in stopped.message
    assert state.explain(FOUR_STEPS, "ematch").status == "proved"


def test_a_search_that_finishes_is_unproved():
    (goal,) = check(f"{LEMMAS}example : Q b := by ematch only [idle]")
    assert goal.status == "unproved"


def test_instances_do_not_outlive_their_goal():
    state = hcongr.load(f"{LEMMAS}example : {FOUR_STEPS} := by ematch")
    assert state.goals[0].status == "proved"
    assert state.query("P (f a)", "True") == "unknown"


def test_unfolding_has_a_budget():
    source = """def twice (k : Nat → Nat) (n : Nat) : Nat := k (k n)
set_option cc.unfold {}
example (k : Nat → Nat) (n : Nat) (h : k n = n) : twice k (twice k (twice k n)) = n := by cc"""
    (stopped,), (proved,) = check(source.format(0)), check(source.format(10))
    assert stopped.status == "limit" and raised(stopped.message) == "set_option cc.unfold 1\n"
    assert proved.status == "proved"


def test_a_lemma_without_a_pattern_is_reported():
    document = hcongr.Document("axiom A : Type\n@[ematch] axiom all (x y : A) : x = y")
    document.check()
    (diagnostic,) = document.diagnostics
    assert diagnostic.severity == "warning" and "`all` has no pattern" in diagnostic.message


def test_a_generous_clock_does_not_lift_the_limits_of_a_hint():
    text = (ROOT / "tests" / "cases" / "3-ematch.hcc").read_text(encoding="utf-8")

    def statuses(text):
        return [goal.status for goal in check(text)]

    assert statuses(f"set_option ematch.timeMs 600000\n{text}") == statuses(text)


def test_a_search_that_is_undone_late_leaves_nothing_to_the_next_goal():
    *context, large = searches.write("reverse", 110, "hcc").splitlines()
    same = large.replace("goal", "same").replace("by ematch", "by cc")
    document = hcongr.Document("\n".join([*context, large, "set_option ematch.instances 1", same]))
    document.script.defers_undoing = True
    document.check()
    assert [goal.status for goal in document.goals] == ["proved", "unproved"]


def test_a_question_does_not_pay_for_the_search_before_it():
    state = hcongr.load(searches.write("reverse", 110, "hcc"))
    assert state.query("x0", "x0", budget=Heartbeats(10, None)) == "equal"
    document = hcongr.Document(searches.write("reverse", 110, "hcc"))
    document.check()
    assert document.state_at().query("x0", "x0", budget=Heartbeats(10, None)) == "equal"


def wide_congruence(arity):
    left, right = (" ".join(f"{x}{i}" for i in range(arity - 1)) for x in "ab")
    equations = " ".join(f"(h{i} : a{i} ≍ b{i})" for i in range(arity - 1))
    return (
        f"example (V : Nat → Type) (f : (n : Nat) → {'V n → ' * (arity - 1)}Nat) (m n : Nat)"
        f" ({left} : V m) ({right} : V n) (e : m = n) {equations} :"
        f" f m {left} = f n {right} := by cc"
    )


def test_a_wide_congruence_takes_quadratic_work():
    document = hcongr.Document(wide_congruence(80))
    document.check(budget=Heartbeats(4_000, None))
    assert [(goal.status, list(goal.axioms)) for goal in document.goals] == [
        ("proved", ["eq_of_heq"])
    ]
