"""Verdicts on random linear arithmetic with functions, against z3's."""

import random

import pytest
import z3

from tests.search.goals import SEEDS, check

HEADER = "variable (l m n : Nat) (x y z : Int) (f : Nat → Nat) (g : Int → Int)\n"
NAMES = {"Nat": "lmn", "Int": "xyz"}
FUNCTIONS = {"Nat": "f", "Int": "g"}
RELATIONS = {
    "=": lambda a, b: a == b,
    "≠": lambda a, b: a != b,
    "≤": lambda a, b: a <= b,
    "<": lambda a, b: a < b,
}


class Generator(random.Random):
    """Makes each thing twice: as text, and for z3, where a `Nat` is an integer with a bound."""

    def __init__(self, seed):
        super().__init__(seed)
        self.naturals = []

    def atom(self, type, depth):
        if depth and self.random() < 0.6:
            text, value = self.term(type, depth - 1)
            name = FUNCTIONS[type]
            text, value = f"({name} {text})", z3.Function(name, *[z3.IntSort()] * 2)(value)
        else:
            text = self.choice(NAMES[type])
            value = z3.Int(text)
        self.naturals += [value] if type == "Nat" else []
        return text, value

    def term(self, type, depth):
        k = self.randint(-4 if type == "Int" else 0, 6)
        numeral = f"({k} : {type})"
        form = self.choice(
            [
                "atom",
                "atom",
                "numeral",
                *(depth > 0) * ["+", "+", "-", "*", "/", "%", "min", "max", "↑"],
            ]
        )
        if form == "numeral":
            return numeral, z3.IntVal(k)
        if form == "↑" and type == "Int":
            text, value = self.term("Nat", depth - 1)
            return f"(Int.ofNat {text})", value
        if form in ("atom", "↑"):
            return self.atom(type, depth)
        (s, a), (t, b) = self.term(type, depth - 1), self.term(type, depth - 1)
        if form in ("min", "max"):
            return f"({form} {s} {t})", z3.If((a <= b) == (form == "min"), a, b)
        if form == "+":
            return f"({s} + {t})", a + b
        if form == "-":
            return f"({s} - {t})", a - b if type == "Int" else z3.If(b <= a, a - b, 0)
        values = {"*": a * k, "/": a / k if k else z3.IntVal(0), "%": a % k if k else a}
        return f"({s} {form} {numeral})", values[form]

    def comparison(self, type):
        (s, a), (t, b) = self.term(type, 2), self.term(type, self.randint(0, 2))
        relation = self.choice(list(RELATIONS))
        return f"{s} {relation} {t}", RELATIONS[relation](a, b)

    def slab(self):
        """Two close bounds on a form with large coefficients: some have no whole solution."""
        coefficients = {name: self.randint(-25, 25) for name in "xyz"[: self.choice([2, 2, 3])]}
        text = " + ".join(f"({k}) * {name}" for name, k in coefficients.items())
        value = sum(k * z3.Int(name) for name, k in coefficients.items())
        low = self.randint(-40, 40)
        high = low + self.randint(0, 22)
        return f"{low} ≤ {text} ∧ {text} ≤ {high}", z3.And(low <= value, value <= high)


def disagreements(generator, problems, tactic):
    """Each problem is some hypotheses and then a goal."""
    lines, expected = [], []
    for *hypotheses, goal in problems:
        binders = " ".join(f"(h{i} : {text})" for i, (text, _) in enumerate(hypotheses))
        lines.append(f"example {binders} : {goal[0]} := by {tactic}")
        solver = z3.Solver()
        solver.add(*[n >= 0 for n in generator.naturals], *[h for _, h in hypotheses])
        expected.append({"unsat": "proved", "sat": "unproved"}[str(solver.check(z3.Not(goal[1])))])
    assert len(set(expected)) == 2, "the problems are all of one kind"
    statuses = [goal.status for goal in check(HEADER + "\n".join(lines))]
    return [case for case in zip(lines, expected, statuses, strict=True) if case[1] != case[2]]


@pytest.mark.parametrize("seed", SEEDS)
def test_arithmetic_with_functions(seed):
    generator = Generator(seed)
    problems = [
        [generator.comparison(type) for _ in range(generator.randint(2, 6))]
        for type in ["Nat", "Int"] * 6
    ]
    assert disagreements(generator, problems, "grind") == []


@pytest.mark.parametrize("seed", SEEDS)
def test_thin_polytopes(seed):
    generator = Generator(seed)
    problems = [
        [*[generator.slab() for _ in range(2 + count % 2)], ("False", z3.BoolVal(False))]
        for count in range(12)
    ]
    assert disagreements(generator, problems, "cc") == []
