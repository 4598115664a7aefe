"""Every editor feature on namespaces, `match`, doc comments and the forms of proof."""

import pytest

from hcongr import Document
from hcongr.editor import outline
from hcongr.editor.actions import LONG_PROOF, actions, rewritten
from hcongr.editor.colours import colours
from hcongr.editor.completion import completions
from hcongr.editor.edits import applied
from hcongr.editor.hover import hover
from hcongr.editor.navigation import definition, references
from hcongr.editor.rename import rename

SOURCE = """\
/-- A <b>tree</b> of `Nat`s.

It is finite. -/
inductive Tree where
  /-- No label. -/
  | leaf : Tree
  | node (l : Tree) (n : Nat) (r : Tree) : Tree
namespace Forest
/-- Swaps the sides. -/
@[grind] def mirror : Tree → Tree
  | .leaf => .leaf
  | .node l n r => .node (mirror r) n (mirror l)
abbrev Size := Nat
def top (t : Tree) : Size := match t with
  | .leaf => 0
  | .node _ label _ => if label = 0 then 1 else label
/-- An involution. -/
theorem twice (t : Tree) : mirror (mirror t) = t := by induction t <;> grind
end Forest
example (t u : Tree) (h : t = u) : Forest.mirror t = Forest.mirror u := by cc
open Forest
example (t : Tree) : mirror (mirror t) = t := calc
  mirror (mirror t) = t := twice t
"""
TWO_WAYS = "(t : Tree) (a b c : Nat) (h : a = b ∧ b = c ∨ a = 0 ∧ 0 = c) : a = c"


def opened(text=SOURCE):
    document = Document(text, editable=True)
    document.check()
    return document


@pytest.fixture(scope="module")
def document():
    document = opened()
    assert document.diagnostics == []
    return document


def test_the_outline_nests_a_namespace(document):
    namespace = outline.symbols(document)[1]
    assert (namespace.name, namespace.kind) == ("Forest", "namespace")
    assert [child.kind for child in namespace.children] == ["def", "abbrev", "def", "theorem"]
    start = SOURCE.index("namespace")
    assert ((start, SOURCE.index("\nexample")), "section") in outline.folds(document)


@pytest.mark.parametrize(
    ("place", "comment"),
    [
        ("Tree) : Size", "A <b>tree</b> of `Nat`s.\n\nIt is finite."),
        ("leaf => 0", "No label."),
        ("mirror u", "Swaps the sides."),
        ("twice t", "An involution."),
        ("twice (t", "An involution."),
    ],
)
def test_a_hover_shows_the_doc_comment(document, place, comment):
    shown = hover(document, SOURCE.index(place))
    assert comment in shown.text and "<b>" not in shown.markdown.replace("\\<", "")


def test_a_doc_comment_is_never_stale_or_borrowed(document):
    edited = document.edit(SOURCE.replace("Swaps", "Flips"))
    assert "Flips the sides." in hover(edited, SOURCE.index("mirror u")).text
    assert "involution" not in hover(document, SOURCE.index("t := by induction")).text
    assert "label" not in hover(document, SOURCE.index("node (l")).text


def offered(text):
    return {item.label: item for item in completions(Document(text), len(text)).items}


def test_completion_knows_namespaces_and_doc_comments():
    assert offered(SOURCE + "#check mir")["mirror"].documentation == "Swaps the sides."
    assert "Forest.mirror" in offered(SOURCE + "#check Forest.m")


@pytest.mark.parametrize(
    ("typed", "label"),
    [
        ("by ", "induction"),
        ("by induction ", "tree"),
        ("by cases tree <;> ", "grind"),
        ("by cases tree <;> ematch [mir", "mirror"),
        ("Eq.trans (by cc) (tw", "twice"),
    ],
)
def test_completion_inside_proofs(typed, label):
    assert label in offered(f"{SOURCE}example (tree : Tree) : tree = tree := {typed}")


@pytest.mark.parametrize(("place", "old"), [("mirror u", "mirror"), ("label _", "label")])
def test_renaming_reaches_qualified_names_recursive_calls_and_patterns(document, place, old):
    renamed = applied(SOURCE, rename(document, SOURCE.index(place), "fresh"))
    assert renamed == SOURCE.replace(old, "fresh").replace("No fresh", "No label")


def test_navigation_from_a_dotted_constructor(document):
    place = SOURCE.index("leaf => 0")
    assert definition(document, place).start == SOURCE.index("leaf : Tree")
    assert len(references(document, place)) == SOURCE.count("leaf")


def test_a_keyword_is_coloured_unless_it_is_a_name(document):
    def keywords(checked):
        return {checked.text[c.start : c.end] for c in colours(checked) if c.kind == "keyword"}

    assert {"namespace", "match", "if", "induction", "grind", "calc", "open"} <= keywords(document)
    assert keywords(opened("variable (then : Nat)\n#check then")) == {"variable", "#check"}


def test_inside_an_induction_a_hover_is_in_the_case():
    text = SOURCE + "example (t : Tree) : top t = 0 := by induction t <;> cc"
    state = opened(text).state_at(len(text) - 1)
    assert any("ih" in name for name in state.hypotheses)


@pytest.mark.parametrize(
    ("goal", "title", "result"),
    [
        (f"{TWO_WAYS} := by cc", "Use `grind`", "by grind"),
        (f"{TWO_WAYS} := by cases t <;> cc", "Use `grind`", "<;> grind"),
        ("(a b c : Nat) (h : a = b) (k : c = b) : a = c := by cc", "Write the proof", "calc"),
    ],
)
def test_actions(goal, title, result):
    document = opened(f"{SOURCE}example {goal}")
    action = next(a for a in actions(document, len(SOURCE)) if a.title.startswith(title))
    after = opened(applied(document.text, action.edits))
    assert after.diagnostics == [] and result in after.text[len(SOURCE) :]


def test_a_long_proofs_rewrites_wait_to_be_chosen():
    links = "".join(f"variable (x{i + 1} : A) (h{i} : x{i} = x{i + 1})\n" for i in range(310))
    document = opened(f"variable (A : Type) (x0 : A)\n{links}example : x0 = x310 := by cc")
    end = len(document.text)
    deferred = actions(document, end, may_defer=True)
    assert LONG_PROOF < 310 and [action.edits for action in deferred] == [[], [], []]
    after = opened(applied(document.text, rewritten(document, end, deferred[0].deferred)))
    assert after.diagnostics == [] and "cc only [h0, h1, " in after.text


def test_an_unproved_example_is_marked_on_its_proof_too():
    text = "example (a b : Nat) :\n  a = b := by cc"
    assert [diagnostic.span for diagnostic in opened(text).diagnostics] == [(0, len(text))]
