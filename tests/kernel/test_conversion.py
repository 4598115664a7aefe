"""What is equal by computation, and what is not."""

import itertools

import pytest

from hcongr.context.constants import builtin
from hcongr.kernel import arithmetic, declare, levels
from hcongr.kernel.conversion import convertible, whnf
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.terms import (
    MAX_NUMERAL_DIGITS,
    PROP,
    TYPE,
    Local,
    app,
    apply,
    arrow,
    const,
    lam,
    numeral,
    pi,
    sort,
    var,
)
from tests.kernel.build import BOOL, NAT, TRIVIAL, TRUE, U, V, cite, equal, family, refl

X, Y = Local("x", NAT), Local("y", NAT)
F = Local("f", arrow(NAT, arrow(NAT, NAT)))
OPERATIONS = [builtin(f"Nat.{name}") for name in ("add", "mul", "sub", "div")]


def succ(n):
    return cite("Nat.succ", n)


def two_binders(*args):
    return lam("a", NAT, lam("b", NAT, apply(F, list(args))))


EQUAL = {
    "β": (app(lam("a", NAT, var(0)), X), X),
    "δ": (cite("id", NAT, X, at=[1]), X),
    "ι": (cite("Nat.pred", succ(X)), X),
    "η": (two_binders(var(1), var(0)), F),
    "names": (pi("a", NAT, equal(var(0), X)), pi("b", NAT, equal(var(0), X))),
    "levels": (sort(levels.imax(U, levels.maximum(U, V))), sort(levels.maximum(U, V))),
    "numerals": (succ(succ(cite("Nat.zero"))), numeral(2)),
    "a large successor": (succ(numeral(10**30 - 1)), numeral(10**30)),
    "an open sum": (cite("Nat.add", X, numeral(2)), succ(succ(X))),
}
DIFFERENT = {
    "variables": (X, Y),
    "swapped binders": (two_binders(var(0), var(1)), F),
    "domains": (arrow(NAT, NAT), arrow(BOOL, NAT)),
    "sorts": (PROP, TYPE),
    "imax and max": (sort(levels.imax(U, V)), sort(levels.maximum(U, V))),
    "constructors": (cite("Bool.true"), cite("Bool.false")),
    "numerals": (succ(numeral(10**30)), numeral(10**30)),
    "a numeral and a variable": (numeral(0), X),
    "a stuck sum": (cite("Nat.add", numeral(0), X), X),
    "two proofs": (Local("h", TRUE), TRIVIAL),
    "a theorem and its proof": (cite("trivial"), TRIVIAL),
    "a cast along an unknown proof": (
        cite("cast", NAT, NAT, Local("h", cite("Eq", TYPE, NAT, NAT, at=[2])), X, at=[1]),
        X,
    ),
    "a proof and its symmetric": (cite("Eq.symm", NAT, X, X, refl(X), at=[1]), refl(X)),
}


@pytest.mark.parametrize(("a", "b"), EQUAL.values(), ids=EQUAL)
def test_equal(a, b):
    assert convertible(a, b)
    assert convertible(b, a)


@pytest.mark.parametrize(("a", "b"), DIFFERENT.values(), ids=DIFFERENT)
def test_different(a, b):
    assert not convertible(a, b)
    assert not convertible(b, a)


def test_a_constant_differs_at_different_levels():
    number = declare.axiom("number", ["u"], NAT)
    assert not convertible(const(number, [U]), const(number, [V]))


def test_two_declarations_of_one_name_are_different():
    first, second = (declare.axiom("a", [], NAT) for _ in range(2))
    assert not convertible(const(first, []), const(second, []))


@pytest.mark.parametrize("operation", OPERATIONS, ids=lambda operation: operation.name)
def test_native_arithmetic_agrees_with_the_definition(operation):
    def unary(n):
        """It mentions a variable, so it is not computed natively."""
        return app(lam("_", NAT, numeral(n)), X)

    for a, b in itertools.product(range(6), range(4)):
        native = whnf(apply(const(operation, []), [numeral(a), numeral(b)]))
        assert native is numeral(native.value)
        assert convertible(apply(const(operation, []), [unary(a), unary(b)]), native)


@pytest.mark.parametrize("position", range(4))
def test_a_wrong_operation_is_not_accelerated(position):
    first = declare.definition("first", [], F.type, lam("a", NAT, lam("b", NAT, var(1))))
    with pytest.raises(KernelError, match="recursion equations"):
        arithmetic.accelerate(*OPERATIONS[:position], first, *OPERATIONS[position + 1 :])
    assert first.native is None


def test_numerals_belong_to_one_type():
    with pytest.raises(KernelError):
        arithmetic.adopt(family(TYPE, lambda T: T, lambda T: arrow(T, T)))


def test_a_product_past_the_limit_is_refused():
    large = numeral(10 ** (MAX_NUMERAL_DIGITS - 1))
    with pytest.raises(LimitError, match="digits"):
        whnf(cite("Nat.mul", large, large))
