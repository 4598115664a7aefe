"""Case splits as a tree, and the top of a long proof."""

import random

import pytest

from benchmarks.workloads import write
from hcongr.checking.inspection import explain_goal
from hcongr.explain.render import as_markdown, as_text
from hcongr.explain.settings import BRIEF
from tests.explain import generator
from tests.explain.support import (
    assert_calc_checks,
    assert_well_formed,
    checked,
    every_step,
    explained,
    only,
)

HEADER = "variable (A : Type) (f : A → A) (P : A → Prop) (a b c d : A) (p q : Prop)\n"
EITHER = f"""{HEADER}example (idle : p ∨ q) (h : a = b ∨ a = c) (k : f b = d) (l : f c = d) :
    f a = d := by grind"""


def test_only_the_splits_that_the_proof_needs_are_shown():
    assert as_text(explained(EITHER)).splitlines()[1:-2] == [
        "Proved from h, k, l.",
        "",
        "  f a = d             by cases on a = b ∨ a = c",
        "    · a = b ∨ a = c   by hypothesis h",
        "    · case a = b",
        "      · f a",
        "          = f b       by congruence",
        "            · a = b   by assumption",
        "          = d         by hypothesis k",
        "    · case a = c",
        "      · f a",
        "          = f c       by congruence",
        "            · a = c   by assumption",
        "          = d         by hypothesis l",
    ]


def test_a_case_is_a_step_that_holds_its_branch():
    (split,) = explained(EITHER).steps
    assert split.kind == "cases"
    cases = [(step.lhs, step.steps[-1].name) for step in split.steps if step.kind == "case"]
    assert cases == [("a = b", "k"), ("a = c", "l")]


def test_the_picture_joins_nothing_that_holds_only_in_one_case():
    document = checked(EITHER)
    picture = document.draw(document.goals[0])
    assert "cases on a = b ∨ a = c" in picture and "assumption" not in picture


def test_a_witness_is_named():
    goal = "example (h : ∃ x, P x ∧ ¬ P (f x)) (k : ∀ x, f x = x) : False := by grind"
    assert "  - case `P x ∧ ¬P (f x)` for some `x`" in as_markdown(explained(HEADER + goal))


def test_excluded_middle_is_said_where_it_is_used():
    (step,) = explained(f"{HEADER}example (h : ¬ ¬ p) : p := by grind").steps
    assert (step.kind, step.reason) == ("refutation", "refuting, classically, ¬p")


def diamond(size):
    variables = " ".join(f"{v}{i}" for v in "xyz" for i in range(size + 1))
    links = [
        f"variable (h{i} : (x{i} = y{i} ∧ y{i} = x{i + 1}) ∨ (x{i} = z{i} ∧ z{i} = x{i + 1}))"
        for i in range(size)
    ]
    lines = [f"variable (A : Type) ({variables} : A)", *links]
    return "\n".join([*lines, f"example : x0 = x{size} := by grind"])


def test_learned_lemmas_keep_a_tree_of_many_splits_small():
    document = checked(diamond(16))
    explanation = document.explain(document.goals[0], calc=True)
    assert_well_formed(document, explanation)
    assert_calc_checks(document, document.goals[0], explanation)
    assert len(every_step(explanation.steps)) < 1_000  # there are 65,536 branches


@pytest.mark.parametrize("tactic", ["ematch", "grind"])
def test_the_hypotheses_of_a_check_replay(tactic):
    proved = 0
    for seed in range(20, 25):
        document = checked(generator.quantified_source(random.Random(seed), tactic, goals=4))
        for goal in document.goals:
            if goal.status == "proved":
                proved += 1
                assert only(document, goal, goal.hypotheses).status == "proved"
    assert proved >= 3


@pytest.mark.parametrize(
    "source",
    [write("chain", 600, "hcc"), write("cascade", 400, "hcc"), diamond(60)],
    ids=["chain", "cascade", "diamond"],
)
def test_a_brief_explanation_of_a_long_proof_is_its_top(source):
    document = checked(source)
    goal = document.goals[0]
    brief = document.inspect(None, lambda e: explain_goal(e, document._locator, goal, BRIEF))
    steps = every_step(brief.steps)
    assert_well_formed(document, brief)
    assert len(steps) < 4 * BRIEF.most_steps and "omitted" in {step.kind for step in steps}
    assert brief.hypotheses == goal.hypotheses
