"""Symbols, folds and colours."""

from hcongr import Document, Span
from hcongr.editor.colours import colours
from hcongr.editor.outline import folds, symbols

SOURCE = """\
-- Two lines
-- of comment.
inductive Tree
  | leaf
  | node (l r : Tree) : Tree
infixl:65 " ⊕ " => Tree.node
section Laws
variable (s t : Tree) (h : s ⊕ t = t)
theorem same :
    t = s ⊕ t := by cc only [h]
end Laws
example : oops (
"""


def outline(found):
    return [(s.kind, s.name, s.detail, *outline(s.children)) for s in found]


def test_symbols_nest_and_need_no_check():
    document = Document(SOURCE)
    assert outline(symbols(document)) == [
        ("inductive", "Tree", "", ("constructor", "leaf", ""), ("constructor", "node", "Tree")),
        ("notation", "⊕", "Tree.node"),
        (
            *("section", "Laws", ""),
            ("variable", "s", "Tree"),
            ("variable", "t", "Tree"),
            ("variable", "h", "s ⊕ t = t"),
            ("theorem", "same", "t = s ⊕ t"),
        ),
        ("example", "example", ""),
    ]
    assert document.goals == []


def test_a_section_ends_with_its_end_or_with_the_text():
    text = "end\nsection A\nsection B\nend B\naxiom n : Nat\n"
    [outer] = symbols(Document(text))
    inner, _ = outer.children
    assert (outer.span, inner.span) == ((4, len(text)), (14, 29))


def test_sections_may_nest_deeper_than_any_stack():
    [_, last] = symbols(Document("section\n" * 3000 + "end\n" * 3000 + "axiom n : Nat"))
    assert last.name == "n"


def test_folds():
    found = [(kind, SOURCE[a:b].split("\n")) for (a, b), kind in folds(Document(SOURCE))]
    assert [(kind, lines[0], len(lines)) for kind, lines in found if len(lines) > 1] == [
        ("comment", "-- Two lines", 2),
        ("command", "inductive Tree", 3),
        ("section", "section Laws", 5),
        ("command", "theorem same :", 2),
    ]


def coloured(text, within=None):
    found = colours(Document(text), within)
    return " ".join(f"{text[c.start : c.end]}:{c.kind}{'!' * c.declares}" for c in found)


def test_colours_tell_names_apart_by_what_they_are():
    text = "theorem t (A : Type) (f : A → A) (x : A) (h : x = f x) : f x = x := h.symm"
    assert coloured(text) == (
        "theorem:keyword t:theorem! A:type! f:function! A:type A:type x:variable! A:type "
        "h:hypothesis! x:variable f:function x:variable f:function x:variable x:variable "
        "h:hypothesis symm:theorem"
    )


def test_colours_of_a_range():
    start = SOURCE.index("infixl")
    assert coloured(SOURCE, Span(start, start + 5)) == "infixl:keyword Tree:type node:constructor"
    start = SOURCE.index("only")
    assert coloured(SOURCE, Span(start, start)).endswith("cc:keyword only:keyword h:hypothesis")
