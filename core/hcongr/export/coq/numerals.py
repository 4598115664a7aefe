"""Arithmetic that our kernel does by conversion, and that Coq's unary `nat` cannot.

A large numeral is written `Binary.to_nat n`, which is opaque, so Coq never counts up to it. Where
a proof's type is right only by computing with such numbers, the proof is rewritten with equations
between closed terms, and Coq proves each of those in binary.
"""

from functools import partial
from typing import Final

from hcongr.export.mending import Mender
from hcongr.export.obstacles import ForeignConversion, Obstacle, obstacle_at
from hcongr.kernel import declare
from hcongr.kernel.conversion import as_constructor, whnf
from hcongr.kernel.declarations import Definition, naturals
from hcongr.kernel.terms import (
    HAS_LOCAL,
    App,
    Const,
    Declaration,
    Numeral,
    Term,
    app,
    apply,
    args_of,
    const,
    declaration_of,
    head_of,
    numeral,
)
from hcongr.proof.logic import cite_at

MAX_UNARY: Final = 5_000
_MAX_DIVIDEND: Final = 50  # unary division takes quadratic time

# The features of a term.
_NUMERAL: Final = 1  # 2 or more
_OPERATION: Final = 2
_LARGE: Final = 4


class NumeralMender(Mender):
    def __init__(self) -> None:
        super().__init__(f"a type in it is right only by arithmetic past {MAX_UNARY:,}")
        self.facts: dict[Declaration, str] = {}  # the closed equations, each with its operation
        self._proofs: dict[tuple[Term, Term], Term] = {}

    def conversion(self) -> ForeignConversion:
        return _UnaryConversion()

    def own_features(self, term: Term) -> int:
        if isinstance(term, Numeral):
            return _LARGE if term.value > MAX_UNARY else _NUMERAL if term.value > 1 else 0
        return _OPERATION if isinstance(term, Const) and _is_native(term) else 0

    def may_differ(self, features: int) -> bool:
        return features >= _NUMERAL | _OPERATION

    def equation(self, obstacle: Obstacle) -> Term:
        """One side is a numeral, and the other an operation on numerals."""
        a, b = obstacle.before, obstacle.after
        if isinstance(a, Numeral):
            return cite_at("Eq.symm", naturals.type, [b, a, self._fact(b, a)])
        return self._fact(a, b)

    def _fact(self, operation: Term, value: Term) -> Term:
        if (operation, value) not in self._proofs:
            statement = cite_at("Eq", naturals.type, [operation, value])
            proof = cite_at("Eq.refl", naturals.type, [value])
            fact = declare.theorem("arithmetic", [], statement, proof)
            self.facts[fact] = _name_of(operation)
            self._proofs[operation, value] = const(fact, [])
        return self._proofs[operation, value]


class _UnaryConversion(ForeignConversion):
    """Conversion as Coq does it, where `nat` is unary and large numerals are opaque."""

    def as_constructor(self, term: Term) -> Term | Obstacle:
        if isinstance(term, Numeral) and term.value > MAX_UNARY:
            return obstacle_at(term, as_constructor(term), naturals.type)
        return as_constructor(term)

    def unfold(self, term: Term) -> Term | Obstacle | None:
        args = args_of(term)
        if _is_native(term) and len(args) == 2 and not term.flags & HAS_LOCAL:
            left, right = map(self.reducer.evaluate, args)
            if left is not None and right is not None:
                return self._calculate(term, [left, right])
        return self.reducer.unfold(term)

    def _calculate(self, term: Term, values: list[int]) -> Term | Obstacle:
        for position, (arg, value) in enumerate(zip(args_of(term), values, strict=True)):
            if (found := self._evaluate(arg, value)) is not None:
                return found.in_argument(term, position)
        operation = apply(head_of(term), [numeral(value) for value in values])
        result = whnf(operation)
        assert isinstance(result, Numeral)
        is_slow = _name_of(operation) == "div" and values[0] > _MAX_DIVIDEND
        is_large = max(*values, result.value) > MAX_UNARY
        return obstacle_at(operation, result, naturals.type) if is_slow or is_large else result

    def _evaluate(self, term: Term, value: int) -> Obstacle | None:
        """A step that brings `term` nearer to its numeral, even where the numeral is what moves."""
        found = self.obstacle(term, numeral(value))
        if found is None or found.is_left:
            return found
        head = self.head_form(term)
        assert isinstance(head, App)
        inner = self._evaluate(head.arg, value - 1)
        if inner is None:
            successor = app(naturals.succ, numeral(value - 1))
            return obstacle_at(successor, numeral(value), naturals.type)
        return inner.inside(partial(app, naturals.succ))


def _is_native(term: Term) -> bool:
    declaration = declaration_of(term)
    return isinstance(declaration, Definition) and declaration.native is not None


def _name_of(operation: Term) -> str:
    declaration = declaration_of(operation)
    assert declaration is not None
    return declaration.name.removeprefix("Nat.")
