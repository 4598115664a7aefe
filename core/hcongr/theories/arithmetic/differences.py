"""Writes an integer as a difference of two terms of `Nat`, so that one normaliser serves both."""

from typing import Final

from hcongr.kernel.terms import Term, numeral
from hcongr.proof.logic import cite
from hcongr.theories.arithmetic.operations import (
    ADD,
    ATOM,
    CAST,
    CONSTANT,
    MULTIPLY,
    NEGATE,
    SUBTRACT,
    Operation,
    Operations,
    literal,
)
from hcongr.theories.arithmetic.polynomials import bottom_up
from hcongr.theories.arithmetic.semiring import plus, times

_LEMMAS: Final = {ADD: "Int.isDiff_add", SUBTRACT: "Int.isDiff_sub", MULTIPLY: "Int.isDiff_mul"}


class Difference:
    """`proof` shows that some integer is `positive - negative`."""

    def __init__(self, positive: Term, negative: Term, proof: Term) -> None:
        self.positive = positive
        self.negative = negative
        self.proof = proof


class Differences:
    def __init__(self, operations: Operations) -> None:
        self._operations = operations
        self._known: dict[Operation, Difference] = {}

    def of(self, term: Term) -> Difference:
        root = self._operations.of(term)
        for operation in bottom_up(root, self._parts, self._known):
            self._known[operation] = self._difference(operation)
        return self._known[root]

    def compared(self, a: Term, b: Term, is_equation: bool) -> tuple[Term, Term, Term]:
        """Two terms of `Nat`, and a proof that they compare as the integers `a` and `b` do."""
        x, y = self.of(a), self.of(b)
        lhs = plus(x.positive, y.negative) if is_equation else plus(y.negative, x.positive)
        proof = cite("Int.eq_iff" if is_equation else "Int.le_iff", _arguments(a, b, x, y))
        return lhs, plus(y.positive, x.negative), proof

    def _parts(self, operation: Operation) -> list[Operation]:
        terms = [] if operation.kind == CAST else operation.arguments()
        return [self._operations.of(term) for term in terms]

    def _difference(self, operation: Operation) -> Difference:
        kind, term, operands = operation.kind, operation.term, operation.operands
        if kind == ATOM:
            parts = cite("Int.toNat", [term]), cite("Int.negPart", [term])
            return Difference(parts[0], parts[1], cite("Int.isDiff_self", [term]))
        if kind == CAST:
            return Difference(operands[0], numeral(0), cite("Int.isDiff_ofNat", operands))
        if kind == CONSTANT:
            size, plain = numeral(abs(operation.value)), literal(operation.value, True)
            if operation.value < 0:
                return Difference(numeral(0), size, cite("Int.isDiff_negOfNat", [size]))
            found = Difference(size, numeral(0), cite("Int.isDiff_ofNat", [size]))
        elif kind == NEGATE:
            x = self.of(operands[0])
            proof = cite("Int.isDiff_neg", [operands[0], x.positive, x.negative, x.proof])
            return Difference(x.negative, x.positive, proof)
        else:
            found = _binary(kind, operands, self.of(operands[0]), self.of(operands[1]))
            plain = cite("Int.mul", operands)
        if operation.lemma is not None:
            given = [term, plain, found.positive, found.negative, operation.lemma, found.proof]
            found.proof = cite("Int.isDiff_of_eq", given)
        return found


def _arguments(a: Term, b: Term, x: Difference, y: Difference) -> list[Term]:
    return [a, b, x.positive, x.negative, y.positive, y.negative, x.proof, y.proof]


def _binary(kind: int, operands: list[Term], x: Difference, y: Difference) -> Difference:
    p, n, q, m = x.positive, x.negative, y.positive, y.negative
    proof = cite(_LEMMAS[kind], _arguments(operands[0], operands[1], x, y))
    if kind == MULTIPLY:
        return Difference(plus(times(p, q), times(n, m)), plus(times(p, m), times(n, q)), proof)
    if kind == SUBTRACT:
        q, m = m, q
    return Difference(plus(p, q), plus(n, m), proof)
