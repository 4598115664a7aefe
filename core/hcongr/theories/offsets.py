"""The theory of `n + k` for a large numeral `k`.

Such a numeral is too large to spell out as successors, but it cancels as those would.
"""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.closure.reasons import Rule, Substitution
from hcongr.closure.signatures import Signature
from hcongr.closure.theory import Theory
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import naturals
from hcongr.kernel.terms import Numeral
from hcongr.proof import sums
from hcongr.proof.equations import Equation
from hcongr.proof.sums import ADD, as_offset
from hcongr.theories.constructors import Watcher, constructors_of
from hcongr.theories.fuel import Fuelled

MAX_SPELLED: Final = 256
WORDS: Final = "arithmetic on offsets"


def offset_of(node: Node) -> tuple[Node, int] | None:
    """The base and the amount of `n + k` or `Nat.succ n`, unless unfolding does away with it."""
    offset = as_offset(node.term) if node.head is ADD or node.head is naturals.succ else None
    if offset is None or isinstance(offset[0], Numeral) or offset[1] == 0:
        return None
    return node.arguments()[0], offset[1]


class _Cancellation(Fuelled):
    """`offset` equals `other`, which is an offset or a numeral. Take the same amount off both."""

    def __init__(self, closure: Closure, offset: Node, other: Node) -> None:
        super().__init__(closure)
        self.offset = offset
        self.other = other

    def work(self, reducer: Reducer) -> str | None:
        closure, offset, other = self.closure, self.offset, self.other
        amount = min(sums.amount_of(offset.term), sums.amount_of(other.term))
        if amount == 0:
            rule = Rule("disjointness", "distinct constructors", [(offset, other)], _not_zero)
            closure.merge(closure.false, closure.true, rule)
            return None
        cause = Substitution(offset, [(offset, other)], offset.cause.generation)
        lhs = closure.add(sums.less(offset.term, amount), cause)
        rhs = closure.add(sums.less(other.term, amount), cause)
        closure.merge(
            lhs, rhs, Rule("offset", WORDS, [(offset, other)], partial(_cancelled, amount))
        )
        return None


def _cancelled(amount: int, premises: list[Equation]) -> Equation:
    return sums.cancelled(premises[0], amount)


def _not_zero(premises: list[Equation]) -> Equation:
    return sums.not_zero(premises[0])


class _Offset(Signature):
    def collide(self, other: Signature) -> None:
        self.closure.tasks.add(_Cancellation(self.closure, self.owner, other.owner))


class _Sum(Watcher):
    """Watches the class of a large `n + k`."""

    def __init__(self, closure: Closure, offset: Node) -> None:
        self.closure = closure
        self.offset = offset

    def see(self, value: Node) -> None:
        if value.type.normal_form() is naturals.type:
            self.closure.tasks.add(_Cancellation(self.closure, self.offset, value))


class Offsets(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self._constructors = constructors_of(closure)

    def on_term(self, node: Node) -> None:
        offset = offset_of(node) if node.head is ADD else None
        if offset is not None and offset[1] > MAX_SPELLED:
            self.closure.enter(_Offset(self.closure, node, self, [node]))
            self._constructors.watch(node, _Sum(self.closure, node))
