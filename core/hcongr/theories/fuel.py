"""The budget `cc.unfold`, which pays for all work that reduces terms or makes new ones."""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import Substitution
from hcongr.closure.tasks import Task
from hcongr.context.options import GENERATION, UNFOLD, about_limit
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.terms import Term

_ALLOWANCE: Final = 20_000  # reductions in one task
_REDUCTIONS_PER_UNIT: Final = 25


class Fuelled(Task):
    """A task that costs fuel: its price, and more if it takes many reductions."""

    def __init__(self, closure: Closure, price: int = 1, allowance: int = _ALLOWANCE) -> None:
        self.closure = closure
        self._price = price
        self._allowance = allowance

    def run(self) -> str | None:
        closure = self.closure
        if closure.tasks.fuel < self._price:
            return about_limit(closure.options, UNFOLD)
        reducer = Reducer(self._allowance)
        try:
            return self.work(reducer)
        except LimitError as limit:
            return f"a fixed limit: {limit}"
        finally:
            closure.tasks.fuel -= self._price + reducer.spent // _REDUCTIONS_PER_UNIT

    def work(self, reducer: Reducer) -> str | None:
        raise NotImplementedError


class Variant(Fuelled):
    """The task of adding `node` with equals put for equals. Congruence then joins the two.

    It counts as a generation, or else `t = a :: t ++ s` would make terms for ever.
    """

    def __init__(self, closure: Closure, node: Node, term: Term, replaced: list[Pair]) -> None:
        super().__init__(closure)
        self.term = term
        self.cause = Substitution(node, replaced, node.cause.generation + 1)

    def work(self, reducer: Reducer) -> str | None:
        known = self.closure.nodes.get(self.term)
        if known is not None and known.is_standalone:
            return None
        if self.cause.generation > self.closure.options[GENERATION]:
            return about_limit(self.closure.options, GENERATION)
        if is_well_typed(self.term):
            self.closure.add(self.term, self.cause)
        return None


def is_well_typed(term: Term) -> bool:
    try:
        infer(term)
    except KernelError:
        return False
    return True
