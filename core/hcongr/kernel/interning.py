"""The one table that makes structurally equal terms and levels the same object."""

import sys
from typing import Final

from hcongr.kernel.meter import meter

table: Final[dict[object, object]] = {}


def _holders(key: object) -> int:
    return sys.getrefcount(table[key])


class Sweep:
    """One pass that frees the entries that only the table holds. Other work may go on meanwhile.

    A term is entered after its parts, so going backwards frees whole terms without recursing.
    It works because no term reaches itself: declarations never point back at their users.
    """

    def __init__(self) -> None:
        table[None] = object()
        self._unheld = _holders(None)
        del table[None]
        self.keys = list(table)

    def advance(self, count: int) -> None:
        keys = self.keys
        for _ in range(count):
            meter.tick()
            if not keys:
                return
            if keys[-1] in table and _holders(keys[-1]) == self._unheld:
                del table[keys[-1]]
            keys.pop()
