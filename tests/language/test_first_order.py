"""Whatever is read straight from its tokens is what the elaborator would have read."""

import random

import pytest

import hcongr
from hcongr.checking.outcome import Outcome
from hcongr.checking.run_command import check_command, check_if_first_order
from hcongr.search.engine import Engine
from hcongr.syntax.lexer import Tokens
from hcongr.syntax.parser import parse_command

DECLARATIONS = """
axiom B : Type
axiom c : B
axiom k : B → B
axiom N.c : Nat
axiom N.B : Type
axiom any.{u} : Sort u
def Alias := B
class Marked : Prop
variable (A : Type) (V : A → Type) (f : A → A) (g : A → A → A) (a b : A) (a : A) (d : Alias)
variable (p q : Prop) (P : A → Prop) (Q : Prop → Prop) (t : Bool) (n : Nat) (i : Int) (j : Fin n)
variable (e : ∀ x, V x) (hidden : ∀ {x : A}, A) (later : A → ∀ {x : A}, A) (onto : (A → A) → A)
variable (s : {x : A // P x}) (s.val : B) (toInt : Int → B)
"""
OF_TYPE_A = ["a", "b"]
OTHERS = "a✝ c c d p q t n i j s s.val N.c A B Nat Marked any hidden missing hcongr_501 if _ 0 f"
FUNCTIONS = ["f", "g", "k", "P", "Q", "V", "e", "later", "onto", "toInt"]
STRAY = ["(", ")", "=", ":", "→", "in", "a", "(y : A)", "≍", ".1", "@", ","]
SETTINGS = ["", "namespace N", "open N", "set_option autoImplicit true", 'infix:50 " = " => g']


def term(rng, depth):
    if depth == 0 or rng.random() < 0.3:
        return rng.choice(OF_TYPE_A if rng.random() < 0.7 else OTHERS.split())
    if rng.random() < 0.1:
        return f"({term(rng, depth - 1)} = {term(rng, depth - 1)})"
    name = rng.choice(["f", "g"] if rng.random() < 0.5 else FUNCTIONS)
    count = 1 + (name == "g") + rng.choice([0] * 8 + [-1, 1])
    return f"({' '.join([name, *[term(rng, depth - 1) for _ in range(count)]])})"


def command(rng):
    type = " = ".join(term(rng, rng.randrange(3)) for _ in range(rng.choice([1, 2, 2])))
    names = rng.choices(["h"] * 12 + ["a", "x.y", "_", "if", "Type"], k=rng.choice([1, 1, 1, 2]))
    words = f"variable ( {' '.join(names)} : {type} )".split()
    if rng.random() < 0.15:
        words.insert(rng.randrange(1, len(words) + 1), rng.choice(STRAY))
    return " ".join(words)


def declared(outcome):
    return [
        (b.name, b.role, b.token, b.is_instance, b.term.name, b.term.mode, b.term.type)
        for b in outcome.entries
    ]


def context_after(text):
    document = hcongr.Document(text)
    document.check()
    assert not document.diagnostics
    return document.script.context(len(document.script.split().commands))


@pytest.mark.parametrize("setting", SETTINGS)
def test_the_two_readers_agree(setting):
    context, engine, rng = context_after(DECLARATIONS + setting), Engine(), random.Random(setting)
    accepted = 0
    for _ in range(3_000):
        text = command(rng)
        tokens, quick, full = Tokens(text, context.notations), Outcome(-1), Outcome(-1)
        if check_if_first_order(engine, context, tokens, quick):
            accepted += 1
            parsed = parse_command(tokens, context.notations)
            check_command(engine, context, parsed, full)
            assert (declared(full), full.remarks, parsed.breaks) == (declared(quick), [], []), text
    assert accepted == 0 if "infix" in setting else accepted > 200


def test_an_edit_to_what_a_first_order_command_names_checks_it_again():
    text = "variable (A : Type)\nvariable (a b : A)\nvariable (h : a = b)\nexample : b = a := by cc"
    old = hcongr.Document(text, editable=True)
    old.check()
    new = old.edit(text.replace("(a b : A)", "(a : A) (b : Nat)"))
    new.check()
    assert [found.line for found in old.diagnostics + new.diagnostics] == [3, 4]


def test_an_assumption_must_be_a_proposition_although_it_is_first_order():
    with pytest.raises(hcongr.Error, match="expected a proposition, but `A` is a type"):
        hcongr.load("variable (A : Type)").assume("A")


def test_a_name_that_hits_a_limit_stops_only_its_own_command():
    document = hcongr.Document("variable (h : hcongr_501)\nexample : True := by cc")
    document.check()
    assert [found.line for found in document.diagnostics] == [1]
    assert [goal.status for goal in document.goals] == ["proved"]
