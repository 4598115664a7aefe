"""What a user sees of operators and relations: steps, hovers, warnings, sizes and stopping."""

import random
from contextlib import suppress

import pytest

import hcongr
from hcongr import runtime
from hcongr.checking import queries
from hcongr.editor.hover import hover
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import App
from hcongr.search.attempt import attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Opening, Problem
from tests.api.test_stopping import StopAt

BASE = """
variable (A : Type) (op : A → A → A) (r : A → A → Prop) (a b c d e : A) (s t u : List A)
infixl:70 " ⋆ " => op
variable [Std.Associative op] [Std.Commutative op] (eqv : Equivalence r)
"""


@pytest.mark.parametrize(
    ("goal", "reason"),
    [
        ("a ⋆ b ⋆ e = e ⋆ b ⋆ a", "commutativity and associativity of ⋆"),
        ("a ⋆ c ⋆ b = d ⋆ c", "commutativity and associativity of ⋆ from h"),
        ("c ⋆ e = e ⋆ c", "commutativity of ⋆"),
        ("c ⋆ e ⋆ a = c ⋆ (e ⋆ a)", "associativity of ⋆"),
        ("s ++ t ++ u = s ++ (t ++ u)", "associativity of ++"),
        ("s ++ [] = s", "associativity and the identity of ++"),
    ],
)
def test_a_use_of_the_laws_is_one_step(goal, reason):
    state = hcongr.load(f"{BASE}variable (h : a ⋆ b = d)")
    assert [step.reason for step in state.explain(goal).steps] == [reason]


@pytest.mark.parametrize(
    ("atom", "answer"),
    [
        ("r b a", "Related, from `eqv`, `h`."),
        ("r c a", "Not related, from `eqv`, `h`, `k`."),
        ("r a d", "Not known to be related"),
        ("other a b", "other : A → A → Prop"),
    ],
)
def test_a_hover_on_a_relation(atom, answer):
    text = f"{BASE}example (other : A → A → Prop) (h : r a b) (k : ¬ r b c) : {atom} := by cc"
    assert hover(hcongr.Document(text), text.rindex(atom)).text.splitlines()[0] == answer


@pytest.mark.parametrize(
    ("tag", "statement"),
    [("refl", "R x y"), ("symm", "R x y → R x y"), ("trans", "R x y → R y x"), ("congr", "x = 0")],
)
def test_a_tag_on_the_wrong_form_gets_a_warning(tag, statement):
    text = f"opaque R : Nat → Nat → Prop\n@[{tag}] axiom law (x y : Nat) : {statement}"
    document = hcongr.Document(text)
    document.check()
    (warning,) = document.diagnostics
    assert warning.severity == "warning" and f"`@[{tag}]` has no effect" in warning.message


@pytest.mark.parametrize(
    "law",
    [
        "@[symm] theorem law {x y : Nat} : R x y → R y x := sorry",
        "theorem law : Equivalence R := sorry",
    ],
)
def test_a_law_that_is_not_proved_proves_nothing(law):
    text = f"opaque R : Nat → Nat → Prop\n{law}\nvariable (h : R 0 1)\nexample : R 1 0 := by cc"
    document = hcongr.Document(text)
    document.check()
    assert document.goals[-1].status == "unproved"
    assert not hover(document, text.rindex("R 1 0")).text.startswith("Related")


def proof_size(count):
    """Of the proof that a product of so many factors equals a shuffle of it, as a DAG."""
    names = [f"x{i}" for i in range(count)]
    shuffled = random.Random(0).sample(names, count)
    context = hcongr.load(f"{BASE}variable ({' '.join(names)} : A)")._context
    engine, goal = Engine(), f"{' ⋆ '.join(names)} = {' ⋆ '.join(shuffled)}"

    def prove():
        opening = Opening(context, queries.proposition(engine.scope, context, goal))
        return attempt(engine, Problem(opening, "cc", [], None, context.options)).proof

    seen, todo = set(), [runtime.run(prove, None)]
    while todo:
        term = todo.pop()
        if term not in seen:
            seen.add(term)
            todo += [term.fn, term.arg] if isinstance(term, App) else []
    return len(seen)


def test_a_rearrangement_is_far_from_quadratic():
    assert 4 * proof_size(50) < proof_size(200) < 6 * proof_size(50)


def test_sharing_does_not_make_a_product_exponential():
    squares = "".join(f"let x{i + 1} := x{i} ⋆ x{i}; " for i in range(60))
    state = hcongr.load(BASE)
    goal = f"let x0 := a; {squares}x60 ⋆ b ⋆ c = c ⋆ (b ⋆ x60)"
    assert state.query(goal, "True") == "equal"


def test_a_state_answers_as_before_it_was_stopped(monkeypatch):
    state = hcongr.load(f"{BASE}variable (h : a ⋆ b = d) (k : b ⋆ c = e) (l : r a (d ⋆ c))")
    goal = "r (a ⋆ e) a"
    assert state.explain(goal).status == "proved"
    monkeypatch.setattr(meter, "period", 1)
    monkeypatch.setattr(meter, "countdown", 1)
    stops = 0
    while True:
        with suppress(hcongr.Cancelled):
            assert state.assume("r e e").explain(goal, budget=StopAt(stops * 89)).status == "proved"
            break
        stops += 1
        assert (state.query(goal, "True"), state.query("d", "e")) == ("equal", "unknown")
    assert stops > 10
