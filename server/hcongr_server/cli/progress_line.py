"""A line at the foot of the terminal that says how far a long run has got.

It uses no library, since importing tqdm or rich would add a fifth or more to a short run.
"""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Self

from hcongr_server.cli import excerpt, terminal
from hcongr_server.cli.sources import STANDARD_INPUT, Source

_QUIET_SECONDS = 0.5  # a shorter run shows nothing
_TICK_SECONDS = 0.1


class ProgressLine:
    """The line. A thread of its own draws it, so that the clock runs on during one slow goal."""

    def __init__(self, is_quiet: bool = False) -> None:
        self._is_quiet = is_quiet
        self._task = ""
        self._done = self._total = 0
        self._drawing = threading.Lock()
        self._is_drawn = False
        self._over = threading.Event()

    def __enter__(self) -> Self:
        if terminal.is_terminal(sys.stderr) and not self._is_quiet:
            with suppress(RuntimeError):  # no thread to spare
                threading.Thread(target=self._keep_drawing, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        with self.hidden():
            self._over.set()

    def begin(self, task: str) -> None:
        self._task, self._done, self._total = task, 0, 0

    def begin_check(self, source: Source, prefix: str = "") -> None:
        is_being_typed = source.path == STANDARD_INPUT and sys.stdin.isatty()
        self.begin("" if is_being_typed else f"{prefix}Checking {source.name}")

    def advance(self, done: int, total: int) -> None:
        self._done, self._total = done, total

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Make way for other output."""
        with self._drawing:
            if self._is_drawn:
                self._draw("")
            yield
            sys.stdout.flush()

    def _keep_drawing(self) -> None:
        started = time.monotonic()
        self._over.wait(_QUIET_SECONDS)
        while True:
            with self._drawing:
                if self._over.is_set():
                    return
                if self._task:
                    self._draw(self._status(time.monotonic() - started))
            self._over.wait(_TICK_SECONDS)

    def _status(self, seconds: float) -> str:
        done, total = self._done, self._total
        figures = f"{100 * done // total}%, {seconds:.0f} s" if total else f"{seconds:.0f} s"
        room = terminal.Screen(sys.stderr).columns - len(figures) - 4
        return f"{excerpt.fitted(self._task, room)} ({figures})"

    def _draw(self, text: str) -> None:
        # Not through `sys.stderr`, whose lock a process forked at this moment would inherit.
        with suppress(OSError):
            line = f"\r{text}\x1b[K".encode(sys.stderr.encoding, "replace")
            os.write(sys.stderr.fileno(), line)
        self._is_drawn = bool(text)
