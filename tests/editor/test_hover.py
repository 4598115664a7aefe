import threading

import pytest

from hcongr import Budget, Cancelled
from hcongr.editor.hover import hover
from tests.editor.source import opened
from tests.server.wire import SLOW

EQUAL, DISTINCT, UNKNOWN = "**Equal**", "**Distinct**", "**Not known to be equal**"


def check(source, opening, *parts):
    shown = hover(*opened(source)).markdown
    assert shown.startswith(opening), shown
    assert all(part in shown for part in parts), shown
    return shown


def check_text(source, expected):
    shown = hover(*opened(source))
    assert (shown and shown.text) == expected


@pytest.mark.parametrize(
    ("source", "verdict"),
    [
        ("example (h : a = b) : f a $0= f b := by cc", EQUAL),
        ("example (h : a = b) : f a $0≍ f b := by cc", EQUAL),
        ("example (h : a = b) : f a =$0= f b := by cc", EQUAL),
        ("example (h : a = b) : $0HEq (f a) (f b) := by cc", EQUAL),
        ("example (h : a = b) : f a $0≠ f b := by cc", EQUAL),
        ("example (h : a = b) : f a $0= f c := by cc", UNKNOWN),
        ("example (h : f a ≠ f b) : a $0= b := by cc", DISTINCT),
        ("example (h : f a ≠ f b) : a $0!= b := by cc", DISTINCT),
        ("example (n : Nat) : n + 1 $0= 0 := by cc", DISTINCT),
        ("example (h : p = q) : q $0↔ p := by cc", EQUAL),
        ("example (h : p) (k : ¬q) : p $0<-> q := by cc", DISTINCT),
        ("example (h : p → q) (k : q → p) : p $0↔ q := by cc", EQUAL),
        ("example : p $0↔ q := by cc", UNKNOWN),
        ("example (n : Nat) : n $0≍ true := by cc", UNKNOWN),
        ("example : ∀ x y : A, x = y → f x $0= f y := by cc", EQUAL),
        ("example : ∀ x y : A, x $0= y → f x = f y := by cc", UNKNOWN),
        ("example (h : a = b) (k : b $0= a) : True := by cc", EQUAL),
        ("example (k : b $0= a) (h : a = b) : True := by cc", UNKNOWN),
        ("example (h : a = b) : p ∧ (g a $0= g b) := by cc", EQUAL),
        ("variable (h : a = b) (k : f a $0= f b)", EQUAL),
        ("variable (h : a = b)\naxiom k : f a $0= f b", EQUAL),
        ("variable (h : a = b)\n#check f a $0= f b", EQUAL),
        ("variable (h : a = b)\ndef d : Prop := f a $0= f b", EQUAL),
        ("section\nvariable (h : a = b)\nend\nexample : a $0= b := by cc", UNKNOWN),
        ("example (h : ∀ x, f x = x) : f a $0= a := by ematch", EQUAL),
        ("example (h : ∀ x, f x = x) : f a $0= a := h a", EQUAL),
        ("example (h : ∀ x, f x ≠ x) : f a $0≠ a := by ematch", DISTINCT),
        ("example (h : ∀ x, f x = x) : f a $0= a := by cc", UNKNOWN),
        ("example : a $0= b := sorry", UNKNOWN),
    ],
)
def test_a_relation_gets_the_verdict_of_its_position(source, verdict):
    check(source, verdict)
    document, offset = opened(source)
    document.check()
    first, again = hover(document, offset), hover(document, offset)
    assert first.markdown.startswith(verdict) and again == first


@pytest.mark.parametrize(
    "source",
    [
        "example (h : a = b) : f a $0= f b",
        "example (h : a = b) : f a $0= f b := by",
        "example (h : a = b) : f a $0= f b := oops",
        "example (h : a = b) (k : f a $0= f b) (l : a =",
        "example (x : oops) (h : a = b) : f a $0= f b := by cc",
        "variable (x : oops) (h : a = b) (k : f a $0= f b)",
        "axiom t : True\ntheorem t (h : a = b) : f a $0= f b := by cc",
    ],
)
def test_a_fault_elsewhere_in_the_command_does_not_hide_the_verdict(source):
    check(source, EQUAL)


def test_it_says_why():
    source = "example (h : a = b) (k : b = c) (l : p) : f a $0= f c := by cc"
    shown = check(source, "**Equal**, from `h`, `k`.", "`f a = f c` by congruence", "`b = c`")
    assert "`l`" not in shown


def test_it_says_what_is_missing():
    check("example : f a $0= f b := by cc", UNKNOWN, "`a = b`")


def test_it_says_that_a_hypothesis_is_new():
    check("variable (h : a $0= b)", UNKNOWN, "This hypothesis is new")


def test_it_says_when_the_hypotheses_are_contradictory():
    check("example (h : p) (k : ¬p) : a $0= b := by cc", EQUAL, "contradictory", "`k`")
    check("example (h : p) (k : ¬p) : $0a = b := by cc", "```", "contradictory")


def test_a_term_shows_its_type_and_its_equals():
    check_text("example (h : a = f b) (k : c = a) : $0c = b := by cc", "c : A\n\nEqual to: a, f b")
    check_text("example : $0c = b := by cc", "c : A")
    check_text("example ($0h : a = b) : True := by cc", "h : a = b")
    check_text("example (n : Nat) (h : n = 2) : n $0+ 1 = 3 := by cc", "n + 1 : Nat\n\nEqual to: 3")


def test_the_head_and_the_brackets_of_an_application_stand_for_it():
    equals = "f a : A\n\nEqual to: f b"
    check_text("example (h : a = b) : g $0(f a) = f b := by cc", equals)
    check_text("example (h : a = b) : g ($0f a) = f b := by cc", "f : A → A\n\n" + equals)


def test_a_field_and_its_subject_are_told_apart():
    check_text("example (h : a = b) : b = a := $0h.symm", "h : a = b\n\nEq.symm h : b = a")
    assert "Eq.symm : ∀" in hover(*opened("example (h : a = b) : b = a := h.s$0ymm")).text


@pytest.mark.parametrize("source", ["-- a $0= b", "#check $0oops", "#check a  $0  ", "$0"])
def test_there_is_nothing_to_say(source):
    check_text(source, None)


def test_a_notation_stays_text():
    source = """\
        axiom op : Nat → Nat → Nat
        infixl:65 " `**<b> " => op
        example (n m : Nat) (h : n = m `**<b> m) : $0n = n := by cc"""
    check(source, "```hcongr", "``m `**<b> m``")


def test_it_does_not_wait_for_a_slow_goal_further_down():
    document, offset = opened("example (h : a = b) : b $0= a := by cc\n" + SLOW)
    budget, is_in_slow_goal = Budget(), threading.Event()

    def progress(done, _total):
        if document.text.startswith("theorem slow", done):
            is_in_slow_goal.set()

    def check_all():
        with pytest.raises(Cancelled):
            document.check(progress, budget=budget)

    checker = threading.Thread(target=check_all)
    checker.start()
    try:
        assert is_in_slow_goal.wait(60)
        assert hover(document, offset).markdown.startswith(EQUAL)
        assert hover(document, document.text.rindex("= y")).markdown.startswith(UNKNOWN)
        assert not document.is_checked
    finally:
        budget.cancel()
        checker.join()


@pytest.mark.parametrize("start", ["theorem $0long", "$0example"])
def test_a_goals_name_shows_its_whole_statement_and_what_was_inferred(start):
    statement = " ∧ ".join(f"n + {k} = {k}" for k in range(60))
    text = hover(*opened(f"{start} (n : Nat) : {statement} := sorry")).text
    assert statement in text and "…" not in text
    assert "instAddNat" in text.partition("In full:")[2]
