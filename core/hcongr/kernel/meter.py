"""The meter, through which all work can be stopped. Long loops tick it; recursions enter it."""

from collections.abc import Callable
from typing import Final

from hcongr.kernel.errors import LimitError, TooDeepError

MAX_DEPTH: Final = 25_000
TICKS_PER_POLL: Final = 256


def _carry_on() -> None:
    pass


class Meter:
    """Counts steps, to poll now and then, and the depth of recursion, to bound it."""

    def __init__(self) -> None:
        self.poll: Callable[[], None] = _carry_on  # raises to stop the work
        self.is_stopping = False  # it has raised, and the work is being unwound
        self.period = TICKS_PER_POLL
        self.countdown = TICKS_PER_POLL
        self.depth = 0
        self.max_depth = MAX_DEPTH

    def tick(self) -> None:
        self.countdown -= 1
        if self.countdown <= 0:
            self.countdown = self.period
            self.poll()

    def suspend(self) -> Callable[[], None]:
        """Stop polling, until the result is put back as `poll`."""
        poll, self.poll = self.poll, _carry_on
        return poll

    def __enter__(self) -> None:
        if self.depth >= self.max_depth:
            if self.max_depth < MAX_DEPTH:
                raise TooDeepError
            raise LimitError(f"this needs more than the limit of {MAX_DEPTH:,} nested steps")
        self.tick()
        self.depth += 1

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self.depth -= 1


meter: Final = Meter()
