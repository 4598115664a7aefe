"""A failure names its case or its step, and an editor shows what holds there."""

from hcongr import Document
from hcongr.editor.edits import applied
from hcongr.editor.hover import hover
from hcongr.editor.hypotheses import contradictions
from hcongr.editor.rename import rename
from tests.definitions.checking import checked

OPEN_CASE = """\
theorem t (f : Nat → Nat) (xs : List Nat) (k : xs ≠ [0]) : xs.map f = xs := by
  induction xs <;> cc"""
CASE = """\
head : Nat
xs : List Nat
ih : xs ≠ [0] → List.map f xs = xs
k : head :: xs ≠ [0]
⊢ List.map f (head :: xs) = head :: xs"""
STEPS = """\
theorem t (f : Nat → Nat) (a b c : Nat) (h : a = b) : f a = f c :=
  calc f a = f b := by cc
    _ = f c := by cc"""


def test_the_open_case_is_named_with_its_hypotheses():
    document = checked(OPEN_CASE)
    heading, *lines = document.goals[0].message.splitlines()
    assert heading == "in case `cons`: `cc` could not prove this goal"
    assert "\n".join(line.strip() for line in lines[:5]) == CASE
    assert document.explain(document.goals[0]).message.startswith(heading)


def test_the_open_step_is_named_and_marked():
    document = checked(STEPS)
    [remark] = document.diagnostics
    assert remark.about_goal and remark.span.start == document.text.rindex("by cc")
    assert remark.message.startswith("in step 2 of the `calc`: `cc` could not prove this goal")
    assert "`b = c`" in remark.message


def test_the_state_at_the_tactic_is_that_of_the_open_case():
    document = Document(OPEN_CASE, editable=True)
    assert document.state_at(len(OPEN_CASE)).classes().hypotheses == ["ih", "k"]
    assert document.state_at(OPEN_CASE.index("xs.map")).classes().hypotheses == ["k"]


def test_a_hover_on_the_tactic_shows_each_case():
    for word in ("induction", "cc"):
        shown = hover(Document(OPEN_CASE, editable=True), OPEN_CASE.index(word)).text
        assert "In case `nil`: proved" in shown and f"In case `cons`: unproved\n\n{CASE}" in shown


def test_a_proof_by_cases_is_explained_case_by_case():
    document = checked("theorem t (xs : List α) : xs.map id = xs := by induction xs <;> cc")
    [whole] = document.explain(document.goals[0]).steps
    assert [step.reason for step in whole.steps] == ["cc, in case nil", "cc, in case cons"]
    assert "ih" in repr(whole.steps[1].steps)


def test_a_contradiction_that_only_the_search_finds_is_warned_of():
    text = "example (a b : Nat) (h : a = 0) (k : a = 1) : b = 2 := by cc only [h, k]"
    assert len(contradictions(checked(text))) == 1


def renamed(text, old, new):
    return applied(text, rename(Document(text, editable=True), text.index(old), new))


def test_renaming_reaches_patterns_calls_and_cases():
    text = """\
inductive Tree | leaf | fork (l r : Tree)
def count : Tree → Nat
  | .leaf => 1
  | .fork left right => count left + count right
theorem t (tree : Tree) (given : tree = .leaf) : count tree = 1 := by
  cases tree <;> cc [given, count]
"""
    for old in ("fork", "count", "left", "tree", "given"):
        assert renamed(text, old, "fresh") == text.replace(old, "fresh")


def test_an_edit_to_a_definition_reaches_the_cases():
    text = "def f : Nat → Nat | 0 => 0 | n + 1 => f n\n"
    text += "example (n) : f n = 0 := by induction n <;> cc"
    document = Document(text, editable=True)
    document.check()
    edited = document.edit(text.replace("0 => 0", "0 => 1"))
    edited.check()
    assert [d.goals[0].status for d in (document, edited)] == ["proved", "unproved"]
