"""The engines of a family of states. A second one is built only while the first is busy."""

from collections.abc import Callable
from typing import Final, TypeVar

from hcongr import runtime
from hcongr.budget import Interrupted
from hcongr.kernel.errors import TooDeepError
from hcongr.results import Error
from hcongr.search.engine import Engine

T = TypeVar("T")

_MAX_ENGINES: Final = 4
_MAX_IDLE: Final = 2


class Pool:
    def __init__(self) -> None:
        self._idle: list[Engine] = []
        self._busy = 0

    def use(self, work: Callable[[Engine], T]) -> T:
        """Call this inside `runtime.run`."""
        while not self._idle and self._busy >= _MAX_ENGINES:
            runtime.wait_for_others()
        engine = self._idle.pop() if self._idle else Engine()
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
            if is_sound and len(self._idle) < _MAX_IDLE:
                self._idle.append(engine)
