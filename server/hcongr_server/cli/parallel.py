"""Checking files side by side.

Each file gets a process of its own. A pool would have to free each term graph before the next
file, and would lose all of its files when the system kills one process for its memory.
"""

from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from multiprocessing.connection import wait
from typing import Any

import hcongr
from hcongr_server.cli import children, report
from hcongr_server.cli.children import Child
from hcongr_server.cli.report import Report
from hcongr_server.cli.sources import STANDARD_INPUT, Source


def side_by_side(
    sources: list[Source], jobs: int, timeout: float | None, on_progress: Callable[[int, int], None]
) -> Iterator[Report]:
    """The reports, in the order of the sources."""
    hcongr.load()  # so that forked processes start with the prelude
    waiting = deque(enumerate(sources))
    running: dict[Any, tuple[int, Child]] = {}
    finished: dict[int, Report] = {}
    for turn in range(len(sources)):
        while turn not in finished:
            if waiting and len(running) < jobs:
                number, source = waiting.popleft()
                work = partial(_report, source, timeout)
                if source.path != STANDARD_INPUT and (child := children.start(work)):
                    running[child.pipe] = number, child
                else:
                    finished[number] = work()
            else:
                for pipe in wait(list(running)):
                    number, child = running.pop(pipe)
                    finished[number] = child.result() or _lost(sources[number], child.exit_code)
            on_progress(turn + len(finished), len(sources))
        yield finished.pop(turn)


def _report(source: Source, timeout: float | None) -> Report:
    return report.check(source, timeout, None, report.for_report_only)[0]


def _lost(source: Source, code: int) -> Report:
    how = f"was ended by signal {-code}" if code < 0 else "failed"
    failure = f"the process that checked it {how}, perhaps for lack of memory"
    return Report(source.name, failure=failure)
