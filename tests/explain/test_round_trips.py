"""Every explanation is well formed, its term checks, and its hypotheses replay and are needed."""

import random

import pytest

from hcongr.explain import source
from hcongr.explain.settings import THOROUGH
from tests.explain import generator
from tests.explain.support import (
    CASES,
    assert_missing_would_do,
    assert_replays,
    assert_term_checks,
    assert_well_formed,
    checked,
    every_step,
)

# A search that must fail runs to its limit, so a lower one keeps these tests quick.
LIMITS = {"3-ematch.hcc": 60, "3-safe-arithmetic.hcc": 150}


@pytest.fixture(autouse=True)
def no_hurry(monkeypatch):
    monkeypatch.setattr(THOROUGH, "seconds", 600)


def audit(document, goal, monkeypatch):
    explanation = document.explain(goal)
    assert explanation.status == "proved"
    assert explanation.minimal
    assert_well_formed(document, explanation)
    assert_term_checks(document, goal, explanation)
    assert_replays(document, goal, explanation)
    if set(goal.axioms) <= {"eq_of_heq"}:
        assert set(explanation.axioms) <= {"eq_of_heq"}
    with monkeypatch.context() as patch:
        patch.setattr(source, "proves", lambda *_: False)
        patch.setattr(THOROUGH, "seconds", 0)
        assert_term_checks(document, goal, document.explain(goal))  # the explicit form
    return explanation


@pytest.mark.parametrize("path", sorted(CASES.glob("[1-3]-*.hcc")), ids=lambda path: path.name)
def test_case_files(path, monkeypatch):
    limit = f"set_option ematch.instances {LIMITS.get(path.name, 2000)}\n"
    document = checked(limit + path.read_text("utf-8"))
    for goal in document.goals:
        if goal.name.startswith("no_"):
            explanation = document.explain(goal)
            assert explanation.hints and explanation.proof is None
            assert goal.message.splitlines() == [explanation.message, *explanation.hints]
        else:
            audit(document, goal, monkeypatch)


@pytest.mark.parametrize("is_plain", [True, False])
def test_random_goals(is_plain, monkeypatch):
    proved = offered = 0
    for seed in range(10):
        document = checked(generator.source(random.Random(seed), is_plain))
        for goal in document.goals:
            if goal.status == "proved":
                proved += 1
                explanation = audit(document, goal, monkeypatch)
                cited = {step.name for step in every_step(explanation.steps)}
                assert set(explanation.hypotheses) <= cited
                assert not is_plain or set(explanation.axioms) <= {"eq_of_heq"}
            else:
                explanation = document.explain(goal)
                offered += len(explanation.missing)
                assert_missing_would_do(document, goal, explanation)
    assert proved >= 5 and offered >= 5


BIG = "f (f (f (f (f (f (f (f (f a))))))))"
TOWER = " ".join(f"(x{i + 1} : A) (e{i} : x{i + 1} = g x{i} x{i})" for i in range(14))
OTHER = TOWER.replace("x", "y").replace("(e", "(d")
AWKWARD = {
    "names like those of the lets": f"""(s1 s2 t1 t2 : A) (h : s1 = t1) :
        g (g (g s1 s1) (g s1 s1)) ({BIG}) = g (g (g t1 t1) (g t1 t1)) ({BIG})""",
    "binders named like the lets": """(h : a = b) :
        ∀ (s1 t1 : A), s1 = t1 → g (g (g a s1) (g a s1)) a = g (g (g b t1) (g b t1)) b""",
    "a shadowed hypothesis": "(h : a = b) (h : b = f b) : f a = b",
    "a binder that shadows": "(h : a = b) : ∀ (a : A) (h : a = b), f a = f b ∧ b = a",
    "a shadowed prelude name": "(congrArg : A) (Eq.symm : A) (h : a = b) : f b = f a",
    "a taken premise name": "(premise_1 : a = b) : b = f b → f a = a",
    "implicit binders in the goal": ": ∀ {x y : A}, x = y → f x = f y",
    "sharing under an assumption": f"""(x0 y0 : A) {TOWER} {OTHER} (n : x14 ≠ y14) :
        x0 ≠ y0 ∧ y0 ≠ x0""",
    "a proof that only a hypothesis holds": """(P : A → Prop) (k : ∀ x, P x)
        (u : ∀ x, P x → A) (h : u a (k a) = b) : P a""",
    "universes": "(T : Sort u) (w : T → T) (x y : T) (h : x = y) : w x = w y",
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_goals(name, monkeypatch):
    header = "variable (A : Type) (f : A → A) (g : A → A → A) (a b : A)\n"
    document = checked(f"{header}example {AWKWARD[name]} := by cc")
    assert len(audit(document, document.goals[0], monkeypatch).proof) < 20_000


def test_a_lemma_whose_implicit_binders_are_behind_a_definition(monkeypatch):
    document = checked("""
        def Commutes (g : Nat → Nat → Nat) : Prop := ∀ {x y : Nat}, g x y = g y x
        example (g : Nat → Nat → Nat) (a b : Nat) (h : Commutes g) : g a b = g b a := by ematch""")
    audit(document, document.goals[0], monkeypatch)


def test_a_written_proof_lists_what_it_cites():
    document = checked("example (a b : Nat) (h : a = b) (k : a = a) : b = a := h.symm")
    explanation = document.explain(document.goals[0])
    assert (explanation.hypotheses, explanation.proof) == (["h"], "h.symm")
    assert_well_formed(document, explanation)
