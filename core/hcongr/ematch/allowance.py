"""The limits of one goal's e-matching. They count work, so every machine gives the same verdict."""

import time
from typing import Final

from hcongr.context.options import INSTANCES, MAX_VALUE, TIME, Options

_STEPS_PER_INSTANCE: Final = 1_000
_FEWEST_INSTANCES: Final = 50  # a lower limit allows as many steps as this one
_STEPS_PER_POLL: Final = 256


class Stopped(Exception):
    """The search has reached the limit that `option` sets."""

    def __init__(self, option: str) -> None:
        super().__init__(option)
        self.option = option


def deadline_for(options: Options) -> float:
    return time.monotonic() + options[TIME] / 1000


class Allowance:
    """Counts steps of matching and changes to the closure. Backtracking gives nothing back.

    The steps allowed grow with `ematch.instances`. If `ematch.timeMs` is set, it takes their place.
    """

    def __init__(self, options: Options, deadline: float) -> None:
        self.steps = 0
        self._is_timed = options[TIME] != MAX_VALUE
        self._max_steps = _STEPS_PER_INSTANCE * max(options[INSTANCES], _FEWEST_INSTANCES)
        self._deadline = deadline
        self._next_poll = 0

    def spend(self, steps: int = 1) -> None:
        self.steps += steps
        if self.steps >= self._next_poll:
            self._next_poll = self.steps + _STEPS_PER_POLL
            if self._is_timed:
                if time.monotonic() > self._deadline:
                    raise Stopped(TIME)
            elif self.steps > self._max_steps:
                raise Stopped(INSTANCES)
