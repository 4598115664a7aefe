"""Random hypotheses that mix all the theories, with no oracle but the kernel.

Whatever the closure finds equal must have a proof, and the order of the hypotheses must not matter.
"""

import math
import random
import re

import pytest

import hcongr
from hcongr import runtime
from hcongr.closure import invariants
from hcongr.closure.derivation import Extractor
from hcongr.kernel.checker import check, infer
from hcongr.proof.logic import cite_at
from hcongr.search import lemmas
from hcongr.search.solver import Solver
from tests.search.goals import SEEDS

BASE = hcongr.load(
    """
    inductive Vec (A : Type) : Nat → Type where
      | nil : Vec A 0
      | cons : ∀ {n : Nat}, A → Vec A n → Vec A (Nat.succ n)
    axiom A : Type
    axiom f : A → A
    axiom g : A → A → A
    axiom P : A → Prop
    axiom safe : ∀ x, P x → A
    axiom total : ∀ x, P (f x)
    axiom size {n : Nat} : Vec A n → Nat
    axiom code : Prop → A
    def twice (k : A → A) (x : A) : A := k (k x)
    def pick (t : Bool) (x y : A) : A := @Bool.rec (fun _ => A) x y t
    def length (s : List A) : Nat := @List.rec A (fun _ => Nat) 0 (fun _ _ n => n + 1) s
    variable (a b c : A) (n m : Nat) (s t : List A) (v : Vec A n) (w : Vec A m) (p q : Prop)
    variable (i j : Bool) (k : A → A) (X Y : Type) (x x' : X) (y : Y) (o : Option X) (u : Unit)
    variable (d : Sigma (Vec A)) (r : A × Nat)
    """
)

# The forms of each kind of term. A kind in capitals is a place for a smaller term.
FORMS = {
    "ELEMENT": "a; b; c | f ELEMENT; g ELEMENT ELEMENT; FUNCTION ELEMENT; pick BOOL a ELEMENT;"
    "code CLAIM; safe (f a) (total a); safe (f b) (total b); PAIR.1",
    "NUMBER": "n; m; (0 : Nat); (1 : Nat) | NUMBER + 1; NUMBER + 2; NUMBER + 300; NUMBER + NUMBER;"
    "Nat.succ NUMBER; NUMBER * 2; NUMBER - 1; (301 : Nat); length LIST; size VECTOR;"
    "PAIR.2; SIGMA.1",
    "LIST": "s; t; ([] : List A) | ELEMENT :: LIST; LIST ++ LIST",
    "VECTOR": "v; w; (@Vec.nil A) | Vec.cons ELEMENT VECTOR; SIGMA.2",
    "SIGMA": "d | @Sigma.mk Nat (Vec A) _ VECTOR",
    "PAIR": "r | Prod.mk ELEMENT NUMBER",
    "BOOL": "i; j; true; false | i",
    "FUNCTION": "f; k | g ELEMENT; twice FUNCTION; fun z : A => g z ELEMENT; @id A",
    "TYPE": "X; Y; Unit; A | Vec A NUMBER; Option X; Option Y; A → X; Nat; Bool",
    "ANY": "x; x'; y; o; u | some x; some y; @none Y; ELEMENT; NUMBER; VECTOR; BOOL; CLAIM",
    "CLAIM": "p; q | P ELEMENT; ¬ CLAIM; CLAIM ∧ CLAIM; CLAIM ∨ CLAIM; CLAIM → CLAIM;"
    "CLAIM ↔ CLAIM; EQUATION; EQUATION; Subsingleton X",
}
LEMMAS = [
    "∀ z, f (f z) = z",
    "∀ z z', g z z' = g z' z",
    "∀ z, P z → k z = z",
    "∀ z (h : P z), safe z h = z",
    "∀ l (z : Vec A l) e, size (Vec.cons e z) = size z + 1",
    "∀ l (z : Vec A (l + 1)), size z ≠ 0",
    "∀ (l l' : Nat), l + l' = l' + l",
    "∀ (S : Type) (z : S), some z ≠ none ∧ P a",
    "∀ (h : A → A) z, twice h z = h z",
    "∀ h h' : Prop, code (h ∧ h') = g (code h) (code h')",
    "∀ l (z z' : Vec A l), size z = size z' → z = z'",
]


class Generator(random.Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.kinds = self.sample(list(FORMS), 3)  # few, so that the hypotheses meet

    def term(self, kind, depth=2):
        if kind == "EQUATION":
            return "({} ≍ {})".format(*self.sides(depth))
        leaves, others = FORMS[kind].split("|")
        form = self.choice((others if depth > 0 and self.random() < 0.6 else leaves).split(";"))
        return "(" + re.sub("[A-Z]{3,}", lambda m: self.term(m[0], depth - 1), form.strip()) + ")"

    def sides(self, depth=2):
        kind = self.choice(self.kinds)
        return self.term(kind, depth), self.term(kind, depth - 1)

    def hypothesis(self):
        return self.choice(["{}", "{}", "{}", "¬ {}", "{} ∨ q"]).format(
            self.term("EQUATION" if self.random() < 0.85 else "CLAIM")
        )


def assuming(hypotheses):
    return BASE.declare("".join(f"variable (h{i} : {h})\n" for i, h in enumerate(hypotheses)))


def status(state, statement):
    return state.declare(f"example : {statement} := by cc").goals[0].status


@pytest.mark.parametrize("seed", SEEDS)
def test_every_verdict_has_a_proof(seed):
    generator = Generator(seed)
    state = assuming([generator.hypothesis() for _ in range(5)])
    if not state.consistent:
        assert status(state, "False") == "proved"
        return
    for lhs, rhs in [generator.sides() for _ in range(6)]:
        verdict = state.query(lhs, rhs)
        assert (status(state, f"{lhs} ≍ {rhs}") == "proved") == (verdict == "equal")
        if verdict != "equal":  # with `Nat = Unit`, only the question may bring a contradiction out
            assert (status(state, f"¬ {lhs} ≍ {rhs}") == "proved") == (verdict == "distinct")


@pytest.mark.parametrize("seed", SEEDS)
def test_order_does_not_matter(seed):
    generator = Generator(seed)
    hypotheses = [generator.hypothesis() for _ in range(5)]
    pairs = [generator.sides() for _ in range(6)]
    answers = []
    for _ in range(3):
        generator.shuffle(hypotheses)
        state = assuming(hypotheses)
        answers.append([state.compare(*pair) for pair in pairs])
    assert answers[0] == answers[1] == answers[2]


@pytest.mark.parametrize("seed", SEEDS)
def test_every_merge_has_a_proof(seed):
    """Those that instances of lemmas lead to as well."""
    generator = Generator(seed)
    hypotheses = [generator.hypothesis() for _ in range(6)] + generator.sample(LEMMAS, 3)
    context = assuming(hypotheses).declare("set_option ematch.instances 15")._context

    def work():
        solver = Solver()
        closure = solver.closure
        solver.visit(context)
        lemmas.instantiate(solver, context, [], (closure.false, closure.true), math.inf)
        invariants.check_structure(closure)
        invariants.check_closed(closure)
        extractor = Extractor(closure)
        edges = [node.edge for node in closure.nodes.values() if node.edge is not None]
        for edge in edges:
            lhs, rhs = edge.lhs.term, edge.rhs.term
            proof = extractor.chain(edge.lhs, edge.rhs).equation().heq()
            check(proof, cite_at("HEq", infer(lhs), [lhs, infer(rhs), rhs]))
        return len(edges)

    assert runtime.run(work, None) > 0
