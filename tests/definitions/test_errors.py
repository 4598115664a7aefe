"""What is wrong with a definition or a proof is named, at its place."""

import pytest

from tests.definitions.checking import checked, faults

LIST = "def f : List Nat → Nat"
PAIR = "def f : Nat → Nat → Nat"


@pytest.mark.parametrize(
    ("text", "marked", "message"),
    [
        (f"{LIST} | [] => 0 | [_] => 1", "|", "a case is missing: `_ :: _ :: _`"),
        (f"{PAIR} | 0, _ => 0 | _, 0 => 1", "|", "a case is missing: `_ + 1, _ + 1`"),
        ("def f : Nat → Nat | 0 => 0 | n + 2 => 1", "|", "a case is missing: `1`"),
        ("def f : Nat → Nat | 500 => 0", "|", "a case is missing: `_`"),
        ("def f : Nat → Nat | n + 65 => 0 | _ => 1", "65", "past the limit of 64"),
        ("def f : Vec α n → α | .cons a _ => a", "|", "a case is missing: `Vec.nil`"),
        (
            "def f : (k : Nat) → Vec α (n + k) → Nat | 0, _ => 0 | k + 1, .cons _ _ => 1",
            "|",
            "an index of its type is not made of distinct variables",
        ),
        ("def f (n : Nat) : Nat := nomatch n", "nomatch", "a case is missing"),
        (f"{LIST} | _ => 0 | [] => 1", "[]", "never used"),
        (f"{LIST} | x :: x => 0", "x", "`x` occurs twice"),
        (
            f"{LIST} | cons x _ => 0",
            "cons",
            "not a constructor; for one of this type, write `.cons`",
        ),
        (f"{LIST} | xs ++ ys => 0", "xs ++ ys", "this is not a pattern"),
        (f"{LIST} | none => 0", "none", "type mismatch"),
        (f"{LIST} | [], 0 => 0", "0", "too many patterns"),
        (f"{PAIR} | 0, 0 => 0 | _ => 1", "_", "needs 2 patterns"),
        ("def f : Nat → Nat | .pred n => n", ".pred n", "not made of constructors"),
        ("def f : Fin 2 → Nat | 2 => 0 | _ => 1", "2", "too large for `Fin 2`"),
        ("def f (h : p ∨ q) : Nat := match h with | .inl _ => 0 | .inr _ => 1", "match", "a proof"),
        (f"{LIST} | [] => 0 | x :: xs => f (x :: xs)", "f", "call `f (x :: xs)` does not descend"),
        (
            f"{PAIR} | 0, n => n | m + 1, 0 => f m 1 | m + 1, n + 1 => f m (f (m + 1) n)",
            "f",
            "`f (m + 1) n` does not descend: `m + 1` is not a proper part of `m + 1`",
        ),
        ("def f (n : Nat) : Nat := f (n - 1)", "f", "Well-founded recursion is not supported"),
        ("def f : List (List Nat) → Nat | [] => 0 | _ :: _ => id f []", "f", "does not descend"),
        ("structure S where next : S", "structure", "a structure cannot be recursive"),
        ("def f : Fin 2 := ⟨2, by cc⟩", "by cc", "`cc` could not prove this goal\n  ⊢ 2 < 2"),
        ("def f : Nat := id (by cc)", "by cc", "a tactic proves a proposition"),
        ("example (n : Nat) : n = n := by simp", "simp", "use the `hcongr` tactic inside Lean"),
        ("example (n : Nat) : n = n := by induction n with", "with", "`induction … with`"),
        ("example (f : α → α) : f = f := by cases f <;> cc", "f", "a member of an inductive type"),
        ("example (v : Vec α 2) : v = v := by induction v <;> cc", "v", "not a variable"),
        (
            "example (v : Vec α n) : v = v := by induction v generalizing n <;> cc",
            "n",
            "cannot vary",
        ),
        ("example (n : Nat) : n = 0 := by cases n <;> cc [oops]", "oops", "unknown name"),
        (
            "example (a b : Nat) : a = b := calc a = a := rfl\n  b = b := rfl",
            "b = b",
            "this step starts at `b`, but the one before ends at `a`",
        ),
        ("example (a b : Nat) : a = b := calc a = a := rfl", "calc a = a := rfl", "proves `a = a`"),
    ],
)
def test_the_fault_is_named(text, marked, message):
    [(place, said)] = faults(checked(text))
    assert (place, message in said) == (marked, True), said


def test_without_a_match_a_name_keeps_its_older_meaning():
    document = checked("def id (n : Nat) : Nat := id n + 1\nexample : id 1 = 2 := rfl")
    assert [goal.status for goal in document.goals] == ["proved"]


def test_the_words_of_tactics_are_still_names():
    text = "example (cases induction grind : Nat) (h : cases = grind) : grind = cases := by cc"
    assert [goal.status for goal in checked(text).goals] == ["proved"]


def test_a_type_stands_though_its_equality_is_not_derived():
    document = checked("inductive T | c (f : Nat → Nat) deriving DecidableEq\ndef t := T.c id")
    [warning] = document.diagnostics
    assert warning.severity == "warning" and "`DecidableEq (Nat → Nat)`" in warning.message
