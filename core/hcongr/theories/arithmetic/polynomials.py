"""Terms as polynomials with integer coefficients. Each monomial is a variable for the solver."""

from collections import Counter
from collections.abc import Callable, Container
from typing import Final

from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.theories.arithmetic.operations import (
    ADD,
    ATOM,
    CAST,
    CONSTANT,
    MAX_DEGREE,
    MULTIPLY,
    NEGATE,
    SUBTRACT,
    Operation,
    Operations,
    is_integer,
)

Polynomial = dict[int, int]  # from monomials to coefficients, none of which is zero
ONE: Final = 0  # the monomial of the constant part

# A product whose expansion would pass one of these, or `MAX_DEGREE`, is an atom.
MAX_MONOMIALS: Final = 2_000
MAX_BITS: Final = 10_000  # of a coefficient

_SIGNS: Final = {ADD: (1, 1), SUBTRACT: (1, -1), NEGATE: (-1,), CAST: (1,)}
_DIVISIONS: Final = ("Nat.div", "Nat.mod", "Int.ediv", "Int.emod")


def add_multiple(total: Polynomial, factor: int, polynomial: Polynomial) -> None:
    for monomial, coefficient in polynomial.items():
        coefficient = total.get(monomial, 0) + factor * coefficient
        if coefficient:
            total[monomial] = coefficient
        else:
            total.pop(monomial, None)


def is_constant(polynomial: Polynomial) -> bool:
    return len(polynomial) == (ONE in polynomial)


def bottom_up(
    root: Operation, parts: Callable[[Operation], list[Operation]], done: Container[Operation]
) -> list[Operation]:
    """`root` and all below it that is not `done`, once each and after its parts."""
    order: list[Operation] = []
    seen: set[Operation] = set()
    todo: list[Operation | None] = [root]  # None: the parts of `waiting[-1]` are listed
    waiting: list[Operation] = []
    while todo:
        meter.tick()
        operation = todo.pop()
        if operation is None:
            order.append(waiting.pop())
        elif operation not in seen and operation not in done:
            seen.add(operation)
            waiting.append(operation)
            todo.append(None)
            for part in reversed(parts(operation)):
                todo.append(part)
    return order


class Polynomials:
    """Numbers the monomials as it meets them. An atom's operands come before it."""

    def __init__(self, operations: Operations) -> None:
        self.operations = operations
        self.atoms: dict[int, Operation] = {}
        self.factors: list[tuple[int, ...]] = [()]  # the atoms of each monomial, in order
        self.signed: set[int] = set()  # the monomials that may be negative
        self.nonlinear: dict[Operation, None] = {}  # products, quotients and powers of unknowns
        self.oversized: set[int] = set()  # the atoms that are products too large to expand
        self._monomials: dict[tuple[int, ...], int] = {(): ONE}
        self._known: dict[Operation, Polynomial] = {}

    def of(self, term: Term) -> Polynomial:
        """The answer is shared, so it must not be changed."""
        root = self.operations.of(term)
        found = self._known.get(root)
        if found is None:
            with meter:
                found = self._known[root] = (
                    self._sum(root) if root.kind in _SIGNS else self._summand(root)
                )
        return found

    def difference(self, minuend: Term, subtrahend: Term) -> Polynomial:
        total = dict(self.of(minuend))
        add_multiple(total, -1, self.of(subtrahend))
        return total

    def _summands(self, operation: Operation) -> list[Operation]:
        is_open = operation.kind in _SIGNS and operation not in self._known
        return [self.operations.of(term) for term in operation.operands] if is_open else []

    def _sum(self, root: Operation) -> Polynomial:
        """Coefficients flow down from the root, so that no partial sum is ever made."""
        order = bottom_up(root, self._summands, ())
        factors = {root: 1}
        for operation in reversed(order):
            for position, part in enumerate(self._summands(operation)):
                share = _SIGNS[operation.kind][position] * factors[operation]
                factors[part] = factors.get(part, 0) + share
        total: Polynomial = {}
        for operation in [each for each in order if each.kind not in _SIGNS or each in self._known]:
            add_multiple(total, factors[operation], self.of(operation.term))
        return total

    def _summand(self, operation: Operation) -> Polynomial:
        if operation.kind == CONSTANT:
            return {ONE: operation.value} if operation.value else {}
        is_of_numbers = operation.name != "Fin.val"
        operands = [self.of(term) for term in operation.operands] if is_of_numbers else []
        if _is_nonlinear(operation, operands):
            self.nonlinear[operation] = None
        if operation.kind == MULTIPLY:
            if self._is_small(operands[0], operands[1]):
                return self._product(operands[0], operands[1])
            operation.kind, operation.name = ATOM, ""  # the proof must see it so, too
            self.nonlinear.pop(operation, None)
            self.oversized.add(len(self.factors))
        atom = len(self.factors)
        self.atoms[atom] = operation
        if is_integer(operation.term):
            self.signed.add(atom)
        return {self._monomial((atom,)): 1}

    def _monomial(self, factors: tuple[int, ...]) -> int:
        monomial = self._monomials.get(factors)
        if monomial is None:
            monomial = self._monomials[factors] = len(self.factors)
            self.factors.append(factors)
            if not self.signed.isdisjoint(factors):
                self.signed.add(monomial)
        return monomial

    def _product(self, left: Polynomial, right: Polynomial) -> Polynomial:
        total: Polynomial = {}
        for x, coefficient in left.items():
            meter.tick()
            mine = self.factors[x]
            row = {
                self._monomial(tuple(sorted(mine + self.factors[y]))): k for y, k in right.items()
            }
            add_multiple(total, coefficient, row)
        return total

    def _is_small(self, left: Polynomial, right: Polynomial) -> bool:
        if _bits(left) + _bits(right) > MAX_BITS:
            return False
        if is_constant(left) or is_constant(right):
            return True
        degree = self._degree(left) + self._degree(right)
        return degree <= MAX_DEGREE and self._size(left) * self._size(right) <= MAX_MONOMIALS

    def _degree(self, polynomial: Polynomial) -> int:
        return max([len(self.factors[monomial]) for monomial in polynomial])

    def _size(self, polynomial: Polynomial) -> int:
        """How many monomials it has in a proof, where an integer is a difference of two atoms."""
        total = 0
        for monomial in polynomial:
            size = 1
            for atom, exponent in Counter(self.factors[monomial]).items():
                size *= exponent + 1 if atom in self.signed else 1
            total += size
        return total


def _bits(polynomial: Polynomial) -> int:
    return max([coefficient.bit_length() for coefficient in polynomial.values()], default=0)


def _is_nonlinear(operation: Operation, operands: list[Polynomial]) -> bool:
    if operation.kind == MULTIPLY:
        return not is_constant(operands[0]) and not is_constant(operands[1])
    if operation.name in _DIVISIONS:
        return not is_constant(operands[1])
    return operation.name.endswith(".pow")
