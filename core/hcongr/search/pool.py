"""A pool of engines, each with its closures, which the states that came from one `load` share.

One engine serves them all, by undoing and redoing. Another is built while the first is busy, or
once moving between distant branches has cost as much as building it would.
"""

from collections.abc import Callable
from typing import Final, TypeVar

from hcongr import runtime
from hcongr.budget import Interrupted
from hcongr.context.context import Context
from hcongr.context.versions import Link
from hcongr.kernel.errors import TooDeepError
from hcongr.results import Error
from hcongr.search.engine import Engine

T = TypeVar("T")

_MAX_ENGINES: Final = 4
_MAX_SPARE: Final = 2  # kept for work that names no context
_NEAR: Final = 32  # entries; so short a move is not worth avoiding


class Pool:
    """Lends an engine to each piece of work."""

    def __init__(self) -> None:
        self._idle: list[Engine] = []  # the one used last is last
        self._busy = 0
        self._undone = 0  # entries given up in long moves, since the last engine was built

    def use(self, work: Callable[[Engine], T], context: Context | None = None) -> T:
        """Do `work`, on an engine that is near `context`. Call this inside `runtime.run`."""
        while not self._idle and self._busy >= _MAX_ENGINES:
            runtime.wait_for_others()
        engine = self._take(context) if self._idle else Engine()
        self._busy += 1
        is_sound = False
        try:
            result = work(engine)
            is_sound = True
            return result
        except (Interrupted, TooDeepError, Error):
            # These come only from polling points, where all changes are on the trail.
            is_sound = True
            raise
        finally:
            self._busy -= 1
            engine.scope.reads = None
            if is_sound and (context is not None or len(self._idle) < _MAX_SPARE):
                self._idle.append(engine)

    def _take(self, context: Context | None) -> Engine:
        idle = self._idle
        if context is None:
            return idle.pop()
        target = context.entries
        for position in range(len(idle) - 1, -1, -1):
            if _is_near(idle[position].scope.link, target):
                return idle.pop(position)
        forks = [_common_depth(engine.scope.link, target) for engine in idle]
        best = forks.index(max(forks))
        # Only a move from one long branch to another is likely to be made again, backwards.
        self._undone += min(idle[best].scope.link.depth, target.depth) - forks[best]
        if self._undone > target.depth and len(idle) + self._busy < _MAX_ENGINES:
            self._undone = 0
            return Engine()
        return idle.pop(best)


def _is_near(a: Link, b: Link) -> bool:
    for _ in range(_NEAR):
        if a is b:
            return True
        if a.depth > b.depth:
            a = a.parent
        else:
            b = b.parent
    return False


def _common_depth(a: Link, b: Link) -> int:
    """The depth of the newest version that both descend from."""
    while a is not b:
        if a.depth > b.depth:
            a = a.parent
        else:
            b = b.parent
    return a.depth
