"""Frees a dropped closure in turns with other work. Its cycles would leave it to the collector."""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.context.index import ContextIndex
from hcongr.context.witnesses import Witnesses
from hcongr.runtime.sweeper import sweeper

_LARGE: Final = 10_000  # changes on the trail


class Finaliser:
    """Held by a closure's owner alone. When that is dropped, it queues the closure's teardown."""

    def __init__(self, closure: Closure) -> None:
        self._closure = closure

    def __del__(self) -> None:
        if sweeper.teardowns is not None and self._closure.trail.mark() > _LARGE:
            sweeper.teardowns.append(partial(_tear_down, self._closure))


def _tear_down(closure: Closure) -> None:
    """Undoing everything breaks the cycles. The closure is of no use afterwards."""
    closure.drop_work()
    closure.trail.unwind_to(0)
    closure.theories, closure.listeners = [], []
    closure.index, closure.witnesses = ContextIndex(False), Witnesses()
