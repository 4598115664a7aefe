"""The equation lemmas of a definition, and how a `match` is printed."""

import pytest

from hcongr import load
from tests.definitions.checking import HEADER, checked, faults

DEFINITIONS = """\
def fib : Nat → Nat
  | 0 => 0
  | 1 => 1
  | n + 2 => fib (n + 1) + fib n
def empty : List α → Bool
  | _ :: _ => false
  | [] => true
def Vec.head : Vec α (n + 1) → α
  | cons a _ => a
"""


def said(text):
    document = checked(DEFINITIONS + text)
    assert faults(document) == []
    return document.diagnostics[-1].message


@pytest.mark.parametrize(
    ("name", "statement"),
    [
        ("fib.eq_2", "fib 1 = 1"),
        ("fib.eq_3", "∀ (n : Nat), fib (n + 2) = fib (n + 1) + fib n"),
        ("empty.eq_2", "∀ {α : Type u_1}, empty [] = true"),
        ("List.length.eq_1", "∀ {α : Type u}, List.length [] = 0"),
    ],
)
def test_equations_are_numbered_as_written(name, statement):
    assert said(f"#check {name}") == f"{name} : {statement}"


def test_matching_on_a_family_needs_no_axiom():
    assert "does not depend on any axioms" in said("#print axioms Vec.head.eq_1")


@pytest.mark.parametrize(
    "text",
    [
        "match o with | some (n + 1) => n | _ => 0",
        "match o, xs with | none, x :: _ => (match x with | 0 => 3 | _ => 2) | _, _ => 1",
    ],
)
def test_a_match_is_printed_as_it_is_written(text):
    assert said(f"variable (o : Option Nat) (xs : List Nat)\n#check {text}") == f"{text} : Nat"


def test_matches_with_the_same_patterns_are_congruent():
    goal = """
        example (o p : Option α) (d : α) (g : α → α) (h : o = p) :
          g (match o with | some x => x | none => d) = g (match p with | some y => y | none => d) :=
          by cc"""
    assert [goal.status for goal in checked(goal).goals] == ["proved"]


def test_a_state_takes_a_definition_among_its_lemmas():
    state = load(HEADER + DEFINITIONS + "variable (m n : Nat) (h : m = n + 2)")
    answer = state.explain("fib m = fib (n + 1) + fib n", tactic="ematch", lemmas=["fib"])
    assert (answer.status, answer.hypotheses) == ("proved", ["h"])
