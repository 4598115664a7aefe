"""The one table that makes structurally equal terms and levels the same object."""

import sys
from typing import Final

from hcongr.kernel.meter import meter

table: Final[dict[object, object]] = {}


def _holders(key: object) -> int:
    return sys.getrefcount(table[key])


def sweep() -> None:
    """Free the entries that only the table holds.

    A term is entered after its parts, so one backward pass frees whole terms without recursing.
    It works because no term reaches itself: declarations never point back at their users.
    """
    table[None] = object()
    unheld = _holders(None)
    del table[None]
    while True:
        keys = list(table)
        before = len(keys)
        while keys:
            meter.tick()
            if _holders(keys[-1]) == unheld:
                del table[keys[-1]]
            keys.pop()
        # A freed term lets go of its type, which may be younger and already passed.
        if len(table) * 10 >= before * 9:
            return
