"""Diagnostics as the workflow commands that GitHub Actions shows beside the source."""

from hcongr import Severity
from hcongr.syntax.lines import Lines
from hcongr_server.cli.report import Report
from hcongr_server.cli.terminal import Screen, harmless

_COMMANDS = {Severity.ERROR: "error", Severity.WARNING: "warning"}
_IN_MESSAGE = str.maketrans({"%": "%25", "\n": "%0A"})
_IN_PROPERTY = _IN_MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


def annotate(screen: Screen, report: Report) -> None:
    def emit(command: str, place: str, message: str) -> None:
        file = harmless(report.name).translate(_IN_PROPERTY)
        screen.print(f"::{command} file={file}{place}::{harmless(message).translate(_IN_MESSAGE)}")

    if report.failure:
        emit("error", "", report.failure)
    lines = Lines(report.text)
    for found in report.diagnostics:
        end_line, end_column = lines.locate(found.span.end)
        place = f",line={found.line},endLine={end_line}"
        if end_line == found.line:  # GitHub takes columns only within one line
            place += f",col={found.column},endColumn={end_column}"
        emit(_COMMANDS.get(found.severity, "notice"), place, found.message)
