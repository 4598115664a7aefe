"""Runs the core for any thread: one at a time, in fair turns, and on enough stack.

This module is never compiled. Polling through it is what lets the interpreter switch threads and
deliver Ctrl-C while compiled code runs.
"""

import gc
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Final, TypeVar

from hcongr.budget import Budget, Cancelled, Interrupted
from hcongr.kernel import interning
from hcongr.kernel.errors import LimitError, TooDeepError
from hcongr.kernel.meter import MAX_DEPTH, meter
from hcongr.runtime.sweeper import sweeper

T = TypeVar("T")

COMPILED: Final = not interning.__file__.endswith(".py")

_TURN_SECONDS: Final = 0.004
_WAIT_SECONDS: Final = 0.01
_SHALLOW_DEPTH: Final = 200 if COMPILED else 60  # what any caller's stack has room for
_DEEP_STACK: Final = 128 << 20
_FRAMES_PER_STEP: Final = 12
_MANY_OBJECTS: Final = 200_000
_SOME_OBJECTS: Final = 5_000


class _Turns:
    """A lock that is handed on in the order of arrival."""

    def __init__(self) -> None:
        self._guard = threading.Lock()
        self._is_held = False
        self.waiting: deque[threading.Lock] = deque()

    def take(self, budget: Budget | None) -> None:
        with self._guard:
            if not self._is_held:
                self._is_held = True
                return
            ticket = threading.Lock()
            ticket.acquire()
            self.waiting.append(ticket)
        try:
            while not ticket.acquire(timeout=_WAIT_SECONDS):
                if budget is not None:
                    budget.check()
        except BaseException:
            with self._guard:
                if ticket in self.waiting:
                    self.waiting.remove(ticket)
                    raise
            self.give()
            raise

    def give(self) -> None:
        with self._guard:
            if self.waiting:
                self.waiting.popleft().release()
            else:
                self._is_held = False


_turns: Final = _Turns()


class _Job:
    """One call into the core. The cyclic collector is off during its turns."""

    def __init__(self, budget: Budget | None) -> None:
        self.budget = budget
        self.thread = threading.get_ident()
        self.is_abandoned = False
        self.has_turn = False
        self._growth = 0  # terms that it interned; during a turn, less the size of the table
        self._collects = False
        self._turn_ends = 0.0

    def begin(self, budget: Budget | None, depth: int, max_depth: int) -> None:
        global _job
        _turns.take(budget)
        self.has_turn, _job = True, self
        meter.poll, meter.depth, meter.max_depth = self.poll, depth, max_depth
        meter.is_stopping = False
        self._turn_ends = 0.0
        self._growth -= len(interning.table)
        self._collects = gc.isenabled()
        gc.disable()

    def end(self) -> None:
        global _job
        if self.has_turn:
            meter.suspend()
            meter.max_depth, meter.is_stopping = MAX_DEPTH, False
            self._growth += len(interning.table)
            if self._collects:
                resume_collecting()
            self.has_turn, _job = False, None
            _turns.give()

    def do(self, work: Callable[[], T]) -> T:
        result = work()
        if sweeper.is_due():
            with suppress(Interrupted):  # the work is done, so its result stands
                sweeper.pay(self._growth + len(interning.table))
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
                self._turn_ends = time.monotonic() + _TURN_SECONDS
            elif time.monotonic() > self._turn_ends:
                self.pause(0)

    def pause(self, seconds: float) -> None:
        depth, max_depth = meter.depth, meter.max_depth
        self.end()
        try:
            time.sleep(seconds)
        finally:
            self.begin(None, depth, max_depth)


_job: _Job | None = None


def resume_collecting() -> None:
    """Switch the cyclic collector on. A caller that frees for itself wants shorter pauses."""
    most = _MANY_OBJECTS if sweeper.teardowns is None else _SOME_OBJECTS
    if gc.get_count()[0] > most and not gc.get_freeze_count():
        # This makes a large graph old at once, where the collector would walk it three times.
        gc.freeze()
        gc.unfreeze()
    gc.enable()


def run(work: Callable[[], T], budget: Budget | None) -> T:
    """`work` may be started twice: again on a larger stack, if it goes deep."""
    if budget is not None:
        budget.check()
    if _job is not None and _job.thread == threading.get_ident():
        return work()  # from a callback
    job = _Job(budget)
    try:
        job.begin(budget, 0, _SHALLOW_DEPTH)
        return job.do(work)
    except (TooDeepError, RecursionError):
        pass
    finally:
        job.end()
    return _DeepStack.run(job, work)


def wait_for_others() -> None:
    """Called inside `run`, when the work cannot go on until another thread's has."""
    assert _job is not None
    job = _job
    job.pause(0.001)
    job.poll()


class _DeepStack:
    """Stack size and recursion limit are settings of the process, so they are soon put back."""

    _guard = threading.Lock()
    _users = 0
    _usual_limit = 0

    @classmethod
    def run(cls, job: _Job, work: Callable[[], T]) -> T:
        results: list[T] = []
        errors: list[BaseException] = []
        done = threading.Event()

        def main() -> None:
            job.thread = threading.get_ident()
            try:
                job.begin(job.budget, 0, MAX_DEPTH)
                results.append(job.do(work))
            except RecursionError:
                errors.append(LimitError("this is nested past the interpreter's limit"))
            except BaseException as error:
                errors.append(error.with_traceback(None))
            finally:
                job.end()
                cls._leave()
                done.set()

        cls._start(main)
        try:
            while not done.wait(_WAIT_SECONDS):
                pass
        finally:
            job.is_abandoned = True
            done.wait()
        if errors:
            raise errors.pop()
        return results.pop()

    @classmethod
    def _start(cls, main: Callable[[], None]) -> None:
        with cls._guard:
            usual_size = threading.stack_size(_DEEP_STACK)
            if not cls._users:
                cls._usual_limit = sys.getrecursionlimit()
                sys.setrecursionlimit(max(cls._usual_limit, MAX_DEPTH * _FRAMES_PER_STEP))
            cls._users += 1
            try:
                threading.Thread(target=main, daemon=True).start()
                return
            except RuntimeError:
                pass
            finally:
                threading.stack_size(usual_size)
        cls._leave()
        raise MemoryError("there is no memory for the stack that a deeply nested term needs")

    @classmethod
    def _leave(cls) -> None:
        with cls._guard:
            cls._users -= 1
            if not cls._users:
                sys.setrecursionlimit(cls._usual_limit)


def collect() -> None:
    """Free at once all that released states and documents held. It also happens by itself."""
    gc.collect()
    tidy()


def leave_freeing_to_caller() -> None:
    """From now on large things wait for `tidy` and `collect`, which must be run now and then."""
    sweeper.teardowns = deque()


def has_dropped_closures() -> bool:
    return bool(sweeper.teardowns)


def tidy() -> None:
    """Free most of what `collect` would, but in turns: the collector stops every thread."""
    run(sweeper.sweep_all, None)
