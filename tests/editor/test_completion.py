import pytest

from hcongr.editor.abbreviations import ABBREVIATIONS
from hcongr.editor.completion import MAX_ITEMS, completions
from tests.editor.source import opened


def labels(source):
    return [item.label for item in completions(*opened(source)).items]


@pytest.mark.parametrize(
    ("source", "offered", "withheld"),
    [
        ("example (hab : a = b) : b = a := ha$0", "hab", "f"),
        ("example (left : A) : f $0", "left a Nat fun", "theorem"),
        ("example (left : A) (h : le$0", "left", "h"),
        ("example : ∀ inner : A, f (in$0", "inner", ""),
        ("example : (∀ inner : A, p) ∧ $0", "p", "inner"),
        ("example : (∀ inner : A, p) ∧ in$0 := by cc", "", "inner"),
        ("example (x : A) : x = $0 := by cc\naxiom later : A", "x", "later"),
        ("section\nvariable (gone : A)\nend\n#check go$0", "", "gone"),
        ("inductive T | one | two\n#check T.$0", "T.one T.two T.rec", "a True.intro"),
        ("example (h : a = b) : b = a := h.sy$0", "h.symm", "h.trans"),
        ("example (h : a = b) : b = a := by $0", "cc ematch", "h"),
        ("example (h : a = b) : b = a := by cc $0", "only", "h"),
        ("example (h : a = b) : b = a := by cc only [$0", "h", "a fun"),
        ("example : ∀ (k : a = b), b = a := by cc only [$0]", "k", "a"),
        ("example : a = a := by cc\nthe$0", "theorem", "only"),
        ("the$0", "theorem", ""),
        ("#ch$0", "#check", ""),
        ("set_option em$0", "ematch.rounds", "cc.unfold"),
        ("example : p \\t$0", "\\to \\tau", "\\and"),
        ("example : p /\\q$0", "q", "\\to"),
    ],
)
def test_what_is_offered(source, offered, withheld):
    found = labels(source)
    assert set(offered.split()) <= set(found) and not set(withheld.split()) & set(found), found


@pytest.mark.parametrize("source", ["-- a$0", "/- a$0 -/", "theorem a$0", "#check 1$0"])
def test_nothing_is_offered(source):
    assert labels(source) == []


def test_an_empty_document_offers_the_commands():
    assert "variable" in [item.label for item in completions(*opened("$0", "")).items]


def test_the_nearest_name_comes_first_with_its_type():
    document, offset = opened("variable (h₁ : p)\nexample (h₂ : a = b) : p := h$0")
    span, items = completions(document, offset)
    assert [(item.label, item.detail) for item in items[:2]] == [("h₂", "a = b"), ("h₁", "p")]
    assert document.text[span.start : span.end] == "h"


def test_a_symbol_replaces_its_backslash():
    document, offset = opened("example : p \\to$0 q")
    span, [item] = completions(document, offset)
    assert (document.text[span.start : span.end], item.text) == ("\\to", "→")
    assert ABBREVIATIONS["alpha"] + ABBREVIATIONS["omega"] + ABBREVIATIONS["2"] == "αω₂"


def test_a_long_list_is_cut_after_the_best():
    names = " ".join(f"x{i}" for i in range(2 * MAX_ITEMS))
    assert len(labels(f"variable ({names} : A)\n#check x$0")) == MAX_ITEMS
    assert labels(f"variable ({names} : A)\n#check x0$0")[0] == "x0"
