"""Offsets, which are terms `n + k` with a numeral `k`, and proofs about them."""

from typing import Final

from hcongr.kernel.declarations import naturals
from hcongr.kernel.terms import App, Numeral, Term, apply, numeral
from hcongr.proof.congruence import congruence
from hcongr.proof.equations import EQ, Equation, absurd, by_conversion, reflexive
from hcongr.proof.logic import cite

ADD: Final = cite("Nat.add", [])
SUBTRACT: Final = cite("Nat.sub", [])
MULTIPLY: Final = cite("Nat.mul", [])
DIVIDE: Final = cite("Nat.div", [])


def as_offset(term: Term) -> tuple[Term, int] | None:
    """`Nat.succ n` or `Nat.add n k`, as `n` and a number."""
    if not isinstance(term, App):
        return None
    if term.fn is naturals.succ:
        return term.arg, 1
    if isinstance(term.arg, Numeral) and isinstance(term.fn, App) and term.fn.fn is ADD:
        return term.fn.arg, term.arg.value
    return None


def plus(base: Term, amount: int) -> Term:
    return apply(ADD, [base, numeral(amount)]) if amount else base


def _split(term: Term) -> tuple[Term, int]:
    offset = as_offset(term)
    assert offset is not None
    return offset


def amount_of(term: Term) -> int:
    """Of an offset, a numeral or `Nat.zero`."""
    if isinstance(term, Numeral):
        return term.value
    return 0 if term is naturals.zero else _split(term)[1]


def less(term: Term, amount: int) -> Term:
    if isinstance(term, Numeral):
        return numeral(term.value - amount)
    base, k = _split(term)
    return plus(base, k - amount)


def gathered(offset: Term, amount: int) -> Equation:
    """`(n + k) + amount = n + (k + amount)`."""
    base, k = _split(offset)
    lhs, rhs = plus(offset, amount), plus(base, k + amount)
    if amount == 0:
        return reflexive(lhs) if lhs is rhs else by_conversion(lhs, rhs)
    return Equation(lhs, rhs, EQ, cite("Nat.add_add", [base, numeral(k), numeral(amount)]))


def raised(same: Equation, amount: int) -> Equation:
    """From `a = b`, that `a + amount = b + amount`."""
    return congruence(reflexive(ADD), [same, reflexive(numeral(amount))]) if amount else same


def _regrouped(term: Term, amount: int) -> Equation:
    """`(term - amount) + amount = term`."""
    rest = less(term, amount)
    if isinstance(term, Numeral) or amount_of(term) == amount:
        return by_conversion(plus(rest, amount), term)
    return gathered(rest, amount)


def cancelled(same: Equation, amount: int) -> Equation:
    """`same` with `amount` taken off each side."""
    if amount == 0:
        return same
    a, b = less(same.lhs, amount), less(same.rhs, amount)
    whole = _regrouped(same.lhs, amount).trans(same).trans(_regrouped(same.rhs, amount).symm())
    return Equation(a, b, EQ, cite("Nat.add_right_cancel", [a, b, numeral(amount), whole.eq()]))


def not_zero(same: Equation) -> Equation:
    """`same` says that an offset is zero."""
    return absurd(cite("Nat.succ_ne_zero", [less(same.lhs, 1), same.eq()]))


def not_its_base(same: Equation) -> Equation:
    """`same` says that `n + k = n`."""
    base, k = _split(same.lhs)
    return absurd(cite("Nat.add_succ_ne_self", [base, numeral(k - 1), same.eq()]))
