"""No verdict rests on `sorry`, and an equality that does says so wherever it is shown."""

import pytest

import hcongr
from hcongr.editor.hover import hover

UNDEFINED = "def y : Nat := sorry\ndef z : Nat := sorry\nvariable (a b : Nat)\n"
COLLAPSED = "@[instance] theorem small : Subsingleton Nat := sorry\nvariable (a b : Nat)\n"


@pytest.mark.parametrize(
    ("source", "lhs", "rhs", "verdict"),
    [
        (UNDEFINED, "y", "z", "unknown"),
        (UNDEFINED, "y + 1", "0", "unknown"),
        (UNDEFINED + "variable (h : a = y) (k : b = z)", "a", "b", "unknown"),
        (UNDEFINED + "variable (h : a = y) (k : b = a)", "a", "b", "equal"),
        (UNDEFINED + "variable (h : a = y) (k : b = a + 1)", "a", "b", "distinct"),
        (COLLAPSED, "a", "b", "unknown"),
        (COLLAPSED, "0", "1", "distinct"),
        (COLLAPSED + "variable (h : b = a)", "a", "b", "equal"),
    ],
)
def test_a_query_agrees_with_its_explanation(source, lhs, rhs, verdict):
    state = hcongr.load(source)
    assert state.compare(lhs, rhs) == (verdict, True)
    assert (state.explain(f"{lhs} = {rhs}").status == "proved") == (verdict == "equal")


def test_a_contradiction_that_rests_on_sorry_is_none():
    state = hcongr.load(COLLAPSED + "variable (h : a ≠ b)")
    assert state.consistent and state.classes().consistent
    assert not state.assume("a = b").consistent


def test_classes_name_what_they_rest_on():
    classes = hcongr.load(COLLAPSED + "variable (P : Nat → Prop) (h : P a) (k : P b)").classes()
    assert ["a", "b"] in classes.classes
    assert classes.admitted == ["small"] and "`small`" in classes.caveat
    honest = hcongr.load(UNDEFINED + "variable (h : a = b)").classes()
    assert (honest.admitted, honest.caveat) == ([], "")


@pytest.mark.parametrize(
    ("source", "goal", "name"), [(UNDEFINED, "y = z", "`y`"), (COLLAPSED, "a = b", "`small`")]
)
def test_hovers_name_what_an_equality_rests_on(source, goal, name):
    document = hcongr.Document(f"{source}example : {goal} := by cc")
    start = document.text.rindex(goal)
    on_term, on_relation = hover(document, start).text, hover(document, start + 2).text
    assert "Equal to:" in on_term and name in on_term and "`sorry`" in on_term
    assert on_relation.startswith("Not known to be equal") and name in on_relation
