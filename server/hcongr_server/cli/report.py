"""Checking one file, and what comes of it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import hcongr
from hcongr import Diagnostic, Goal, Severity, Span, Status
from hcongr.files import decoding
from hcongr.syntax.lines import Lines
from hcongr_server.cli.exits import Exit, Refusal
from hcongr_server.cli.sources import Source
from hcongr_server.process import faults

_NEAR = 200  # how far from an error a doubt about the encoding may still explain it

# Whatever is checked stays here, so that the process can end without first taking it apart.
checked_documents: list[hcongr.Document] = []


@dataclass
class Report:
    name: str
    goals: list[Goal] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    text: str = ""  # what the diagnostics point into
    failure: str | None = None  # why the file was not checked, when that has no place in it

    @property
    def errors(self) -> list[Diagnostic]:
        """The faults in the input, as opposed to goals that are merely unproved."""
        return [d for d in self.diagnostics if d.severity is Severity.ERROR and not d.about_goal]

    @property
    def exit_code(self) -> Exit:
        statuses = {goal.status for goal in self.goals}
        if self.failure or self.errors or Status.ERROR in statuses:
            return Exit.ERROR
        return Exit.SUCCESS if statuses <= {Status.PROVED} else Exit.UNPROVED


def check(
    source: Source, on_progress: Callable[[int, int], None] | None = None
) -> tuple[Report, hcongr.Document | None]:
    """Whatever goes wrong with one file is in its report, and does not stop the others."""
    try:
        decoded = decoding.decode(source.read(), source.encoding)
        document = hcongr.Document(decoded.text)
        document.check(on_progress)
        report = Report(source.name, document.goals, document.diagnostics, decoded.text)
        report.diagnostics = [*_doubt(decoded, report.errors), *_with_contradictions(document)]
    except decoding.Undecodable as error:
        if error.before is None:
            return Report(source.name, failure=str(error)), None
        text = error.before + "\ufffd"
        fault = Lines(text).diagnostic(Span(len(text) - 1, len(text)), str(error))
        return Report(source.name, [], [fault], text), None
    except Refusal as error:
        return Report(source.name, failure=str(error)), None
    except Exception as error:
        return Report(source.name, failure=faults.describe(error)), None
    checked_documents.append(document)
    return report, document


def _with_contradictions(document: hcongr.Document) -> list[Diagnostic]:
    """The document's diagnostics, with a warning wherever a goal's hypotheses prove anything."""
    if not any(checked.outcome.may_be_vacuous for checked in document.script.split().commands):
        return document.diagnostics
    from hcongr.editor.hypotheses import contradictions

    lines = document.script.lines
    found = [lines.diagnostic(n.span, n.message, n.severity) for n in contradictions(document)]
    return sorted([*document.diagnostics, *found], key=lambda diagnostic: diagnostic.span.start)


def _doubt(decoded: decoding.Decoded, errors: list[Diagnostic]) -> list[Diagnostic]:
    for error in errors:
        place = error.span.start
        for start, end, doubt in decoded.doubts(place - min(error.column - 1, _NEAR), place + 4):
            return [Lines(decoded.text).diagnostic(Span(start, end), doubt, Severity.WARNING)]
    return []
