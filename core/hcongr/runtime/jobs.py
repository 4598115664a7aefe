"""A call into the core as a job: it takes turns with others, and polls its budget."""

import gc
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Final, TypeVar

from hcongr.budget import Budget, Cancelled, Interrupted
from hcongr.kernel import interning
from hcongr.kernel.meter import MAX_DEPTH, meter
from hcongr.runtime.polling import interpreted
from hcongr.runtime.sweeper import sweeper
from hcongr.runtime.turns import Turns

T = TypeVar("T")

_TURN_SECONDS: Final = 0.004
_TURN_AMONG_CLIENTS: Final = 0.001
_MANY_OBJECTS: Final = 200_000
_SOME_OBJECTS: Final = 5_000


_turns: Final = Turns()


class Job:
    """One call into the core. The cyclic collector is off during its turns."""

    def __init__(self, budget: Budget | None) -> None:
        self.budget = budget
        self._client = None if budget is None else budget.client
        self.thread = threading.get_ident()
        self.is_abandoned = False
        self.has_turn = False
        self._growth = 0  # entries that it interned; during a turn, less `len(entries)`
        self._collects = False
        self._turn_ends = 0.0

    def begin(self, budget: Budget | None, depth: int, max_depth: int) -> None:
        global _job
        _turns.take(self._client, budget)
        self.has_turn, _job = True, self
        meter.poll, meter.depth, meter.max_depth = _poll, depth, max_depth
        meter.is_stopping = False
        self._turn_ends = 0.0
        self._growth -= len(interning.entries)
        self._collects = gc.isenabled()
        gc.disable()

    def end(self) -> None:
        global _job
        if self.has_turn:
            meter.suspend()
            meter.max_depth, meter.is_stopping = MAX_DEPTH, False
            self._growth += len(interning.entries)
            if self._collects:
                resume_collecting()
            self.has_turn, _job = False, None
            _turns.give(self._client)

    def do(self, work: Callable[[], T]) -> T:
        result = work()
        if sweeper.is_due():
            with suppress(Interrupted):  # the work is done, so its result stands
                sweeper.pay(self._growth + len(interning.entries))
        return result

    def poll(self) -> None:
        try:
            if self.budget is not None:
                self.budget.check()
            if self.is_abandoned:
                raise Cancelled("cancelled")
        except Interrupted:
            meter.is_stopping = True
            raise
        if _turns.waiting:
            if not self._turn_ends:
                turn = _TURN_AMONG_CLIENTS if _turns.has_rival(self._client) else _TURN_SECONDS
                self._turn_ends = time.monotonic() + turn
            elif time.monotonic() > self._turn_ends:
                self.pause(0)

    def pause(self, seconds: float) -> None:
        depth, max_depth = meter.depth, meter.max_depth
        self.end()
        try:
            time.sleep(seconds)
        finally:
            self.begin(None, depth, max_depth)


_job: Job | None = None


def _poll() -> None:
    assert _job is not None
    interpreted(_job.poll)


def is_inside_job() -> bool:
    """Whether this thread has the turn, as a callback from the core does."""
    return _job is not None and _job.thread == threading.get_ident()


def resume_collecting() -> None:
    """Switch the cyclic collector on. A caller that frees for itself wants shorter pauses."""
    most = _MANY_OBJECTS if sweeper.teardowns is None else _SOME_OBJECTS
    if gc.get_count()[0] > most and not gc.get_freeze_count():
        # This makes a large graph old at once, where the collector would walk it three times.
        gc.freeze()
        gc.unfreeze()
    gc.enable()


def wait_for_others() -> None:
    """Give up the turn for a moment, since the work cannot go on until another thread's has."""
    assert _job is not None
    _job.pause(0.001)
    _poll()
