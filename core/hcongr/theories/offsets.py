"""`n + k` for a numeral too large to spell out as successors, which the other rules would see."""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure, Signature, Theory
from hcongr.closure.nodes import Node, Use
from hcongr.closure.reasons import Rule, Substitution
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import naturals
from hcongr.kernel.terms import App, Numeral, Term, apply, numeral
from hcongr.proof.congruence import congruence
from hcongr.proof.equations import EQ, Equation, absurd, reflexive
from hcongr.proof.logic import cite
from hcongr.theories.constructors import Constructors, Watcher
from hcongr.theories.fuel import Fuelled

ADD: Final = cite("Nat.add", [])
SUBTRACT: Final = cite("Nat.sub", [])
MULTIPLY: Final = cite("Nat.mul", [])
DIVIDE: Final = cite("Nat.div", [])
MAX_SPELLED: Final = 256
_MAX_GATHERED: Final = 8  # how many nested offsets are added up
_SLIGHT: Final = MAX_SPELLED // _MAX_GATHERED  # so many of these make no large one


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


class _Gathered(Substitution):
    def __init__(self, outer: Node, base: Node, inner: Node) -> None:
        super().__init__(outer, [(base, inner)], outer.cause.generation)
        self.depth: int = outer.cause.depth + 1 if isinstance(outer.cause, _Gathered) else 1


class _Gathering(Fuelled):
    """`n + k` is `m + (j + k)` if `n` equals `inner`, which is `m + j`."""

    def __init__(self, closure: Closure, outer: Node, inner: Node) -> None:
        super().__init__(closure)
        self.outer = outer
        self.inner = inner

    def work(self, reducer: Reducer) -> str | None:
        closure, outer, inner = self.closure, self.outer, self.inner
        (n, k), (m, j) = _split(outer.term), _split(inner.term)
        cause = _Gathered(outer, closure.nodes[n], inner)
        if cause.depth <= _MAX_GATHERED:
            rule = Rule("offset", "", [(closure.nodes[n], inner)], partial(_gathered, outer.term))
            closure.merge(outer, closure.add(plus(m, j + k), cause), rule)
        return None


def _gathered(outer: Term, premises: list[Equation]) -> Equation:
    k, (m, j) = _split(outer)[1], _split(premises[0].rhs)
    same = congruence(reflexive(ADD), [premises[0], reflexive(numeral(k))])
    rest = cite("Nat.add_add", [m, numeral(j), numeral(k)])
    whole = same.trans(Equation(same.rhs, plus(m, j + k), EQ, rest))
    return Equation(outer, whole.rhs, EQ, whole.eq())


class _Cancellation(Fuelled):
    """`offset` equals `other`, which is an offset or a numeral. Take the same amount off both."""

    def __init__(self, closure: Closure, offset: Node, other: Node) -> None:
        super().__init__(closure)
        self.offset = offset
        self.other = other

    def work(self, reducer: Reducer) -> str | None:
        closure, offset, other = self.closure, self.offset, self.other
        (n, k), term = _split(offset.term), other.term
        j = term.value if isinstance(term, Numeral) else 0 if term is naturals.zero else -1
        amount = min(k, j if j >= 0 else _split(term)[1])
        if amount == 0:
            rule = Rule("disjointness", "", [(offset, other)], _not_zero)
            closure.merge(closure.false, closure.true, rule)
            return None
        cause = Substitution(offset, [(offset, other)], offset.cause.generation)
        lhs = closure.add(plus(n, k - amount), cause)
        rhs = closure.add(_less(term, amount), cause)
        closure.merge(lhs, rhs, Rule("offset", "", [(offset, other)], partial(_cancelled, amount)))
        return None


def _less(term: Term, amount: int) -> Term:
    if isinstance(term, Numeral):
        return numeral(term.value - amount)
    base, k = _split(term)
    return plus(base, k - amount)


def _regrouped(term: Term, amount: int) -> Equation:
    """`(term - amount) + amount = term`."""
    lhs = plus(_less(term, amount), amount)
    if isinstance(term, Numeral) or _split(term)[1] == amount:
        return Equation(lhs, term, EQ, reflexive(term).eq())
    base, k = _split(term)
    proof = cite("Nat.add_add", [base, numeral(k - amount), numeral(amount)])
    return Equation(lhs, term, EQ, proof)


def _cancelled(amount: int, premises: list[Equation]) -> Equation:
    same = premises[0]
    a, b = _less(same.lhs, amount), _less(same.rhs, amount)
    sums = _regrouped(same.lhs, amount).trans(same).trans(_regrouped(same.rhs, amount).symm())
    return Equation(a, b, EQ, cite("Nat.add_right_cancel", [a, b, numeral(amount), sums.eq()]))


def _not_zero(premises: list[Equation]) -> Equation:
    return absurd(cite("Nat.succ_ne_zero", [_less(premises[0].lhs, 1), premises[0].eq()]))


def _cycle(premises: list[Equation]) -> Equation:
    base, k = _split(premises[0].lhs)
    return absurd(cite("Nat.add_succ_ne_self", [base, numeral(k - 1), premises[0].eq()]))


class _Offset(Signature):
    def collide(self, other: Signature) -> None:
        self.closure.later(_Cancellation(self.closure, self.owner, other.owner))


class _Sum(Watcher):
    """Watches the class of a large `n + k`."""

    def __init__(self, closure: Closure, offset: Node) -> None:
        self.closure = closure
        self.offset = offset
        self.base = closure.nodes[_split(offset.term)[0]]

    def wake(self) -> None:
        closure = self.closure
        if self.offset.root is self.base.root:
            rule = Rule("acyclicity", "", [(self.offset, self.base)], _cycle)
            closure.merge(closure.false, closure.true, rule)

    def see(self, value: Node) -> None:
        if value.type.shape() is naturals.type:
            self.closure.later(_Cancellation(self.closure, self.offset, value))


class _Base(_Sum):
    """Watches the class of the base of any `n + k`."""

    def see(self, value: Node) -> None:
        inner = as_offset(value.term)
        if inner is not None and inner[1] + _split(self.offset.term)[1] > _SLIGHT:
            self.closure.later(_Gathering(self.closure, self.offset, value))


class Offsets(Theory):
    """A class offers the offsets that are built on it one `n + k` each: slight, small and large."""

    def __init__(self, closure: Closure, constructors: Constructors) -> None:
        super().__init__(closure)
        self._constructors = constructors

    def added(self, node: Node) -> None:
        offset = as_offset(node.term) if node.head is ADD or node.head is naturals.succ else None
        if offset is None or isinstance(offset[0], Numeral) or offset[1] == 0:
            return
        closure, base = self.closure, self.closure.nodes[offset[0]]
        use: Use = node
        if node.head is ADD:
            is_large = offset[1] > MAX_SPELLED
            closure.offer(node, self, (offset[1] > _SLIGHT) + is_large)
            use = watcher = _Base(closure, node)
            if is_large:
                closure.enter(_Offset(closure, node, self, [node]))
                self._constructors.watch(node, _Sum(closure, node))
                self._constructors.watch(base, watcher)
            else:
                closure.watch(base, watcher)
            watcher.wake()
        for size in range(3):
            inner = closure.offered(base, self, size)
            if inner is not None:
                self.offered(use, inner)

    def offered(self, use: Use, offer: Node) -> None:
        if isinstance(use, _Base):
            use.see(offer)
        elif isinstance(use, Node) and use.head is naturals.succ and use.arg is not None:
            is_large = _split(offer.term)[1] >= MAX_SPELLED
            if is_large and use.arg.root is offer.root:
                self.closure.later(_Gathering(self.closure, use, offer))
