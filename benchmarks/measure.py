"""Running a process for its time and peak memory, and printing tables."""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

# A process's peak memory starts at its parent's, so the parent has to be a small one.
LAUNCHER = [sys.executable, "-S", str(Path(__file__).with_name("launcher.py"))]


@dataclass(frozen=True)
class Run:
    """What one run of a process cost."""

    seconds: float  # of CPU time
    mebibytes: float
    fault: str = ""  # why it has no figures
    elapsed: float = 0.0

    def __str__(self) -> str:
        return self.fault or f"{self.seconds:.2f} s, {self.mebibytes:.0f} MiB"


def run(command: list[str], expected: str, limit: float, folder: Path) -> Run:
    """Run a command. It counts only if it succeeds and prints `expected`."""
    output = folder / "output"
    report = subprocess.check_output([*LAUNCHER, str(limit), output, *command], cwd=folder)
    seconds, elapsed, kibibytes, status = map(float, report.split())
    if elapsed >= limit:
        return Run(seconds, 0, f"over {limit:.0f} s")
    if status or expected not in output.read_text(errors="replace"):
        return Run(seconds, 0, "failed")
    return Run(seconds, kibibytes / 1024, elapsed=elapsed)


def median(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda each: (bool(each.fault), each.seconds))[len(runs) // 2]


def ratio(mine: float, theirs: float) -> str:
    return f"{mine / theirs:.2f}×"


def print_table(title: str, rows: list[list[str]]) -> None:
    """Print a Markdown table. The first row is the heading."""
    widths = [max(len(row[i]) for row in rows) for i in range(len(rows[0]))]
    rule = ["-" * width for width in widths]
    print(f"\n{title}\n")
    for row in [rows[0], rule, *rows[1:]]:
        cells = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        print(f"| {' | '.join(cells)} |", flush=True)
