"""Verdicts against z3, on random trees of states."""

import random

import pytest
import z3

import hcongr
from tests.search.goals import SEEDS

# Every type has as many members as anyone could need, so no verdict rests on running out of them.
BASE = hcongr.load("""
    axiom A : Type
    inductive T where
      | leaf : T
      | wrap : A → T
      | node : T → T → T
    variable (a b c : A) (s t u : T) (f : A → A) (g : A → A → A) (h : T → A) (k : A → T)
    variable (p q : Prop) (P : A → Prop) (i j l n : Nat) (d : Nat → Nat)
""")

A = z3.DeclareSort("A")
_tree = z3.Datatype("T")
_tree.declare("leaf")
_tree.declare("wrap", ("value", A))
_tree.declare("node", ("left", _tree), ("right", _tree))
T = _tree.create()

# By result sort: the spelling, the z3 function and the sorts of the arguments.
LEAVES = {
    "A": [(name, z3.Const(name, A)) for name in "abc"],
    "T": [(name, z3.Const(name, T)) for name in "stu"] + [("T.leaf", T.leaf)],
}
FUNCTIONS = {
    "A": [
        ("f", z3.Function("f", A, A), "A"),
        ("g", z3.Function("g", A, A, A), "AA"),
        ("h", z3.Function("h", T, A), "T"),
    ],
    "T": [("k", z3.Function("k", A, T), "A"), ("T.wrap", T.wrap, "A"), ("T.node", T.node, "TT")],
}
CONNECTIVES = [("∧", z3.And), ("∨", z3.Or), ("→", z3.Implies), ("↔", lambda p, q: p == q)]
PREDICATE = z3.Function("P", A, z3.BoolSort())


class Generator(random.Random):
    """Makes each thing twice: as text, and for z3."""

    def term(self, sort, depth):
        if depth == 0 or self.random() < 0.4:
            return self.choice(LEAVES[sort])
        name, function, sorts = self.choice(FUNCTIONS[sort])
        texts, args = zip(*[self.term(s, depth - 1) for s in sorts], strict=True)
        return f"({name} {' '.join(texts)})", function(*args)

    def sides(self):
        sort = self.choice("AT")
        return self.term(sort, self.choice([1, 1, 2])), self.term(sort, self.choice([1, 2]))

    def literal(self):
        (lhs, x), (rhs, y) = self.sides()
        if self.random() < 0.65:
            return f"{lhs} {self.choice('=≍')} {rhs}", x == y
        return self.choice(["{} ≠ {}", "¬ {} ≍ {}", "{} = {} → False"]).format(lhs, rhs), x != y

    def formula(self, depth=2):
        if depth == 0 or self.random() < 0.3:
            text, x = self.term("A", 1)
            name = self.choice("pq")
            atoms = [(name, z3.Bool(name)), (f"P {text}", PREDICATE(x))]
            return self.choice([*atoms, self.literal(), self.literal()])
        (left, x), (right, y) = self.formula(depth - 1), self.formula(depth - 1)
        if self.random() < 0.2:
            return f"¬ ({left})", z3.Not(x)
        symbol, connective = self.choice(CONNECTIVES)
        return f"({left}) {symbol} ({right})", connective(x, y)


class Offsets(Generator):
    """Numbers, with offsets on both sides of the largest that is spelled out as successors."""

    AMOUNTS = (1, 2, 3, 257, 258, 260, 10**6, 10**6 + 1)
    D = z3.Function("d", z3.IntSort(), z3.IntSort())

    def term(self, sort, depth):
        """An absolute value stands for any natural number."""
        amount, chance = self.choice(self.AMOUNTS), self.random()
        if depth == 0 or chance < 0.2:
            name = self.choice("ijln")
            if self.random() < 0.1:
                return f"({amount} : Nat)", z3.IntVal(amount)
            return name, z3.Abs(z3.Int(name))
        text, x = self.term(sort, depth - 1)
        if chance < 0.35:
            return f"(d {text})", z3.Abs(self.D(x))
        return (
            (f"(Nat.succ {text})", x + 1) if chance < 0.45 else (f"({text} + {amount})", x + amount)
        )


def is_contradictory(*facts):
    solver = z3.Solver()
    solver.add(*facts)
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.unsat


def verdict(facts, x, y):
    if is_contradictory(*facts, x != y):
        return "equal"
    return "distinct" if is_contradictory(*facts, x == y) else "unknown"


def questions(generator, make_fact):
    """Grows a tree of states, and asks about old ones between the new."""
    states = [(BASE, [])]
    for _ in range(12):
        state, facts = generator.choice(states[-3:])
        text, fact = make_fact()
        states.append((state.assume(text), [*facts, fact]))
        for state, facts in [states[-1], generator.choice(states)]:
            yield state, facts, *generator.sides()
        if not states[-1][0].consistent:
            states.pop()


def assert_is_proved(state, lhs, rhs, found):
    if found != "unknown":
        relation = "=" if found == "equal" else "≠"
        assert (
            state.declare(f"example : {lhs} {relation} {rhs} := by cc").goals[0].status == "proved"
        )


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", [Generator, Offsets], ids=["trees", "offsets"])
def test_literals_are_decided(kind, seed):
    generator = kind(seed)
    for state, facts, (lhs, x), (rhs, y) in questions(generator, generator.literal):
        found, consistent = state.compare(lhs, rhs)
        assert (found, consistent) == (verdict(facts, x, y), not is_contradictory(*facts))
        assert state.consistent == consistent
        assert_is_proved(state, lhs, rhs, found)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_verdict_on_formulas_is_refuted(seed):
    generator = Generator(seed)
    for state, facts, (lhs, x), (rhs, y) in questions(generator, generator.formula):
        found, consistent = state.compare(lhs, rhs)
        assert consistent or is_contradictory(*facts)
        assert found == "unknown" or is_contradictory(
            *facts, x != y if found == "equal" else x == y
        )
        assert (found == "distinct") == (
            found != "equal" and not state.assume(f"{lhs} = {rhs}").consistent
        )
        assert_is_proved(state, lhs, rhs, found)
        text, goal = generator.formula()
        status = state.declare(f"example : {text} := by cc").goals[0].status
        assert status == "unproved" or (
            status == "proved" and is_contradictory(*facts, z3.Not(goal))
        )
