"""The classes, the drawing, and users' text in both Markdown and DOT."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

import hcongr
from benchmarks.workloads import write
from hcongr.explain import markdown
from hcongr.explain.render import as_markdown, steps_as_markdown
from tests.explain.support import checked, explained

HEADER = "variable (A : Type) (f : A → A) (g : A → A → A) (a b c : A) (p : Prop)\n"
needs_graphviz = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")


def test_classes_hold_the_terms_that_were_written():
    state = hcongr.load(f"{HEADER}variable (h : a = b) (k : g a c = f a) (n : f b ≠ c) (i : p)")
    found = state.classes()
    assert found.classes == [
        ["a", "b"],
        ["g a c", "f a", "f b"],
        ["False", "f b = c"],
        ["True", "p"],
    ]
    assert found.hypotheses == ["h", "k", "n", "i"]
    assert found.statements == ["a = b", "g a c = f a", "f b ≠ c", "p"]
    assert found.consistent
    assert not state.assume("f a = c").classes().consistent


def test_classes_leave_out_what_unfolding_made():
    state = hcongr.load("variable (n m : Nat) (h : n + 1 = m) (h : m = n + m)")
    assert state.classes().classes == [["n + 1", "m", "n + m"]]
    assert state.classes().hypotheses == ["h✝", "h"]


def drawing(source):
    document = checked(source)
    return document.draw(document.goals[-1])


def test_the_drawing_marks_the_path_and_greys_the_rest():
    text = drawing(f"{HEADER}example (h : a = b) (k : b = c) : f a = f b := by cc")
    edges = dict(re.findall(r'-- n\d+ \[label=" (.*?) ", (.*)\]', text))
    assert [name for name in edges if "penwidth" in edges[name]] == ["congruence", "h"]
    assert "k" in edges and text.count("subgraph cluster") == 2


def test_the_drawing_of_a_failure_marks_the_gap():
    assert 'label=" ? "' in drawing(f"{HEADER}example (h : a = b) : f a = f c := by cc")


def test_the_drawing_of_a_large_proof_is_bounded_and_says_so(monkeypatch):
    monkeypatch.setattr("hcongr.explain.settings.DRAWING.seconds", 0)
    text = drawing(write("chain", 600, "hcc"))
    assert "the first 200 of 601 steps" in text and text.count("\n") < 500


HOSTILE = ["<b>", "\\\\", "&&;", "`", "``", "|>", "*_*", "](", "<!--", "$$", '\\"']


def with_notation(symbol, rhs):
    return (
        f'axiom A : Type\naxiom op : A → A → A\ninfixl:70 " {symbol} " => op\n'
        f"example (a b __c__ : A) (_h_ : a = b) : op a __c__ = op b {rhs} := by cc"
    )


def declarable():
    documents = [(symbol, hcongr.Document(with_notation(symbol, "a"))) for symbol in HOSTILE]
    for symbol, document in documents:
        document.check()
        if all(diagnostic.about_goal for diagnostic in document.diagnostics):
            yield symbol


def outside_code(text):
    """Markdown without its code spans, and without what is escaped."""
    return re.sub(r"\\.|(`+)(?!`).+?(?<!`)\1(?!`)", "", text)


@pytest.mark.parametrize("rhs", ["__c__", "a"])
def test_notations_stay_text_in_markdown(rhs):
    symbols = list(declarable())
    assert len(symbols) >= 4
    for symbol in symbols:
        text = as_markdown(explained(with_notation(symbol, rhs)))
        assert not set(outside_code(text).replace("**", "", 2)) & set("<>[]*_`&|$"), text


@pytest.mark.parametrize("text", [*HOSTILE, "a`", "`a` `b`", "`a``b`", "x\n# y", "![i](u)"])
def test_the_helpers_leave_no_markup(text):
    for written in (markdown.escape(text), markdown.code(text), markdown.prose(f"`{text}` {text}")):
        assert not set(outside_code(written)) & set("<>[]*_`&|$#!\n"), written


def test_a_limit_on_steps_says_how_many_are_left():
    steps = explained(write("chain", 10, "hcc")).steps
    assert steps_as_markdown(steps, 4).count("- `") == 4
    assert steps_as_markdown(steps, 4).endswith("… and 7 more steps")


@needs_graphviz
def test_graphviz_shows_notations_as_they_are():
    for symbol in declarable():
        source = with_notation(symbol, "__c__")
        svg = subprocess.run(
            ["dot", "-Tsvg"], input=drawing(source).encode(), capture_output=True, check=True
        )
        texts = [
            e.text for e in ElementTree.fromstring(svg.stdout).iter() if e.tag.endswith("text")
        ]
        assert explained(source).steps[0].lhs in texts


def test_members_and_goals_read_back():
    state = hcongr.load("variable (len : ∀ {T : Type}, List T → Nat) (n : Nat) (s : List Nat)")
    state = state.assume("len ([] : List Bool) = n").assume("len ([] : List Nat) = 0")
    found = state.assume("s = []").classes()
    assert ["[]", "s"] in found.classes
    assert {state.assume("s = []").query(*members[:2]) for members in found.classes} == {"equal"}
    assert state.explain(state.explain("(none : Option Nat) = none").goal).status == "proved"


def test_a_named_instance_is_a_hypothesis():
    state = hcongr.load("variable (a b : Nat) [h : a = b] [Subsingleton Bool]")
    assert (state.classes().classes, state.classes().hypotheses) == ([["a", "b"]], ["h"])
    assert state.explain("b = a").hypotheses == ["h"]
    goals = state.declare(
        "example : b = a := by cc only [h]\nexample : b = a := by cc only []"
    ).goals
    assert [goal.status for goal in goals] == ["proved", "unproved"]
    found = state.explain("∀ (T : Type) (x y : T) [one : Subsingleton T], x = y")
    assert (found.hypotheses, found.minimal) == (["one"], True)
