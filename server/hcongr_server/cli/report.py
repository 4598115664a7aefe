"""Checking one file, and what comes of it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import hcongr
from hcongr import Diagnostic, Goal, Severity, Span, Status
from hcongr.files import decoding
from hcongr.syntax.lines import Lines
from hcongr_server.cli import cores
from hcongr_server.cli.exits import Exit, Refusal
from hcongr_server.cli.sources import Source
from hcongr_server.process import faults

_LARGE = 200_000  # characters
_NEAR = 200  # how far from an error a doubt about the encoding may still explain it

# Whatever is checked stays here, so that the process can end without first taking it apart.
checked_documents: list[hcongr.Document] = []


@dataclass
class Report:
    """The goals and diagnostics of one file."""

    name: str
    goals: list[Goal] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    text: str = ""  # what the diagnostics point into
    failure: str | None = None  # why the file was not checked, when that has no place in it
    is_timed_out: bool = False  # the last diagnostic says where

    @property
    def errors(self) -> list[Diagnostic]:
        """The faults in the input, as opposed to goals that are merely unproved."""
        return [d for d in self.diagnostics if d.severity is Severity.ERROR and not d.about_goal]

    @property
    def exit_code(self) -> Exit:
        statuses = {goal.status for goal in self.goals}
        if self.failure or self.errors or Status.ERROR in statuses:
            return Exit.ERROR
        is_proved = statuses <= {Status.PROVED} and not self.is_timed_out
        return Exit.SUCCESS if is_proved else Exit.UNPROVED


def check(
    source: Source,
    timeout: float | None = None,
    on_progress: Callable[[int, int], None] | None = None,
    make_document: Callable[[str], hcongr.Document] = hcongr.Document,
    processes: int = 1,
) -> tuple[Report, hcongr.Document | None]:
    """Check a file. Whatever goes wrong with it is in its report, and does not stop the others.

    With several `processes`, the document lacks the proofs that the others made.
    """
    try:
        decoded = decoding.decode(source.read(), source.encoding)
        document = make_document(decoded.text)
        report = None
        if processes > 1 and timeout is None:
            report = _checked_together(source.name, document, processes, on_progress)
            document = document if report else make_document(decoded.text)
        report = report or _checked(source.name, document, timeout, on_progress)
        report.diagnostics = [*_doubt(decoded, report.errors), *report.diagnostics]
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


def for_report_only(text: str) -> hcongr.Document:
    """A document of which only the goals and the diagnostics will be read."""
    document = hcongr.Document(text)
    document.script.forgets_contexts = len(text) > _LARGE
    document.script.defers_undoing = True
    return document


def budget_of(timeout: float | None) -> hcongr.Budget | None:
    return None if timeout is None else hcongr.Budget(timeout * 1000)


def _checked(
    name: str,
    document: hcongr.Document,
    timeout: float | None,
    on_progress: Callable[[int, int], None] | None,
) -> Report:
    budget = budget_of(timeout)
    try:
        document.check(on_progress, budget=budget)
        found = _with_contradictions(document, document.diagnostics, budget)
        return Report(name, document.goals, found, document.text)
    except hcongr.TimedOut:
        script = document.script
        message = f"timed out after {timeout:g} s; from here on, nothing is checked"
        stop = script.lines.diagnostic(script.first_unchecked(), message, about_goal=True)
        found = [*script.diagnostics(), stop]
        return Report(name, script.goals(), found, document.text, is_timed_out=True)


def _checked_together(
    name: str,
    document: hcongr.Document,
    processes: int,
    on_progress: Callable[[int, int], None] | None,
) -> Report | None:
    found = cores.check(document, processes, on_progress)
    if found is None:
        return None
    return Report(name, found[0], _with_contradictions(document, found[1], None), document.text)


def _with_contradictions(
    document: hcongr.Document, diagnostics: list[Diagnostic], budget: hcongr.Budget | None
) -> list[Diagnostic]:
    """The diagnostics, with a warning wherever a goal's hypotheses prove anything."""
    if not any(checked.outcome.may_be_vacuous for checked in document.script.split().commands):
        return diagnostics
    from hcongr.editor.hypotheses import contradictions

    if document.script.forgets_contexts:
        document = hcongr.Document(document.text)  # to find the culprit takes the contexts
    lines = document.script.lines
    notices = contradictions(document, budget)
    found = [lines.diagnostic(n.span, n.message, n.severity) for n in notices]
    return sorted([*diagnostics, *found], key=lambda diagnostic: diagnostic.span.start)


def _doubt(decoded: decoding.Decoded, errors: list[Diagnostic]) -> list[Diagnostic]:
    for error in errors:
        place = error.span.start
        for start, end, doubt in decoded.doubts(place - min(error.column - 1, _NEAR), place + 4):
            return [Lines(decoded.text).diagnostic(Span(start, end), doubt, Severity.WARNING)]
    return []
