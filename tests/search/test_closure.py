"""Random trees of states against the naive closure, with the invariants checked at each step."""

import random

import pytest

import hcongr
from hcongr import runtime
from hcongr.checking import queries
from hcongr.closure import invariants
from hcongr.search.engine import Engine
from hcongr.search.solver import Solver
from tests.search import naive
from tests.search.goals import SEEDS

BASE = hcongr.load("""
    variable (N : Type) (B : N → Type) (C : ∀ n, B n → Type) (a b c : N)
    variable (f g : N → N) (k : N → N → N) (s t : ∀ n, B n) (size : ∀ n, B n → N)
    variable (next : ∀ n, B n → B n) (mix : N → ∀ n, B n → N) (lift : ∀ n x, C n x)
    variable (x : B a) (y : B b) (z : B c) (u : B a → N)
""")
N = ("N",)
MEMBERS = {("a",): ("x",), ("b",): ("y",), ("c",): ("z",)}


def type_of(term):
    """A function type is `("→", what it is)`, which is only ever compared."""
    head, args = term[0], term[1:]
    match head, len(args):
        case ("N", 0) | ("B", 1) | ("C", 2):
            return ("Type",)
        case ("a" | "b" | "c", 0) | ("f" | "g" | "u", 1) | ("k" | "size", 2) | ("mix", 3):
            return N
        case "x" | "y" | "z", 0:
            return ("B", ({"x": "a", "y": "b", "z": "c"}[head],))
        case ("s" | "t", 1) | ("next", 2):
            return ("B", args[0])
        case "lift", 2:
            return ("C", *args)
        case ("f" | "g", 0) | ("k", 1):
            return ("→", "N → N")
        case "s" | "t", 0:
            return ("→", "∀ n, B n")
        case ("size", 0) | ("mix", 1):
            return ("→", "∀ n, B n → N")
        case "u", 0:
            return ("→", "B _ → N", ("a",))
        case ("size", 1) | ("mix", 2):
            return ("→", "B _ → N", args[-1])
    return ("→", term)


class Generator(random.Random):
    def number(self, depth):
        if depth == 0 or self.random() < 0.3:
            return (self.choice("abc"),)
        head = self.choice(["f", "g", "k", "size", "mix", "u"])
        if head == "u":
            return (head, self.member(("a",), depth - 1))
        args = [self.number(depth - 1) for _ in range(2 if head in ("k", "mix") else 1)]
        return (head, *args, *([self.member(args[-1], depth - 1)] if len(head) > 1 else []))

    def member(self, index, depth):
        if depth and self.random() < 0.3:
            return ("next", index, self.member(index, depth - 1))
        if index in MEMBERS and self.random() < 0.6:
            return MEMBERS[index]
        return (self.choice("st"), index)

    def pair(self):
        kind = self.choice(["number"] * 4 + ["member"] * 3 + ["deep", "partial", "section"])
        return self.term(kind), self.term(kind)

    def term(self, kind):
        index = self.number(self.choice([0, 0, 1]))
        if kind == "number":
            return self.number(self.choice([0, 1, 1, 2]))
        if kind == "member":
            return self.member(index, 1)
        if kind == "deep":
            return ("lift", index, self.member(index, 1))
        if kind == "section":
            return self.choice([("s",), ("t",), ("size",), ("mix", index)])
        return self.choice([("f",), ("g",), ("k", index), ("u",), ("size", index)])


def text(term):
    return f"({' '.join([term[0], *map(text, term[1:])])})"


def tree_of_states(generator):
    """Each state with the equations that it assumes."""
    states = [(BASE, [])]
    for _ in range(14):
        state, equations = generator.choice(states[-4:])
        lhs, rhs = generator.pair()
        states.append((state.assume(f"{text(lhs)} ≍ {text(rhs)}"), [*equations, (lhs, rhs)]))
    return states


def audited(is_plain):
    solver = Solver(is_plain)
    auditor = invariants.Auditor(solver.closure)
    solver.closure.listeners = [auditor] if is_plain else [*solver.closure.listeners, auditor]
    return solver, auditor


def walk(solver, link):
    """Go to `link` by single steps, and check the closure after each."""
    ahead = []
    while link is not solver.link:
        if link.depth > solver.link.depth:
            ahead.append(link)
            link = link.parent
        else:
            solver.move(solver.link.parent)
            invariants.check_structure(solver.closure)
            invariants.check_closed(solver.closure)
    for step in reversed(ahead):
        solver.move(step)
        invariants.check_closed(solver.closure)


@pytest.mark.parametrize("seed", SEEDS)
def test_classes_are_those_of_the_naive_closure(seed):
    """Without theories, the two must agree on every pair of terms."""
    generator = Generator(seed)
    states = tree_of_states(generator)
    solver, auditor = audited(is_plain=True)
    solver.closure.theories = []
    scope = Engine().scope

    def compare(state, equations):
        terms = [term for _ in range(6) for term in generator.pair()]
        expected = naive.closure(terms, equations, type_of)
        context = state._context
        walk(solver, context.facts)
        mark = solver.visit(context)
        nodes = {
            term: solver.pair(*queries.sides(scope, context, text(term), text(term)))[0]
            for term in expected
        }
        solver.closure.saturate()
        invariants.check_closed(solver.closure)
        found = {term: {t for t in nodes if nodes[t].root is nodes[term].root} for term in nodes}
        solver.back_to(mark)
        invariants.check_structure(solver.closure)
        assert found == expected

    for state, equations in generator.sample(states, 5):
        runtime.run(lambda: compare(state, equations), None)  # noqa: B023
    assert auditor.merges > 0


@pytest.mark.parametrize("seed", SEEDS)
def test_what_the_naive_closure_finds_is_proved(seed):
    generator = Generator(seed)
    for state, equations in generator.sample(tree_of_states(generator), 3):
        terms = [term for _ in range(6) for term in generator.pair()]
        classes = naive.closure(terms, equations, type_of)
        for lhs in generator.sample(
            [term for term in classes if len(classes[term]) > 1] or terms, 2
        ):
            rhs = generator.choice(sorted(classes[lhs]))
            assert state.query(text(lhs), text(rhs)) == "equal"
            goal = state.declare(f"example : {text(lhs)} ≍ {text(rhs)} := by cc").goals[0]
            assert goal.status == "proved" and set(goal.axioms) <= {"eq_of_heq"}


@pytest.mark.parametrize("seed", SEEDS)
def test_invariants_hold_with_the_theories(seed):
    generator = Generator(seed)
    states = tree_of_states(generator)
    solver, auditor = audited(is_plain=False)
    for state, _ in generator.sample(states, 5):
        runtime.run(lambda: walk(solver, state._context.facts), None)  # noqa: B023
    assert auditor.merges > 0


def _cut_ring(node):
    node.next = node


def _miscount(node):
    node.root.size += 1


def _cut_forest(node):
    for member in node.members():
        member.edge = None


def _forget_parents(node):
    node.root.uses.clear()


@pytest.mark.parametrize("damage", [_cut_ring, _miscount, _cut_forest, _forget_parents])
def test_damage_is_noticed(damage):
    context = BASE.assume("f a = b").assume("a = c")._context
    solver = Solver()

    def work():
        solver.move(context.facts)
        invariants.check_structure(solver.closure)
        damage(solver.pair(*queries.sides(Engine().scope, context, "a", "c"))[0])
        with pytest.raises(invariants.InvariantError):
            invariants.check_structure(solver.closure)

    runtime.run(work, None)
