"""The theory of equations that constructors refute.

`a = b` is false if the sides have different constructors, or fields whose equality is false.
"""

from functools import partial

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair, Use
from hcongr.closure.reasons import Rule
from hcongr.closure.tasks import Task
from hcongr.closure.theory import Theory
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import whnf
from hcongr.kernel.inductive import Family
from hcongr.kernel.substitution import function
from hcongr.kernel.terms import Local, Numeral, Term, app, args_of
from hcongr.proof import logic, no_confusion
from hcongr.proof.equations import FAILS, Equation, reflexive
from hcongr.theories import equalities
from hcongr.theories.constructors import (
    NUMERAL,
    Watcher,
    constructor_of,
    constructors_of,
    fields_of,
)


class _Sides(Watcher):
    def __init__(self, theory: "Apartness", atom: Node, family: Family, sides: Pair) -> None:
        self.theory = theory
        self.atom = atom
        self.family = family
        self.sides = sides

    def see(self, value: Node) -> None:
        self.theory.closure.tasks.add(_Comparison(self))

    def refute(self, values: Pair, field: int, refuted: Node | None) -> None:
        closure = self.theory.closure
        premises = [(values[0], self.sides[0]), (self.sides[1], values[1])]
        premises += [(refuted, closure.false)] if refuted else []
        build = partial(_refutation, self.family, self.atom.term, field)
        name = constructor_of(values[0]).name
        words = f"injectivity of `{name}`" if refuted else "distinct constructors"
        closure.merge(self.atom, closure.false, Rule("apartness", words, premises, build))


class _Field(Use):
    """Waits for the equality of two fields to become false."""

    def __init__(self, sides: _Sides, values: Pair, position: int, atom: Node) -> None:
        self.sides = sides
        self.values = values
        self.position = position
        self.atom = atom

    def wake(self) -> None:
        if self.atom.root is self.sides.theory.closure.false:
            self.sides.refute(self.values, self.position, self.atom)


class _Comparison(Task):
    def __init__(self, sides: _Sides) -> None:
        self.sides = sides

    def run(self) -> str | None:
        sides = self.sides
        closure, atom = sides.theory.closure, sides.atom
        if atom.root is closure.true or atom.root is closure.false:
            return None
        values = self._values(NUMERAL) or self._values(sides.sides[0].type.normal_form())
        if values is None:
            return None
        left, right = values
        are_numerals = isinstance(left.term, Numeral) and isinstance(right.term, Numeral)
        if are_numerals or constructor_of(left) is not constructor_of(right):
            sides.refute(values, 0, None)
            return None
        pairs = zip(fields_of(closure, left), fields_of(closure, right), strict=True)
        for position, (x, y) in enumerate(pairs):
            if x.root is not y.root:
                same = closure.add(logic.equality(x.term, y.term), atom.cause)
                field = _Field(sides, values, position, same)
                closure.watch(same, field)
                field.wake()
        return None

    def _values(self, kind: object) -> Pair | None:
        theory = self.sides.theory
        left = theory.closure.labels.find(self.sides.sides[0], theory.constructors, kind)
        right = theory.closure.labels.find(self.sides.sides[1], theory.constructors, kind)
        return (left, right) if left and right and left.root is not right.root else None


class Apartness(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self.constructors = constructors_of(closure)

    def on_term(self, node: Node) -> None:
        if (sides := equalities.equated_by(self.closure, node)) is None:
            return
        lhs, rhs = sides
        family = self.constructors.family_of(lhs)
        if family is not None and lhs.type.normal_form() is rhs.type.normal_form():
            watcher = _Sides(self, node, family, (lhs, rhs))
            self.constructors.watch(lhs, watcher)
            self.constructors.watch(rhs, watcher)


def _refutation(family: Family, atom: Term, field: int, premises: list[Equation]) -> Equation:
    assumed = Local("h", atom)
    same = premises[0].trans(equalities.read(atom, assumed)).trans(premises[1])
    arguments = [reflexive(arg) for arg in args_of(whnf(infer(same.lhs)))] + [same]
    if len(premises) == 2:
        false = no_confusion.disjointness(family, arguments)
    else:
        fields = no_confusion.injectivity(family, arguments, field)
        false = app(premises[2].fails(), equalities.proof_of(premises[2].lhs, fields))
    return Equation(atom, logic.FALSE, FAILS, function([assumed], false))
