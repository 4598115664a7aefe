"""Frees the interned terms that no one holds. A call sweeps in proportion to the terms it made."""

from collections import deque
from collections.abc import Callable
from typing import Final

from hcongr.kernel.interning import Sweep, table

_FEW_TERMS: Final = 20_000
_LEAST_SHARE: Final = 2_000


class Sweeper:
    """Schedules sweeps. One starts when the table has doubled, so each term costs a constant."""

    def __init__(self) -> None:
        self._threshold = _FEW_TERMS
        self._sweep: Sweep | None = None
        # Each frees a large closure that was dropped. Without a queue, the cyclic collector does.
        self.teardowns: deque[Callable[[], None]] | None = None

    def is_due(self) -> bool:
        return self._sweep is not None or len(table) > self._threshold

    def pay(self, growth: int) -> None:
        if 5 * growth > 3 * len(table) and self._sweep is None:
            return  # most of the table is this call's own, and so is still in use
        sweep = self._sweep = self._sweep or Sweep()
        sweep.advance(max(3 * growth, _LEAST_SHARE))
        if not sweep.keys:
            self._finish()

    def sweep_all(self) -> None:
        while self.teardowns:
            self.teardowns.popleft()()
        while True:
            self._sweep, before = None, len(table)
            Sweep().advance(before)
            # A freed term lets go of its type, which may be younger and already passed.
            if len(table) * 20 >= before * 19:
                return self._finish()

    def _finish(self) -> None:
        self._sweep, self._threshold = None, max(_FEW_TERMS, 2 * len(table))


sweeper: Final = Sweeper()
