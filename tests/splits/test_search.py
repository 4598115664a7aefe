"""The search itself: learning, limits, the open branch, and stopping."""

import random

import pytest

import hcongr
from hcongr.kernel.meter import meter
from tests.api.test_stopping import StopAt
from tests.search.goals import check

EITHER = """
variable (A : Type) (f : A → A) (a b c d : A) (p q r : Prop) (P : A → Prop) (R : A → A → Prop)
variable (h : a = b ∨ a = c) (idle : p ∨ q) (k : f b = d) (l : f c = d)
"""


def problem(names, sort, facts, goal, splits):
    random.Random(0).shuffle(facts)
    lines = ["axiom A : Type", "axiom f : A → A", *[f"axiom {name} : {sort}" for name in names]]
    lines += [f"axiom h{i} : {fact}" for i, fact in enumerate(facts)]
    lines += [f"set_option grind.splits {splits}", f"theorem goal : {goal} := by grind"]
    return check("\n".join(lines))[0]


def links(n, link, goal, splits, sort="A"):
    """A chain from `x0` to `xn`. In a link, `x` leads to `w` by way of `y` or `z`."""
    names = [f"{letter}{i}" for letter in "xyz" for i in range(n + 1)]
    facts = [
        fact.format(x=f"x{i}", y=f"y{i}", z=f"z{i}", w=f"x{i + 1}")
        for i in range(n)
        for fact in link
    ]
    return problem(names, sort, facts, goal, splits)


@pytest.mark.parametrize(
    "link",
    [
        ["({x} = {y} ∧ {y} = {w}) ∨ ({x} = {z} ∧ {z} = {w})"],
        ["(({x} = {y} ∧ {y} = {w}) ∨ {w} = {x}) ∨ ({x} = {z} ∧ {z} = {w})"],
        ["{x} = {y} ∨ {x} = {z}", "{x} = {y} → {y} = {w}", "{x} = {z} → {z} = {w}"],
    ],
)
def test_diamonds_are_bridged_by_lemmas_and_not_searched(link):
    goal = links(40, link, "f x0 = f x40", splits=3)
    assert (goal.status, goal.axioms, len(goal.hypotheses)) == ("proved", [], 40 * len(link))


def test_a_missing_diamond_is_no_limit():
    link = ["({x} = {y} ∧ {y} = {w}) ∨ ({x} = {z} ∧ {z} = {w})"]
    assert links(20, link, "x0 = y20", splits=3).status == "unproved"


def test_diamonds_that_only_a_refutation_can_split():
    link = ["f {y} = {z} → {x} = {y} ∧ {y} = {w}", "f {y} ≠ {z} → {x} = {z} ∧ {z} = {w}"]
    goal = links(40, link, "¬ ¬ x0 = x40", splits=3)
    assert (goal.status, goal.axioms) == ("proved", [])


def test_a_long_chain_of_implications():
    link = ["{x} → {y} ∨ {z}", "{y} → {w}", "{z} → {w}"]
    goal = links(60, link, "x0 → x60", splits=250, sort="Prop")
    assert (goal.status, goal.axioms) == ("proved", [])


def test_backjumping_passes_over_decoys():
    names = [*"abcd", *[f"x{i}" for i in range(200)]]
    needed = ["a = b ∨ a = c", "f b = d ∨ b = c", "f c = d ∨ f a = d"]
    decoys = [f"x{i} = {'abcd'[i % 4]} ∨ x{i} = f x{i * 7 % 200}" for i in range(200)]
    goal = problem(names, "A", needed + decoys, "f a = d", splits=15)
    assert (goal.status, len(goal.hypotheses)) == ("proved", 3)


def pigeons(splits):
    names = [f"p{i}_{j}" for i in range(5) for j in range(4)]
    facts = [" ∨ ".join(f"p{i}_{j}" for j in range(4)) for i in range(5)]
    facts += [f"¬ (p{i}_{j} ∧ p{k}_{j})" for j in range(4) for i in range(5) for k in range(i)]
    return problem(names, "Prop", facts, "False", splits)


def test_the_limit_on_splits():
    assert pigeons(1000).status == "proved"
    goal = pigeons(5)
    assert goal.status == "limit"
    assert "raise it with `set_option grind.splits 10`" in goal.message


def test_a_limit_is_not_escaped_by_excluded_middle():
    found = hcongr.load(EITHER).explain("f a = d", "grind", options={"grind.splits": 0})
    assert found.status == "limit"


def test_the_limit_on_witnesses():
    state = hcongr.load(f"{EITHER}variable (next : ∀ x, P x → ∃ y, R x y ∧ P y) (pa : P a)")
    goal = "∃ x y z, R a x ∧ R x y ∧ R y z"
    assert state.explain(goal, "grind", options={"grind.depth": 3}).status == "proved"
    stopped = state.explain(goal, "grind", options={"grind.depth": 2})
    assert (stopped.status, "`grind.depth` = 2" in stopped.message) == ("limit", True)


def test_excluded_middle_can_be_forbidden():
    goals = check(
        f"{EITHER}set_option grind.classical false\n"
        "example : r ∨ ¬ r := by grind\nexample : ¬ ¬ (r ∨ ¬ r) := by grind\n"
        "example : r := by grind"
    )
    assert [goal.status for goal in goals] == ["unproved", "proved", "unproved"]
    assert ["grind.classical" in goal.message for goal in goals] == [True, False, False]


def test_only_the_splits_that_matter_are_cited():
    found = hcongr.load(EITHER).explain("f a = d", "grind")
    assert (found.hypotheses, found.minimal, found.axioms) == (["h", "k", "l"], True, [])


def test_cc_and_ematch_do_not_split():
    state = hcongr.load(EITHER)
    assert [state.explain("f a = d", t).status for t in ("cc", "ematch")] == ["unproved"] * 2
    assert state.query("f a", "d") == "unknown"


@pytest.mark.parametrize(
    ("goal", "branch"),
    [
        ("a = b", "with `a = c`, `a ≠ b` and `p`,"),
        ("p ∨ r", "with `q`, `¬p` and `a = b`,"),
    ],
)
def test_the_open_branch_starts_with_what_the_goal_speaks_of(goal, branch):
    assert branch in hcongr.load(EITHER).explain(goal, "grind").hints[0]


def test_the_open_branch_of_two_functions_is_at_a_point():
    state = hcongr.load("variable (A : Type) [DecidableEq A] (f : A → A) (a b : A)")
    assert (
        "with `x = a`,"
        in state.explain("(fun x => if x = a then b else f x) = f", "grind").hints[0]
    )


@pytest.mark.parametrize(
    "goal",
    [
        "f a = d",
        "a = c",
        "(∃ x, P x ∧ x = a) → P b ∨ P c",
        "¬ ¬ r → r",
        "∀ g : Bool → A, g true = f a → g false = d → g = fun _ => d",
    ],
)
def test_a_stopped_search_leaves_nothing_behind(goal, monkeypatch):
    def work(state, budget=None):
        found = state.declare(f"theorem t : {goal} := by grind", budget=budget).goals[0]
        return found.status, found.hypotheses, found.axioms, found.message

    def answers(state):
        return [state.query("a", "b"), state.query("a", "c"), state.query("f b", "f c")]

    state, expected = hcongr.load(EITHER), work(hcongr.load(EITHER))
    monkeypatch.setattr(meter, "period", 1)
    point = 0
    while True:
        try:
            result = work(state, StopAt(point))
            break
        except hcongr.Cancelled:
            assert answers(state) == ["unknown", "unknown", "equal"], point
            point += 1 + point // 25
    assert point > 100
    assert result == expected


def test_a_goal_may_have_many_subgoals():
    parts = " ∧ ".join(f"(∀ x : Nat, x = {i} → g x = g {i})" for i in range(30))
    source = (
        f"def All (g : Nat → Nat) : Prop := {parts}\nexample (g : Nat → Nat) : All g := by grind"
    )
    assert check(source)[0].status == "proved"


@pytest.mark.parametrize(
    ("instance", "goal", "is_constructive"),
    [
        ("", "a = b ∨ a ≠ b", False),
        ("[DecidableEq A]", "a = b ∨ a ≠ b", True),
        ("", "P a ∨ ¬ P a", False),
        ("[DecidablePred P]", "P a ∨ ¬ P a", True),
        ("", "s = t ∨ s ≠ t", True),
    ],
)
def test_a_split_on_a_variable_is_constructive_only_by_an_instance(instance, goal, is_constructive):
    binders = f"(A : Type) (P : A → Prop) (a b : A) (s t : List Bool) {instance}"
    (found,) = check(f"example {binders} : {goal} := by grind")
    assert (found.status, "Classical.em" not in found.axioms) == ("proved", is_constructive)
