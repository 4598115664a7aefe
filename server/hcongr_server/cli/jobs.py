"""Checking files side by side.

Each file gets a process of its own. A pool would have to free each term graph before the next
file, and would lose all of its files when the system kills one process for its memory.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, NoReturn

import hcongr
from hcongr_server.cli import report
from hcongr_server.cli.report import Report
from hcongr_server.cli.sources import STANDARD_INPUT, Source


def side_by_side(
    sources: list[Source], jobs: int, timeout: float | None, on_progress: Callable[[int, int], None]
) -> Iterator[Report]:
    """The reports, in the order of the sources."""
    hcongr.load()  # so that forked processes start with the prelude
    waiting = deque(enumerate(sources))
    running: dict[Any, tuple[int, BaseProcess]] = {}
    finished: dict[int, Report] = {}
    for turn in range(len(sources)):
        while turn not in finished:
            if waiting and len(running) < jobs:
                number, source = waiting.popleft()
                if source.path != STANDARD_INPUT and (started := _start(source, timeout)):
                    running[started[0]] = number, started[1]
                else:
                    finished[number] = report.check(source, timeout)[0]
            else:
                for pipe in wait(list(running)):
                    number, process = running.pop(pipe)
                    finished[number] = _receive(pipe, process, sources[number])
            on_progress(turn + len(finished), len(sources))
        yield finished.pop(turn)


def _start(source: Source, timeout: float | None) -> tuple[Connection, BaseProcess] | None:
    """Start a process that checks the source. None if the system will not give another."""
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    try:
        ours, theirs = context.Pipe(duplex=False)
        with theirs:
            process = context.Process(target=_work, args=(source, timeout, theirs))
            process.start()
    except OSError:
        return None
    return ours, process


def _receive(pipe: Any, process: BaseProcess, source: Source) -> Report:
    found: Report | None = None
    with pipe, suppress(EOFError, OSError):
        found = pipe.recv()
    process.join()
    code = process.exitcode or 0
    process.close()
    how = f"was ended by signal {-code}" if code < 0 else "failed"
    failure = f"the process that checked it {how}, perhaps for lack of memory"
    return found or Report(source.name, failure=failure)


def _work(source: Source, timeout: float | None, pipe: Connection) -> NoReturn:
    try:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
        with suppress(RuntimeError):  # no thread to spare
            threading.Thread(target=_end_with_parent, daemon=True).start()
        pipe.send(report.check(source, timeout)[0])
    finally:
        os._exit(0)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
