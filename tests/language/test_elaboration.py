from pathlib import Path

import pytest

import hcongr
from hcongr.syntax.docstrings import doc_comment

CONTEXT = "variable (A B : Type) (a b : A) (f : A → A) (apple : B) (p q : Prop)\n"


def checked(source):
    document = hcongr.Document(source)
    document.check()
    return document


def shown(term, context=CONTEXT):
    (answer,) = checked(f"{context}#check {term}").diagnostics
    assert answer.severity == "information", answer.message
    return answer.message


def test_lean_as_people_write_it():
    document = checked(Path(__file__).with_name("accepted.hcc").read_text(encoding="utf-8"))
    assert document.diagnostics == []
    assert len(document.goals) > 50
    assert {goal.status for goal in document.goals} == {"proved"}


@pytest.mark.parametrize(
    ("source", "culprit", "message"),
    [
        ("example : f apple = a := by cc", "apple", "expected `A`, but `apple` has type `B`"),
        ("example : a = apple := by cc", "apple", "`≍` compares terms of different types"),
        ("example : a ≍ A := by cc", "A", "lie in different universes"),
        ("example : aple = aple := by cc", "aple", "unknown name `aple`; did you mean `apple`?"),
        ("example : Nat.suc 0 = 1 := by cc", "Nat.suc", "did you mean `Nat.succ`?"),
        ("example : f a b = a := by cc", "b", "too many arguments"),
        ("example : a = 1 := by cc", "1", "no instance of `OfNat A 1`"),
        ("example : a + b = a := by cc", "a + b", "no instance of `Add A`"),
        ("example : [] = [] := by cc", "[]", "cannot infer the type of this list's items"),
        ("example : a = a := _", "_", "cannot infer this `_`"),
        ("example : a = b := rfl", "rfl", "expected `a = b`"),
        ("example : a.1 = a := by cc", ".1", "has no field `1`"),
        ("example : p ∧ q := ⟨⟩", "⟨⟩", "`And.intro` takes 2 fields"),
        ("example : p ∨ q := ⟨a⟩", "⟨a⟩", "a type with one constructor"),
        ("example : a := by cc", "a", "expected a type or a proposition"),
        ("theorem t : A := by cc", "A", "a goal must be a proposition"),
        ("example : p := by cc only [a]", "a", "expected a hypothesis"),
        ("example : p := by ematch [nothing]", "nothing", "unknown name"),
        ("theorem loop : a = b := loop", "loop", "does not descend"),
        ("def d (h : p ∨ q) : Nat := Or.rec (fun _ => 0) (fun _ => 1) h", "Or.rec", "proposition"),
        ("def d : Type := Type", "Type", "expected `Type`, but `Type` has type `Type 1`"),
        ("axiom x : A\naxiom x : B", "x", "`x` is already declared"),
        ("inductive T | mk : (T → A) → T", "T", "not strictly positive"),
        ("inductive T : Type | mk : Type → T", "T", "too large a universe"),
        ("inductive T (α : Type) | mk : T Nat → T α", "T", "parameters of `T` must be the same"),
        ("inductive T | mk : List T → T", "T", "nested inductive types are not supported"),
        ("structure S : Prop where\n  x : Nat", "x", "a proposition cannot have data"),
        ("instance : Add A where\n  sum := f", "sum", "has no field `sum`"),
        ("@[ematch] axiom x : A", "ematch", "needs a proposition"),
        ("set_option ematch.round 3", "ematch.round", "unknown option"),
        ("end", "end", "there is no `section` to end"),
        ("section S\nend T", "T", "expected `end S`"),
        ("section\nvariable (z : A)\nend\n#check z", "z", "unknown name `z`"),
        ("example : (a = b := by cc", ":=", "expected `)`"),
        ("example : a = b = a := by cc", "=", "add parentheses"),
        ("example : a = := by cc", ":=", "expected a term"),
        ("example : a = a := by simp", "simp", "the tactic `simp` is not supported"),
        ("variable {γ : Type*}", "*", "`Type*` is not supported"),
        ("#check [a] = .none", ".none", "the expected type `List A` has no `.none`"),
        ("#check ∀ x y > 0, x = y", ">", "this bound in a binder is not supported"),
        ("#check if p then a else b", "if", "take it as a binder, `[Decidable p]`"),
        ("#check if 1 == 2 then a else b", "if", "`==` is `≍` here"),
        ("#check if 1 = 2 then a", "a", "expected `else`"),
        ("#check · + 1", "·", "needs parentheses"),
        ("#check f (k := a)", "(k", "`f` has no parameter `k`"),
        ("#check id (a := a) (a := b)", "a", "given twice"),
        ("#check .none", ".none", "cannot infer the type"),
        ('#check "abc', '"', "not closed"),
        ('#check "\\q"', '"', "unknown escape"),
        ('#check "\\ud800"', '"', "not a character"),
        ("#check a ▸ b", "a", "needs an equation"),
        ("example (h : a = b) (k : p) : q := h ▸ k", "k", "can rewrite neither `a` nor `b`"),
        ("open Nope", "Nope", "unknown namespace"),
        ("open Nat (nope)", "nope", "there is no `nope`"),
        ("opaque o : Empty", "Empty", "needs a member of this type"),
        ("set_option autoImplicit 2", "2", "`true` or `false`"),
        ("set_option autoImplicits true", "autoImplicits", ", autoImplicit"),
        ("@[grind ext] axiom x : p", "ext", "`grind ext` is not supported"),
        ("@[grind cases] axiom x : p", "grind", "needs an inductive type"),
        ("@[reducible] axiom x : A", "reducible", "only a definition"),
        ("attribute [instance] rfl", "instance", "on the declaration itself"),
        ("inductive T | c deriving Ord\nexample : T.c = .c := rfl", "deriving", "not supported"),
        ("#check (n : Nat) × Nat", "(", "write `Σ x : A, B`"),
        ("variable {a}", "{", "changing a variable's brackets"),
        ("example (h : ∀ x, f x = x) : f a = a := by cc [h a]", "a", "a term in a tactic's list"),
        ("#check 0x10", "0x10", "the numeral `0x10` is not supported"),
        ("#check 1_000", "1_000", "the numeral `1_000` is not supported"),
        ("#check 1.5", "1.5", "the numeral `1.5` is not supported"),
        ("example : 1 = 2 := rfl", "rfl", "`rfl` has type `?a = ?a`"),
        ("#check [1, 2].size", ".size", "`[1, 2]` has type `List Nat`"),
        ("#check λ x, x", ",", "write `fun x => e`"),
        ("example : a = a := by cc /- open", "/-", "never closed"),
        ("example : а = a := by cc", "а", "CYRILLIC SMALL LETTER A"),
        ("example : 1 − 1 = 0 := by cc", "−", "only looks like `-`"),
        ("example : a\u200b = a := by cc", "\u200b", "ZERO WIDTH SPACE"),
    ],
)
def test_a_fault_is_named_at_its_place(source, culprit, message):
    text = CONTEXT + source
    (error,) = checked(text).diagnostics
    assert message in error.message
    assert text[error.span.start : error.span.end].startswith(culprit)
    assert error.severity == "error"
    assert not error.about_goal


@pytest.mark.parametrize(
    "fault",
    [
        "example : a = := by cc",
        "example : ((a = b := by cc",
        "def d : Nat := a",
        "variable (x : Missing)",
        "inductive T | mk :",
        "theorme t : a = a := by cc",
        "@[simp] axiom x : A",
        "⟩ ) ]",
    ],
)
def test_the_rest_of_the_file_is_still_checked(fault):
    document = checked(f"{CONTEXT}example : a = a := by cc\n{fault}\nexample : b = b := by cc")
    assert [error.line for error in document.diagnostics] == [3]
    assert document.goals[0].status == document.goals[-1].status == "proved"


@pytest.mark.parametrize(
    ("source", "name"),
    [
        ("import Mathlib.Tactic", "`import`"),
        ("mutual\ninductive E | s : O → E\ninductive O | s : E → O\nend", "`mutual`"),
        ("inductive Rose | node : List Rose → Rose", "nested"),
        ("def g (n : Nat) : Nat := g (n / 2)\ntermination_by n", "well-founded"),
        ("partial def g (n : Nat) : Nat := g n", "`partial`"),
        ('macro "one" : term => `(1)', "`macro`"),
        ('notation "one" => 1', "`notation`"),
        ("example : a = a := by simp", "`simp`"),
    ],
)
def test_what_stays_out_has_one_message_that_points_to_lean(source, name):
    (error,) = checked(CONTEXT + source).diagnostics
    assert name in error.message
    assert "the `hcongr` tactic inside Lean" in error.message


@pytest.mark.parametrize(
    ("before", "doc"),
    [
        ("def a := 1\n/-- One\n  and two. -/\n", "One\nand two."),
        ("/-- Kept. -/ -- a remark\n/- another -/\n", "Kept."),
        ("inductive T\n  /-- A leaf. -/\n  | ", "A leaf."),
        ("/-- Of `a`. -/ def a := 1\n", ""),
        ("/-! A heading. -/\n", ""),
        ("/--/ unclosed", ""),
    ],
)
def test_doc_comments(before, doc):
    assert doc_comment(before) == doc


def test_one_bad_binder_leaves_the_others():
    document = checked(f"{CONTEXT}variable (x : Missing) (h : a = b)\nexample : b = a := by cc")
    assert len(document.diagnostics) == 1
    assert document.goals[0].hypotheses == ["h"]


@pytest.mark.parametrize("rest", [" ⊕ q", "\n  ⊕ q", "\n⊕ q"])
def test_a_statement_is_never_cut_short(rest):
    document = checked(f"{CONTEXT}axiom h : p{rest}\nexample : p := by cc")
    assert document.goals[0].status == "unproved"


def test_a_broken_name_hides_the_one_it_would_have_shadowed():
    document = checked(f"{CONTEXT}variable (a : Missing)\nexample : a = a := by cc")
    assert document.goals[0].status == "error"
    assert "its declaration has an error" in document.goals[0].message


def test_a_declaration_takes_the_section_variables_it_uses_in_their_order():
    source = f"{CONTEXT}section\nvariable (h : a = b) (k : p)\ntheorem t : b = a := by cc\nend\n"
    assert shown("t", source) == "t : ∀ (A : Type) (a b : A), a = b → b = a"


def test_a_notation_ends_with_its_section_only_if_it_mentions_a_variable():
    inside = 'section\nvariable (g : A → A)\nprefix:max "√" => g\nprefix:max "∂" => Nat.succ\nend\n'
    assert shown("∂0", CONTEXT + inside) == "∂0 : Nat"
    assert checked(f"{CONTEXT}{inside}#check √a").diagnostics[0].severity == "error"


def test_a_document_may_shadow_the_prelude():
    source = "axiom Eq : Type\naxiom Nat.succ : Eq\nexample (n : Nat) : n + 1 = Nat.succ✝ n := rfl"
    assert checked(source).goals[0].status == "proved"


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: "\ufeff" + text,
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace(" ", "\t"),
        lambda text: text.replace(" ", "\u00a0"),
        lambda text: text.replace("é", "e\u0301", 1).replace("≠", "=\u0338"),
    ],
)
def test_text_as_people_save_it(respell):
    text = "variable (é n : Nat) -- two\n\ntheorem t (h : é ≠ n) : n ≠ é := by cc\n#check é"
    clean, saved = checked(text), checked(respell(text))
    assert [(g.name, g.line, g.status) for g in saved.goals] == [("t", 3, "proved")]
    assert [(d.line, d.message) for d in saved.diagnostics] == [
        (d.line, d.message) for d in clean.diagnostics
    ]


def test_a_synonym_is_warned_of_although_the_candidate_that_meets_it_cannot_apply():
    document = hcongr.Document("""
def N := Nat
class C (a b c : Type) where
  x : Nat
instance i1 : C Nat Nat Bool := ⟨1⟩
instance i2 {α : Type} : C α Nat Int := ⟨2⟩
def y : Nat := C.x (a := id Nat) (b := N) (c := Bool)
""")
    document.check()
    (warning,) = document.diagnostics
    assert "found only by unfolding `N`" in warning.message
