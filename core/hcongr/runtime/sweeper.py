"""Frees the interned terms that no one holds. A call sweeps in proportion to the terms it made."""

import sys
from collections import deque
from collections.abc import Callable
from typing import Any, Final

from hcongr.kernel.interning import entries, table
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import App

_FEW_TERMS: Final = 20_000
_LEAST_SHARE: Final = 2_000


def _references(container: Any, key: object) -> int:
    return sys.getrefcount(container[key])


_ONE_HOLDER: Final = _references([object()], 0)


class Sweeper:
    """Goes through the interned entries, a part at a time. Other work may go on in between.

    A sweep starts when the entries have doubled, so each term costs a constant. A term is entered
    after its parts, so going backwards frees whole terms without recursing. That works because no
    term is a part of itself: declarations never point back at their users.
    """

    def __init__(self) -> None:
        self._threshold = _FEW_TERMS
        # During a sweep, the entries are the unseen ones, then a gap, then all that stay.
        self._unseen = 0
        self._gap_end = 0
        self._total = 0  # how many there were when the sweep began
        # Each frees a large closure that was dropped. Without a queue, the cyclic collector does.
        self.teardowns: deque[Callable[[], None]] | None = None

    def is_due(self) -> bool:
        return self._unseen > 0 or len(entries) > self._threshold

    def pay(self, growth: int) -> None:
        """Sweep the share of a call that has made so many entries."""
        if not self._unseen:
            if 5 * growth > 3 * len(entries):
                return  # most of them are this call's own, and so are still in use
            self._begin()
        self._advance(max(3 * growth, _LEAST_SHARE))

    def sweep_all(self) -> None:
        while self.teardowns:
            self.teardowns.popleft()()
        while True:
            while self._unseen:
                self._advance(self._unseen)
            before = len(entries)
            self._begin()
            self._advance(before)
            # A freed term lets go of its type, which may be younger and already passed.
            if len(entries) * 20 >= before * 19:
                return

    def _begin(self) -> None:
        self._total = self._unseen = self._gap_end = len(entries)

    def _advance(self, count: int) -> None:
        for _ in range(count):
            meter.tick()
            if not self._unseen:
                return
            self._unseen -= 1
            is_freed = _free(self._unseen)
            entry, entries[self._unseen] = entries[self._unseen], None
            if not is_freed:
                self._gap_end -= 1
                entries[self._gap_end] = entry
            entry = None  # or its parts would seem to be held
            if not self._unseen:
                del entries[: self._gap_end]
                self._threshold = max(_FEW_TERMS, 2 * (self._total - self._gap_end))


def _free(position: int) -> bool:
    """Take an entry out of its table, unless something else holds its term."""
    others = _references(entries, position) - _ONE_HOLDER
    entry = entries[position]
    if not isinstance(entry, App):
        if entry in table and _references(table, entry) > _ONE_HOLDER:
            return False
        table.pop(entry, None)
        return True
    if others > 1:  # one other holder is expected: `entry.fn.applied`
        return False
    siblings = entry.fn.applied
    if isinstance(siblings, dict) and len(siblings) > 1:
        del siblings[entry.arg]
    else:
        entry.fn.applied = None
    return True


sweeper: Final = Sweeper()
