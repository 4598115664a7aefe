"""Definition, references, highlights and rename."""

from textwrap import dedent

import pytest

from hcongr.editor.edits import applied
from hcongr.editor.highlight import highlights
from hcongr.editor.navigation import definition, references
from hcongr.editor.rename import Refusal, renamable, rename
from tests.editor.source import CONTEXT, check_spans, opened, unmarked

TREE = """\
inductive Tree where
  | leaf
  | node (l r : Tree)
def Tree.twice (t : Tree) : Tree := Tree.node t t
"""


@pytest.mark.parametrize(
    "source",
    [
        "axiom «n» : Nat\n#check $0n",
        "axiom «n» : Nat\n#check n$0",
        "example («a» : Nat) : $0a = a := by cc",
        "example (x : A) («x» : A) : $0x = x := by cc",
        "example («x» : A) (x : A) : $0x✝ = x := by cc",
        "example («h» : a = b) : b = a := $0h.symm",
        "example : ∀ («h» : a = b), b = a := by cc only [$0h]",
        "example : «a» = b → b = a := by cc only [$0premise_1]",
        "#check let «x» := a; f $0x",
        "inductive T | «one» | two\n#check T.$0one",
        "inductive «T» | one | two\n#check $0T.one",
        "inductive «T» | one | two\n#check @T.$0rec",
        "structure P where\n  «x» : Nat\nexample (s : P) : s.$0x = 0 := sorry",
        'axiom «op» : Nat → Nat → Nat\ninfixl:65 " ⊕ " => op\n#check 1 $0⊕ 2',
        "def «bad» := oops\n#check $0bad",
        "axiom «n» : Nat\nexample : oops = $0n := by cc",
        "example («a» : Nat) : ∀ y, (y + $0a",
        "#check $0Nat",
        "#check $0oops",
    ],
)
def test_definition(source):
    check_spans(lambda *at: list(filter(None, [definition(*at)])), source)


# Each marks all the uses of one name.
USES = [
    "example («$0x» : A) (h : «x» = a) : (fun x => x) «x» = a := by cc",
    "example («h» : a = b) : b = a := «$0h».symm\nexample (h : a = b) : a = b := h",
    "variable («$0h» : a = b)\nexample : b = a := by cc only [«h»]",
    "theorem «$0t» : a = a := rfl\nexample : f a = f a := by ematch [«t»]",
    "section\nvariable («$0x» : A)\n#check «x»\nend\nvariable (x : A)\n#check x",
    "example («$0x» : A) (x : A) (h : «x✝» = x) : x = «x✝» := by cc",
    "@[ematch (f «x»)] axiom l : ∀ «$0x», f «x» = «x»",
    "inductive Same («$0x» : A) : A → Prop | refl («x») : Same «x» «x»",
    "inductive «$0T» | z | s (n : «T»)\ndef «T».two : «T» := «T».s «T».z\n#check @«T».rec",
    "inductive T | z | «$0s» (n : T)\n#check T.«s» T.z\n#check (T.z).«s»\n#check λ t : T ↦ t.«s»",
    TREE.replace("twice", "«twice»") + "#check fun t : Tree => t.«$0twice».«twice»",
    "def Nat.«$0double» (n : Nat) := n + n\nexample (n : Nat) : n.«double» = n + n := by cc",
    """\
    structure P where
      «$0x» : Nat
      ok : «x» = «x»
    def origin : P where
      «x» := 0
      ok := rfl
    #check P.«x» origin
    #check fun (x : P) => x.«x»""",
    'axiom «$0op» : Nat → Nat → Nat\ninfixl:65 " ⊕ " => «op» -- op\n#check 1 ⊕ 2',
    "variable («$0é» : A)\n#check f «e\u0301»",
    # Text with errors.
    "variable («$0x» : A)\nexample : oops «x» = «x» := by cc\nexample (y : oops) (x : A) : x = x",
    "variable («$0x» : A)\nexample : f («x» (∀ x, x = x) «x»",
]


@pytest.mark.parametrize("source", USES)
def test_references(source):
    check_spans(lambda *at: [reference.span for reference in references(*at)], source)


@pytest.mark.parametrize("source", USES)
def test_rename(source):
    document, offset = opened(unmarked(source))
    pieces = dedent(source).replace("»", "«").split("«")
    expected = CONTEXT + "fresh".join(pieces[::2])
    assert applied(document.text, rename(document, offset, "fresh")) == expected


def test_only_the_declaration_declares():
    found = references(*opened("axiom n : Nat\n#check $0n + n"))
    assert [reference.declares for reference in found] == [True, False, False]


def test_a_name_of_the_prelude_has_references_under_all_its_spellings():
    source = "#check «$0Nat»\n#check «ℕ»\n#check «Nat».succ"
    check_spans(lambda *at: [reference.span for reference in references(*at)], source)


@pytest.mark.parametrize(
    ("source", "name", "reason"),
    [
        ("example ($0x : A) : x = a := sorry", "a", "would change what a name means"),
        ("example ($0x : A) : ∀ y : A, x = y := sorry", "y", "would change what a name means"),
        ("axiom $0n : Nat\n#check fun m : Nat => n", "m", "on line 3"),
        ("axiom $0n : Nat\naxiom m : Nat", "m", "`m` is already declared"),
        ("axiom $0N : Type\n#check Nat", "Nat", "would change"),
        ("axiom $0n : Nat\n#check later", "later", "would change"),
        (
            "example ($0h : a = b) : b = c → a = c := by cc only [h, premise_1]",
            "premise_1",
            "would",
        ),
        ('prefix:75 "neg" => f\n#check fun $0x : A => x', "neg", "would break"),
        *[("axiom $0n : Nat", name, "not a valid name") for name in ("", "1x", "a b", "fun", "x✝")],
        ("axiom $0n : Nat", "theorem", "not a valid name"),
        ("#check $0Nat", "N", "belongs to the prelude"),
        (TREE + "#check @Tree.$0rec", "fold", "named automatically"),
        ("#check a $0= b", "x", "no name here"),
    ],
)
def test_rename_refuses(source, name, reason):
    with pytest.raises(Refusal, match=reason):
        rename(*opened(source), name)


def test_shadowing_that_captures_nothing_is_allowed():
    document, offset = opened("example ($0x : A) : x = x := by cc")
    assert len(rename(document, offset, "a")) == 3


def test_only_a_part_of_a_dotted_name_is_renamed():
    check_spans(lambda *at: [renamable(*at)], TREE + "#check Tree.«no$0de»")


@pytest.mark.parametrize(
    "source",
    [
        "example (h : f «$0a» = b) : True := by cc",
        "example (h : «a» = «b») : f «$0a» = g «b» := by cc",
        "example (h : a = b) (k : «f b» = «c») : g («$0f a») = g «c» := by cc",
        "example (h : «$0a» = b) : f «a» = g b := by cc",
        "example («h» : a = b) (k : a = b) : a = b := «$0h»",
        "variable («x» «y» z : A)\nvariable (h : «x» = «y»)\n#check «$0x»\n#check f «y»",
        "variable («x» «y» z : A) (h : «x» = «y») (k : «$0x» = z)\n#check f «y»",
        "example («$0x» : A) : «x» = «x» := by cc\nexample (x : A) : x = x := by cc",
    ],
)
def test_highlights(source):
    def find(document, offset):
        document.check()
        return [span for span in highlights(document, offset) if span.start >= len(CONTEXT)]

    check_spans(find, source)
