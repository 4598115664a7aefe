"""Gives memory back to the system after clients let go of something.

The core reuses what is freed by itself, so memory stays flat without this. But only a full
collection makes it shrink, and that stops every thread for a time that grows with all that is
alive. So one is run only when what was let go of took longer to build than the collection will.
"""

import ctypes
import gc
import sys
import threading
import time
from contextlib import suppress

import hcongr

_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None
_M_ARENA_MAX = -8
_POLL_SECONDS = 1.0
_SECONDS_PER_BLOCK = 3e-7  # roughly what a collection takes for each block that is allocated
_REST = 20  # after a collection that freed little, wait this many times as long as it took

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
    """Call this once the server's modules are loaded, and before it has other threads."""
    gc.enable()
    # A heap for each thread would reserve 64 MiB each, and keep what is freed from the others.
    _ask_glibc("mallopt", _M_ARENA_MAX, 1)
    with suppress(RuntimeError):  # no thread to spare
        threading.Thread(target=_keep_tidy, daemon=True).start()


def _keep_tidy() -> None:
    global _dropped_seconds
    while True:
        time.sleep(_POLL_SECONDS)
        if _dropped_seconds and _dropped_seconds > sys.getallocatedblocks() * _SECONDS_PER_BLOCK:
            _dropped_seconds = 0.0
            with suppress(MemoryError):
                _collect()


def _collect() -> None:
    before, started = sys.getallocatedblocks(), time.thread_time()
    hcongr.collect()
    _ask_glibc("malloc_trim", 0)  # or it keeps the free pages in the middle of its heap
    if sys.getallocatedblocks() > 0.9 * before:
        time.sleep(max(_REST * (time.thread_time() - started) - _POLL_SECONDS, 0))


def _ask_glibc(name: str, *arguments: int) -> None:
    if function := getattr(_LIBC, name, None):
        function(*arguments)
