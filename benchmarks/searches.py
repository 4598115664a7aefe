"""Write one benchmark problem that needs search, for hcongr, an SMT solver or Lean's `grind`.

    searches.py FAMILY SIZE {hcc,smt2,lean} [SEED] > FILE

Each problem has one goal, which follows. `workloads.py` has the problems that need no search.
"""

import random
import sys
from dataclasses import dataclass, field
from typing import NamedTuple

Equation = tuple[str, str]  # two terms, each a name or a bracketed application
_EMATCH_LIMITS = ("generation", "instances", "rounds")
_GRIND_LIMITS = ("splits", "ematch", "gen", "instances")
_PLENTY = 100_000_000


class Lemma(NamedTuple):
    """An equation about typed variables. Its left side is its pattern."""

    variables: dict[str, str]
    lhs: str
    rhs: str


@dataclass
class Problem:
    """Symbols with their sorts, the result's last; facts in disjunctive normal form; a goal."""

    symbols: dict[str, list[str]]
    goal: Equation
    facts: list[list[list[Equation]]] = field(default_factory=list)
    lemmas: list[Lemma] = field(default_factory=list)
    smt_goal: Equation | None = None  # if SMT-LIB writes it otherwise
    is_deep: bool = False  # it needs more instances than the provers allow by default


def _constants(names: list[str], sort: str = "A") -> dict[str, list[str]]:
    return {name: [sort] for name in names}


def reverse(n: int, rng: random.Random) -> Problem:
    """Naive reversal of a list of n by four equations: about n²/2 instances."""
    xs = [f"x{i}" for i in range(n)]

    def listed(items: list[str]) -> str:
        return "".join(f"(cons {x} " for x in items) + "nil" + ")" * len(items)

    lists = {"nil": ["L"], "cons": ["A", "L", "L"], "app": ["L", "L", "L"], "rev": ["L", "L"]}
    lemmas = [
        Lemma({"t": "L"}, "(app nil t)", "t"),
        Lemma({"x": "A", "s": "L", "t": "L"}, "(app (cons x s) t)", "(cons x (app s t))"),
        Lemma({"x": "A", "s": "L"}, "(rev (cons x s))", "(app (rev s) (cons x nil))"),
    ]
    goal = f"(rev {listed(xs)})", listed(xs[::-1])
    return Problem(_constants(xs) | lists, goal, [[[("(rev nil)", "nil")]]], lemmas, is_deep=True)


def library(n: int, rng: random.Random) -> Problem:
    """n tagged lemmas about n functions, of which the goal needs three."""
    functions = {f"f{i}": ["A", "A"] for i in range(n + 1)}
    lemmas = [Lemma({"x": "A"}, f"(f{i} (f{i + 1} x))", "x") for i in range(n)]
    term = "a"
    for i in rng.sample(range(n), 3):
        term = f"(f{i} (f{i + 1} {term}))"
    return Problem(_constants(["a"]) | functions, (term, "a"), lemmas=lemmas)


def diamond(n: int, rng: random.Random) -> Problem:
    """n links, each by one of two routes. Splitting alone takes 2ⁿ branches."""
    facts = [
        [[(f"x{i}", f"{via}{i}"), (f"{via}{i}", f"x{i + 1}")] for via in "yz"]
        for i in rng.sample(range(n), n)
    ]
    names = [f"{v}{i}" for v in "xyz" for i in range(n + 1)]
    return Problem(_constants(names), ("x0", f"x{n}"), facts)


def decoys(n: int, rng: random.Random) -> Problem:
    """Three disjunctions that matter, among n that share their terms and do not."""
    xs = [f"x{i}" for i in range(n)]
    clauses = [
        [("a", "b"), ("a", "c")],
        [("(f b)", "d"), ("b", "c")],
        [("(f c)", "d"), ("(f a)", "d")],
        *[[(x, rng.choice("abcd")), (x, f"(f {rng.choice(xs)})")] for x in xs],
    ]
    rng.shuffle(clauses)
    facts = [[[equation] for equation in clause] for clause in clauses]
    return Problem(_constants([*xs, *"abcd"]) | {"f": ["A", "A"]}, ("(f a)", "d"), facts)


def sums(n: int, rng: random.Random) -> Problem:
    """One sum of n numbers in two orders and bracketings, under a function."""
    xs = [f"x{i}" for i in range(n)]

    def bracketed(items: list[str]) -> tuple[str, str]:
        if len(items) == 1:
            return items[0], items[0]
        cut = rng.randrange(1, len(items))
        (a, s), (b, t) = bracketed(items[:cut]), bracketed(items[cut:])
        return f"({a} + {b})", f"(+ {s} {t})"

    (a, s), (b, t) = bracketed(xs), bracketed(rng.sample(xs, n))
    symbols = _constants(xs, "Nat") | {"f": ["Nat", "A"]}
    return Problem(symbols, (f"(f {a})", f"(f {b})"), smt_goal=(f"(f {s})", f"(f {t})"))


def _as_smt(p: Problem) -> list[str]:
    def joined(operator: str, parts: list[str]) -> str:
        return parts[0] if len(parts) == 1 else f"({operator} {' '.join(parts)})"

    eager = ["auto_config false", "smt.mbqi false", "smt.qi.eager_threshold 100000"]
    lines = [f"(set-option :{option})" for option in eager if p.is_deep]
    lines.append("(declare-sort A 0)(declare-sort L 0)")
    for name, sorts in p.symbols.items():
        *arguments, result = [sort.replace("Nat", "Int") for sort in sorts]
        lines.append(f"(declare-fun {name} ({' '.join(arguments)}) {result})")
    for fact in p.facts:
        cases = [joined("and", [f"(= {a} {b})" for a, b in case]) for case in fact]
        lines.append(f"(assert {joined('or', cases)})")
    for variables, lhs, rhs in p.lemmas:
        bound = " ".join(f"({name} {sort})" for name, sort in variables.items())
        lines.append(f"(assert (forall ({bound}) (! (= {lhs} {rhs}) :pattern ({lhs}))))")
    return [*lines, "(assert (not (= {} {})))(check-sat)".format(*(p.smt_goal or p.goal))]


def _as_typed(p: Problem, is_lean: bool) -> list[str]:
    """In Lean the facts are the goal's binders, since `grind` does not assume axioms."""
    lines = ["axiom A : Type", "axiom L : Type"]
    lines += [f"axiom {name} : {' → '.join(sorts)}" for name, sorts in p.symbols.items()]
    for i, (variables, lhs, rhs) in enumerate(p.lemmas):
        bound = " ".join(f"({name} : {sort})" for name, sort in variables.items())
        lemma = f"axiom l{i} {bound} : {lhs} = {rhs}"
        lines.append(
            f"{lemma}\ngrind_pattern l{i} => {lhs}" if is_lean else f"@[ematch {lhs}] {lemma}"
        )
    facts = [" ∨ ".join(" ∧ ".join(map(" = ".join, case)) for case in fact) for fact in p.facts]
    goal = " = ".join(p.goal)
    if is_lean:
        binders = "".join(f"  (h{i} : {fact})\n" for i, fact in enumerate(facts))
        limits = " ".join(f"({limit} := {_PLENTY})" for limit in _GRIND_LIMITS)
        lines += ["set_option maxRecDepth 1000000", "set_option maxHeartbeats 0"]
        return [*lines, f"theorem goal\n{binders}  : {goal} := by grind {limits}"]
    lines += [f"axiom h{i} : {fact}" for i, fact in enumerate(facts)]
    lines += [f"set_option ematch.{limit} {_PLENTY}" for limit in _EMATCH_LIMITS if p.is_deep]
    return [*lines, f"theorem goal : {goal} := by {'ematch' if p.lemmas else 'grind'}"]


FAMILIES = {family.__name__: family for family in (reverse, library, diamond, decoys, sums)}


def write(family: str, size: int, language: str, seed: int = 0) -> str:
    problem = FAMILIES[family](size, random.Random(seed))
    lines = _as_smt(problem) if language == "smt2" else _as_typed(problem, language == "lean")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    if len(sys.argv) < 4:
        raise SystemExit(f"{__doc__}\nFamilies: {', '.join(FAMILIES)}")
    seed = int(sys.argv[4]) if len(sys.argv) > 4 else 0
    sys.stdout.write(write(sys.argv[1], int(sys.argv[2]), sys.argv[3], seed))
