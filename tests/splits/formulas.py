"""Random Boolean combinations of equations, and two oracles: z3 and intuitionistic logic.

A formula is a tuple: `("atom", text, z3 expression)`, `("False",)` or `(connective, left, right)`.
"""

import functools
import random

import z3

HEADER = (
    "variable (A : Type) (a b c d : A) (f : A → A) (g : A → A → A) (P : A → Prop) (p q r : Prop)\n"
)
FALSE = ("False",)

_A = z3.DeclareSort("A")
_F, _G = z3.Function("f", _A, _A), z3.Function("g", _A, _A, _A)
_P = z3.Function("P", _A, z3.BoolSort())
_CONNECTIVES = {"∧": z3.And, "∨": z3.Or, "→": z3.Implies, "↔": lambda p, q: p == q}


class Generator(random.Random):
    def term(self, depth):
        chance = self.random()
        if depth == 0 or chance < 0.6:
            name = self.choice("abcd")
            return name, z3.Const(name, _A)
        (left, x), (right, y) = self.term(depth - 1), self.term(depth - 1)
        return (f"(f {left})", _F(x)) if chance < 0.9 else (f"(g {left} {right})", _G(x, y))

    def variable(self):
        return ("atom", self.choice("pqr"), None)

    def atom(self):
        (left, x), (right, y) = self.term(2), self.term(1)
        chance = self.random()
        if chance < 0.75:
            return ("atom", f"{left} = {right}", x == y)
        return ("atom", f"P {right}", _P(y)) if chance < 0.9 else self.variable()

    def formula(self, depth, atom):
        if depth == 0 or self.random() < 0.15:
            return atom()
        if self.random() < 0.2:
            return ("→", self.formula(depth - 1, atom), FALSE)
        parts = self.formula(depth - 1, atom), self.formula(depth - 1, atom)
        return (self.choice("∧∨∨→↔"), *parts)

    def clause(self, atoms):
        literals = [("→", a, FALSE) if self.random() < 0.5 else a for a in self.sample(atoms, 3)]
        return ("∨", literals[0], ("∨", literals[1], literals[2]))


def text_of(formula):
    if formula[0] == "atom":
        return formula[1]
    if formula is FALSE:
        return "False"
    if formula[0] == "→" and formula[2] is FALSE:
        return f"¬ ({text_of(formula[1])})"
    return f"({text_of(formula[1])}) {formula[0]} ({text_of(formula[2])})"


def theorem(name, facts, goal):
    binders = " ".join(f"(h{i} : {text_of(fact)})" for i, fact in enumerate(facts))
    return f"theorem {name} {binders} : {text_of(goal)} := by grind\n"


def for_z3(formula):
    if formula[0] == "atom":
        return z3.Bool(formula[1]) if formula[2] is None else formula[2]
    if formula is FALSE:
        return z3.BoolVal(False)
    return _CONNECTIVES[formula[0]](for_z3(formula[1]), for_z3(formula[2]))


def is_valid(facts, goal):
    solver = z3.Solver()
    solver.add(*map(for_z3, facts), z3.Not(for_z3(goal)))
    answer = solver.check()
    assert answer != z3.unknown
    return answer == z3.unsat


def is_intuitionistic(facts, goal):
    """Dyckhoff's contraction-free calculus, for formulas over propositional variables."""
    return _derivable(frozenset(map(_without_iff, facts)), _without_iff(goal))


def _without_iff(formula):
    if formula[0] in ("atom", "False"):
        return formula
    p, q = _without_iff(formula[1]), _without_iff(formula[2])
    return ("∧", ("→", p, q), ("→", q, p)) if formula[0] == "↔" else (formula[0], p, q)


@functools.cache
def _derivable(facts, goal):
    if goal in facts or FALSE in facts:
        return True
    if goal[0] == "∧":
        return _derivable(facts, goal[1]) and _derivable(facts, goal[2])
    if goal[0] == "→":
        return _derivable(facts | {goal[1]}, goal[2])
    for fact in facts:
        cases = _inverted(fact, facts)
        if cases is not None:
            return all(_derivable(facts - {fact} | set(case), goal) for case in cases)
    if goal[0] == "∨" and (_derivable(facts, goal[1]) or _derivable(facts, goal[2])):
        return True
    return any(
        _derivable(facts - {fact} | {("→", fact[1][2], fact[2])}, fact[1])
        and _derivable(facts - {fact} | {fact[2]}, goal)
        for fact in facts
        if fact[0] == "→" and fact[1][0] == "→"
    )


def _inverted(fact, facts):
    """The cases that can replace a fact with no loss, each a list of facts. None if none can."""
    if fact[0] == "∧":
        return [fact[1:]]
    if fact[0] == "∨":
        return [[fact[1]], [fact[2]]]
    if fact[0] != "→":
        return None
    premise, conclusion = fact[1:]
    if premise in facts:
        return [[conclusion]]
    if premise[0] == "∧":
        return [[("→", premise[1], ("→", premise[2], conclusion))]]
    if premise[0] == "∨":
        return [[("→", premise[1], conclusion), ("→", premise[2], conclusion)]]
    return None
