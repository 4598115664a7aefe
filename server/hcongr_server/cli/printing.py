"""Reports as a compiler prints them, and as JSON."""

import sys
from collections import Counter
from typing import Any

from hcongr import Diagnostic, Goal, Severity, Status
from hcongr_server.cli import terminal
from hcongr_server.cli.excerpt import excerpt
from hcongr_server.cli.exits import Exit
from hcongr_server.cli.report import Report
from hcongr_server.cli.terminal import Screen, harmless

_LEAST_ROOM = 30
_OUTCOMES = {
    Status.PROVED: "proved",
    Status.UNPROVED: "unproved",
    Status.LIMIT: "stopped at a limit",
    Status.ERROR: "ill-formed",
}


def print_diagnostics(screen: Screen, report: Report) -> None:
    if report.failure:
        terminal.complain(f"{report.name}: {report.failure}")
    for diagnostic in report.diagnostics:
        screen.print(_described(screen, report, diagnostic))


def print_faults(report: Report) -> None:
    """Print to standard error all but the unproved goals, which the command's output names."""
    faults = [found for found in report.diagnostics if not found.about_goal]
    if report.is_timed_out:
        faults.append(report.diagnostics[-1])
    shown = Report(report.name, [], faults, report.text, report.failure)
    print_diagnostics(Screen(sys.stderr), shown)


def _described(screen: Screen, report: Report, found: Diagnostic) -> str:
    headline, *details = harmless(found.message).split("\n")
    place = screen.paint("strong", f"{harmless(report.name)}:{found.line}:{found.column}:")
    number = f" {found.line} |"
    blank = "|".rjust(len(number))
    room = max(screen.columns - len(number) - 2, _LEAST_ROOM)
    line, indent, carets = excerpt(report.text, found.span.start, found.span.end, room)
    underline = " " * indent + screen.paint(found.severity, "^" * carets)
    return "\n".join(
        [
            f"{place} {screen.paint(found.severity, f'{found.severity}:')} {headline}",
            f"{screen.paint('margin', number)} {line}",
            f"{screen.paint('margin', blank)} {underline}",
            *(f"  {detail}" for detail in details),
            "",
        ]
    )


class Tally:
    """The reports so far, added up."""

    def __init__(self) -> None:
        self.exit_code = Exit.SUCCESS
        self._statuses: Counter[Status] = Counter()
        self._files = self._errors = self._warnings = self._timeouts = 0

    def add(self, report: Report) -> None:
        self.exit_code = max(self.exit_code, report.exit_code)
        self._statuses.update(goal.status for goal in report.goals)
        self._files += 1
        self._timeouts += report.is_timed_out
        self._errors += len(report.errors) + bool(report.failure)
        self._warnings += sum(found.severity is Severity.WARNING for found in report.diagnostics)

    def summary(self, screen: Screen) -> str:
        statuses = self._statuses
        text = counted(statuses.total(), "goal")
        if self._files > 1:
            text += f" in {counted(self._files, 'file')}"
        if outcomes := [f"{statuses[s]:,} {word}" for s, word in _OUTCOMES.items() if statuses[s]]:
            text += ": " + ", ".join(outcomes)
        others = {"error": self._errors, "warning": self._warnings, "time-out": self._timeouts}
        for noun, count in others.items():
            if count:
                text += f"; {counted(count, noun)}"
        return screen.paint("error" if self.exit_code else "success", text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def file_as_json(report: Report, goals: list[dict[str, Any]]) -> dict[str, Any]:
    diagnostics = [
        {"line": d.line, "column": d.column, "severity": d.severity.value, "message": d.message}
        for d in report.diagnostics
    ]
    if report.failure:
        diagnostics.append({"line": 1, "column": 1, "severity": "error", "message": report.failure})
    return {"path": report.name, "goals": goals, "diagnostics": diagnostics}


def goal_as_json(goal: Goal) -> dict[str, Any]:
    return {
        "name": goal.name,
        "line": goal.line,
        "status": goal.status.value,
        "hypotheses": goal.hypotheses,
        "axioms": goal.axioms,
        "assumes": goal.assumes,
    }


def print_json(files: list[dict[str, Any]]) -> None:
    import json

    # Where a terminal cannot show a character, its escape must be JSON's and not Python's.
    print(json.dumps({"files": files}, ensure_ascii=sys.stdout.encoding != "utf-8"))
