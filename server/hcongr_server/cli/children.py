"""Child processes that each compute one value, and end with their parent."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, NoReturn


class Child:
    """A running child. `pipe` becomes readable when it has answered or died."""

    def __init__(self, pipe: Connection, process: BaseProcess) -> None:
        self.pipe = pipe
        self.exit_code = 0
        self._process = process

    def result(self) -> Any:
        """Wait for its value. None if it died first."""
        found = None
        with suppress(EOFError, OSError):
            found = self.pipe.recv()
        self._reap()
        return found

    def stop(self) -> None:
        if not self.pipe.closed:
            self._process.kill()
            self._reap()

    def _reap(self) -> None:
        self.pipe.close()
        self._process.join()
        self.exit_code = self._process.exitcode or 0
        self._process.close()


def start(work: Callable[[], object]) -> Child | None:
    """Start a process that does `work`. None if the system will not give another."""
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    try:
        ours, theirs = context.Pipe(duplex=False)
        with theirs:
            process = context.Process(target=_run, args=(work, theirs))
            process.start()
    except OSError:
        return None
    return Child(ours, process)


def _run(work: Callable[[], object], pipe: Connection) -> NoReturn:
    try:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
        with suppress(RuntimeError):  # no thread to spare
            threading.Thread(target=_end_with_parent, daemon=True).start()
        pipe.send(work())
    finally:
        os._exit(0)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
