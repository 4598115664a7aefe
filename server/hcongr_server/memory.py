"""Gives memory back after a client lets go of something."""

import ctypes
import gc
import sys
import threading
import time

import hcongr

_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None
_M_ARENA_MAX = -8
_DELAY_SECONDS = 1.0
_pending = threading.Lock()
_last_took = 0.0


def settle_in() -> None:
    """Call this once the server's modules are loaded, and before it has threads."""
    gc.enable()
    # A heap for each thread would reserve 64 MiB each, and keep what is freed from the others.
    _ask_glibc("mallopt", _M_ARENA_MAX, 1)


def tidy_soon() -> None:
    """Many calls lead to one collection, and collections to a small share of the time."""
    if _pending.acquire(blocking=False):
        timer = threading.Timer(max(_DELAY_SECONDS, 20 * _last_took), _tidy)
        timer.daemon = True
        try:
            timer.start()
        except RuntimeError:  # no thread to spare
            _pending.release()


def _tidy() -> None:
    global _last_took
    _pending.release()
    started = time.thread_time()
    try:
        hcongr.collect()
    except MemoryError:
        return
    _ask_glibc("malloc_trim", 0)  # or it keeps the free pages in the middle of its heap
    _last_took = time.thread_time() - started


def _ask_glibc(name: str, *arguments: int) -> None:
    if function := getattr(_LIBC, name, None):
        function(*arguments)
