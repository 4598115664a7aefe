"""Gives memory back to the system after clients let go of something.

Most of it is freed in turns with the requests. A full collection finds the rest, but it stops every
thread for a time that grows with all that is alive, so a long one waits for a quiet moment.
"""

import ctypes
import gc
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

import hcongr
from hcongr import runtime

_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None
_M_ARENA_MAX = -8
_POLL_SECONDS = 1.0
_SECONDS_PER_BLOCK = 3e-7  # roughly what a collection takes for each block that is allocated
_BRIEF_SECONDS = 0.15  # a collection that is this short need not wait
_PATIENCE_SECONDS = 30.0  # for a quiet moment
_QUIET_LOAD = 0.02
_GROWTH = 1.25  # of the heap, from one collection until the next is due
_NEVER = 2**30

_dropped_seconds = 0.0


class Effort:
    """The time spent building something. It counts as dropped once nothing holds this object."""

    __slots__ = ("_basis", "_seconds")

    def __init__(self, basis: "Effort | None" = None) -> None:
        self._basis = basis  # what it is built on, which therefore lives at least as long
        self._seconds = 0.0

    def add(self, seconds: float) -> None:
        self._seconds += seconds

    def __del__(self) -> None:
        global _dropped_seconds
        _dropped_seconds += self._seconds


def look_after() -> None:
    """Start freeing memory in the background. Call it once, before there are other threads."""
    # A heap for each thread would reserve 64 MiB each, and keep what is freed from the others.
    _ask_glibc("mallopt", _M_ARENA_MAX, 1)
    with suppress(RuntimeError):  # no thread to spare
        threading.Thread(target=_keep_tidy, daemon=True).start()
        runtime.leave_freeing_to_caller()
        gc.set_threshold(*gc.get_threshold()[:2], _NEVER)  # full collections are that thread's job
    runtime.resume_collecting()


def _keep_tidy() -> None:
    global _dropped_seconds
    least, due_since = sys.getallocatedblocks(), None
    while True:
        is_quiet, blocks = _load_during(_POLL_SECONDS) < _QUIET_LOAD, sys.getallocatedblocks()
        # It is worth a pass over the heap if what was dropped took longer than that to build.
        has_dropped = _dropped_seconds > blocks * _SECONDS_PER_BLOCK
        if has_dropped or runtime.has_dropped_closures():
            _dropped_seconds = 0.0
            blocks = _free(runtime.tidy)
        if has_dropped or blocks > _GROWTH * least:
            due_since = due_since or time.monotonic()
        if due_since and (
            is_quiet
            or blocks * _SECONDS_PER_BLOCK < _BRIEF_SECONDS
            or time.monotonic() - due_since > _PATIENCE_SECONDS
        ):
            least, due_since = _free(hcongr.collect), None


def _load_during(seconds: float) -> float:
    before = time.process_time()
    time.sleep(seconds)
    return (time.process_time() - before) / seconds


def _free(how: Callable[[], None]) -> int:
    """Free what has been dropped. The answer is the number of memory blocks that are left."""
    with suppress(Exception):  # out of memory, or a closure that a fault left in disorder
        how()
    _ask_glibc("malloc_trim", 0)  # or it keeps the free pages in the middle of its heap
    return sys.getallocatedblocks()


def _ask_glibc(name: str, *arguments: int) -> None:
    if function := getattr(_LIBC, name, None):
        function(*arguments)
