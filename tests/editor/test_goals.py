"""Lenses, actions, and remarks on hypotheses."""

from pathlib import Path

import pytest

from hcongr import Document
from hcongr.editor.actions import actions
from hcongr.editor.edits import applied
from hcongr.editor.hypotheses import MAX_NOTICES, notices
from hcongr.editor.lenses import summary
from tests.editor.source import CONTEXT, check_spans, opened, unmarked

CASES = Path(__file__).parents[1] / "cases"


def test_lenses():
    document, _ = opened("""\
        example (h : a = b) (k : p) : b = a := by cc
        example : a = a := by cc
        example : a = b := by cc
        example : oops := by cc""")
    document.check()
    assert [summary(goal) for goal in document.goals] == [
        "✓ proved from h",
        "✓ proved without hypotheses",
        "✗ unproved",
        "✗ error",
    ]


def act(source, title):
    """The text after the action, in which the goal must be proved."""
    document, offset = opened(source)
    action = next(action for action in actions(document, offset) if action.title.startswith(title))
    after = document.edit(applied(document.text, action.edits))
    after.check()
    assert after.goals[-1].status == "proved"
    return after.text.removeprefix(CONTEXT)


@pytest.mark.parametrize(
    ("statement", "before", "after"),
    [
        ("(h : a = b) (k : p) : f a = f b", "cc", "cc only [h]"),
        ("(h : a = b) (k : p) : f a = f b", "cc only [h, k]", "cc only [h]"),
        (": p → a = b → b = a", "cc", "cc only [premise_2]"),
        ("(h : a = b) (h : p) : b = a", "cc", "cc only [h✝]"),
        ("(h : ∀ x, f x = x) (k : p) : f a = a", "ematch", "ematch only [h]"),
        (": a = a", "cc", "cc only []"),
    ],
)
def test_narrowing(statement, before, after):
    goal = f"example {statement} := by "
    assert act(f"$0{goal}{before} -- end", "Narrow") == f"{goal}{after} -- end"


@pytest.mark.parametrize(
    "goal",
    [
        "example (h : a = b) : b = a := by cc",
        "example : ∀ x y : A, x = y → f (g x) = f (g y) := by cc",
        "example (B : A → Type) (k : ∀ x, B x) (h : a = b) : k a ≍ k b :=\n  by cc",
        "example (h : f (f (f a)) = a) (k : f (f (f (f (f a)))) = a) : f a = a := by cc",
        "example (h : ∀ x, f x = x) : f (f a) = a := by ematch",
    ],
)
def test_inserting_the_proof_term(goal):
    assert "by " not in act("$0" + goal, "Insert")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("example : f a = f b := by cc", "example (h : a = b) : f a = f b := by cc"),
        (
            "theorem t (h : p) :\n  (f a) = f b := by cc only [h]",
            "theorem t (h : p) (h₁ : a = b) :\n  (f a) = f b := by cc only [h, h₁]",
        ),
        ("example : ∀ x y, f x = f y := by cc", "example : ∀ x y, x = y → f x = f y := by cc"),
    ],
)
def test_adding_a_missing_hypothesis(before, after):
    assert act("$0" + before, "Add") == after


@pytest.mark.parametrize(
    "source",
    [
        "$0#check a",
        "$0example : a = a := rfl",
        "$0example : oops := by cc",
        "$0example : p := sorry",
    ],
)
def test_there_is_no_action(source):
    assert actions(*opened(source)) == []


def test_a_narrow_goal_is_not_narrowed_again():
    found = actions(*opened("$0example (h : a = b) : b = a := by cc only [h]"))
    assert [action.title for action in found] == [
        "Insert the proof term",
        "Write the proof as a calculation",
    ]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("variable (h : a = b) (k : b = c)\nvariable «(l : f a = f c)»", "follows from `h`, `k`"),
        ("variable (h «k» : a = b)", "`k` is redundant"),
        ("variable «(h : a = a)»", "needs no hypothesis"),
        ("axiom n : Nat\naxiom h : n = 1\naxiom «k» : n ≠ 0", "follows from `h`"),
        ("example (h : a = b) «(k : b = a)» : p := by cc", "follows from `h`"),
        ("example : a = b → «b = a» → p := by cc", "follows from `premise_1`"),
        (
            "variable (h : a = b)\nvariable «(k : f a ≠ f b)» (l : a = b)\nvariable (m : ¬p)",
            "with `k`, the hypotheses are contradictory: `False` follows from `h`, `k`",
        ),
        ("example (h : p) «(k : ¬p)» : a = b := by cc", "contradictory"),
    ],
)
def test_a_hypothesis_gets_a_notice(source, message):
    check_spans(lambda document, _: [notice.span for notice in notices(document)], source)
    [notice] = notices(opened(unmarked(source))[0])
    assert message in notice.message
    assert notice.severity == ("hint" if "redundant" in notice.message else "warning")


@pytest.mark.parametrize(
    "source",
    [
        "example (h : a = b) (k : p) : b = a := by cc",
        "example (h : p) (k : ¬p) : False := by cc",
        "example (h : a = b) (k : a ≠ b) : ¬p := by cc",
        "example (h : ∀ x, f x = x) (term : f a = f a) : f a = a := by ematch",
        "example (w : p → A) (h k : p) : w h = w k := by cc",
        "variable (h k : a = b)\nexample : b = a := k.symm",
        "section\nvariable (h : a = b)\nend\nvariable (k : a = b)",
        "variable (h : oops) (k : oops)",
    ],
)
def test_an_ordinary_text_gets_none(source):
    assert notices(opened(source)[0]) == []


@pytest.mark.parametrize("name", ["2-pitfalls.hcc", "3-ematch.hcc", "3-safe-arithmetic.hcc"])
def test_the_cases_get_none(name):
    assert notices(Document((CASES / name).read_text(encoding="utf-8"))) == []


def test_notices_follow_edits():
    document, _ = opened("variable (h : a = b)\nexample (k : b = a) : p := sorry")
    [before] = notices(document)
    [after] = notices(document.edit(document.text.replace("example", "example  ")))
    assert after.span.start == before.span.start + 2
    assert notices(document.edit(document.text.replace("h : a = b", "h : a = c"))) == []


def test_notices_are_limited():
    assert len(notices(opened("variable (h : a = b)\n" * 2 * MAX_NOTICES)[0])) == MAX_NOTICES


@pytest.mark.parametrize("title", ["Narrow", "Insert the proof term"])
@pytest.mark.parametrize("comments", [["/- why -/"], ["-- why\n "], ["/- a\nb -/", "-- c\n "]])
def test_a_rewrite_keeps_the_comments_inside_what_it_replaces(title, comments):
    tactic = f"by cc {' '.join(comments)} only [h, /- spare -/ k]"
    document, offset = opened(f"$0example (h : a = b) (k : a = c) : b = a := {tactic}")
    [action] = [found for found in actions(document, offset) if found.title.startswith(title)]
    after = document.edit(applied(document.text, action.edits))
    after.check()
    assert [goal.status for goal in after.goals] == ["proved"]
    assert all(comment.strip() in after.text for comment in [*comments, "/- spare -/"])
