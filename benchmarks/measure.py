"""Running a process for its time and peak memory, and printing tables."""

import os
import signal
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    fault: str = ""  # why it has no figures

    def __str__(self) -> str:
        return self.fault or f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def run(command: list[str], expected: str, limit: float, folder: Path) -> Run:
    """A run counts only if it succeeds and prints `expected`."""
    output = folder / "output"
    with output.open("wb") as sink:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=sink, stderr=sink, cwd=folder)
        timer = threading.Timer(limit, os.kill, [process.pid, signal.SIGKILL])
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
    if seconds >= limit:
        return Run(seconds, 0, f"over {limit:.0f} s")
    if process.returncode or expected not in output.read_text(errors="replace"):
        return Run(seconds, 0, "failed")
    return Run(seconds, usage.ru_maxrss / 1024)


def median(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda each: (bool(each.fault), each.seconds))[len(runs) // 2]


def ratio(mine: float, theirs: float) -> str:
    return f"{mine / theirs:.2f}×"


def print_table(title: str, rows: list[list[str]]) -> None:
    """As Markdown. The first row is the heading."""
    widths = [max(len(row[i]) for row in rows) for i in range(len(rows[0]))]
    rule = ["-" * width for width in widths]
    print(f"\n{title}\n")
    for row in [rows[0], rule, *rows[1:]]:
        cells = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        print(f"| {' | '.join(cells)} |", flush=True)
