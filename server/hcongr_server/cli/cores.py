"""Checking the goals of one file on several cores.

Once a file has proved slow, the process forks. Every copy goes through all the commands, so all
have the same contexts. A goal that nothing later depends on is proved by the first copy to reach
it, and only stated by the others. The results are those of checking it alone.
"""

import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import hcongr
from hcongr import Diagnostic, Goal

_SLOW_SECONDS = 0.1  # from the first goal
_MAX_PROCESSES = 8

Progress = Callable[[int, int], None] | None


class _Slow(hcongr.Interrupted):
    """Stops the check between two commands, where it is safe to fork."""


class _Share(NamedTuple):
    """What one process found in the commands that it claimed."""

    claimed: set[int]
    vacuous: set[int]
    goals: list[tuple[int, Goal]]
    diagnostics: list[tuple[int, Diagnostic]]


def available() -> int:
    """How many processes one file may use. Only Linux is known to fork safely."""
    return min(len(os.sched_getaffinity(0)), _MAX_PROCESSES) if sys.platform == "linux" else 1


def check(
    document: hcongr.Document, processes: int, on_progress: Progress
) -> tuple[list[Goal], list[Diagnostic]] | None:
    """The goals and diagnostics, or None if a process was lost and the document is spoilt."""
    script = document.script
    if _is_quick(document, on_progress):
        return document.goals, document.diagnostics
    import mmap

    from hcongr.checking.independence import Independence
    from hcongr_server.cli import children

    layout = script.split()
    independence = Independence(layout, layout.placed)
    # Claims need no lock: if two processes claim one goal, both prove it.
    is_claimed = mmap.mmap(-1, len(layout.commands))
    claimed: set[int] = set()
    left: set[int] = set()

    def should_prove(index: int) -> bool:
        if index not in claimed and independence.holds(index, script.context(index)):
            if is_claimed[index]:
                left.add(index)
                return False
            is_claimed[index] = 1
            claimed.add(index)
        return True

    def work() -> _Share:
        document.check()
        return _share(document, claimed)

    script.should_prove = should_prove
    helpers = [helper for _ in range(processes - 1) if (helper := children.start(work))]
    try:
        document.check(on_progress)
        shares = [helper.result() for helper in helpers] if left else []
    finally:
        for helper in helpers:
            helper.stop()
    own = _share(document, set(range(len(layout.commands))) - left)
    return _merged(document, own, [share for share in shares if share], left)


def _is_quick(document: hcongr.Document, on_progress: Progress) -> bool:
    """Check the document, unless its goals take a while. The answer is whether it is done."""
    deadline: float | None = None

    def stop_if_slow(_: int) -> bool:
        nonlocal deadline
        deadline = deadline or time.monotonic() + _SLOW_SECONDS
        if time.monotonic() > deadline:
            raise _Slow
        return True

    document.script.should_prove = stop_if_slow
    with suppress(_Slow):
        document.check(on_progress)
    return document.is_checked


def _share(document: hcongr.Document, claimed: set[int]) -> _Share:
    layout = document.script.split()
    vacuous = {index for index in claimed if layout.commands[index].outcome.may_be_vacuous}
    goals = [(layout.index_at(goal.span.start), goal) for goal in document.goals]
    remarked = [i for i in layout.findings.remarks for _ in layout.commands[i].outcome.remarks]
    diagnostics = zip(remarked, document.diagnostics, strict=True)
    return _Share(
        claimed,
        vacuous,
        [found for found in goals if found[0] in claimed],
        [found for found in diagnostics if found[0] in claimed],
    )


def _merged(
    document: hcongr.Document, own: _Share, shares: list[_Share], left: set[int]
) -> tuple[list[Goal], list[Diagnostic]] | None:
    goals, diagnostics = own.goals, own.diagnostics
    for share in shares:
        wanted, left = share.claimed & left, left - share.claimed
        goals += [found for found in share.goals if found[0] in wanted]
        diagnostics += [found for found in share.diagnostics if found[0] in wanted]
        for index in share.vacuous & wanted:
            document.script.split().commands[index].outcome.may_be_vacuous = True
    if left:
        return None
    goals.sort(key=lambda found: found[0])
    diagnostics.sort(key=lambda found: found[0])
    return [goal for _, goal in goals], [diagnostic for _, diagnostic in diagnostics]
