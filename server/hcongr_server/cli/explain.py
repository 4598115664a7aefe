"""`hcongr explain`."""

import difflib
import sys
import unicodedata
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import hcongr
from hcongr import Goal
from hcongr.explain.render import as_text
from hcongr_server.cli import printing, report, terminal
from hcongr_server.cli.exits import Exit, Refusal
from hcongr_server.cli.progress_line import ProgressLine
from hcongr_server.cli.report import Report
from hcongr_server.cli.sources import Source
from hcongr_server.cli.terminal import Screen
from hcongr_server.documents.text import Text


def run(options: Namespace) -> int:
    source = Source(options.path, options.encoding)
    with ProgressLine() as progress:
        progress.begin_check(source)
        checked, document = report.check(source, progress.advance)
        with progress.hidden():
            if not options.json:
                printing.print_faults(checked)
        if document and options.goal is not None:
            checked.goals = _chosen(checked, terminal.from_system(options.goal))
        goals = _announced(checked.goals, progress)
        if options.json:
            explained = list(_as_json(document, goals, checked)) if document else []
            with progress.hidden():
                printing.print_json([printing.file_as_json(checked, explained)])
        elif document:
            pages = map(document.draw, goals) if options.dot else _as_text(document, goals, checked)
            for number, page in enumerate(pages):
                with progress.hidden():
                    print("\n" * bool(number) + page.rstrip("\n"))
    if not checked.goals and checked.exit_code is Exit.SUCCESS:
        print(f"{terminal.harmless(checked.name)} has no goals", file=sys.stderr)
    return checked.exit_code


def _chosen(checked: Report, wanted: str) -> list[Goal]:
    if wanted.isdecimal():
        text = Text(checked.text, "utf-32")
        line = int(wanted[:20])
        on_line = [g for g in checked.goals if g.line <= line <= text.locate(g.span.end)[0] + 1]
        if not on_line:
            raise Refusal(f"{checked.name} has no goal on line {line}")
        return on_line
    name = unicodedata.normalize("NFC", wanted)
    if named := [goal for goal in checked.goals if goal.name == name]:
        return named
    names = [goal.name for goal in checked.goals if goal.name]
    advice = "".join(f"; did you mean `{n}`?" for n in difflib.get_close_matches(name, names, n=1))
    raise Refusal(f"{checked.name} has no goal named `{name}`{advice}")


def _announced(goals: list[Goal], progress: ProgressLine) -> Iterator[Goal]:
    for done, goal in enumerate(goals):
        progress.begin(f"Explaining {goal.name or 'example'}")
        progress.advance(done, len(goals))
        yield goal


def _as_text(document: hcongr.Document, goals: Iterator[Goal], checked: Report) -> Iterator[str]:
    screen = Screen(sys.stdout)
    for goal in goals:
        heading = terminal.harmless(f"{checked.name}:{goal.line}: {goal.name or 'example'}")
        body = terminal.harmless(as_text(document.explain(goal)))
        yield f"{screen.paint('strong', heading)}\n{body}"


def _as_json(
    document: hcongr.Document, goals: Iterator[Goal], checked: Report
) -> Iterator[dict[str, Any]]:
    """What `check` says of each goal, and then what `hcongr/explain` does."""
    import msgspec

    from hcongr_server.rpc import convert

    text = Text(checked.text, "utf-32")
    for goal in goals:
        explanation = convert.explanation(document.explain(goal), text)
        yield printing.goal_as_json(goal) | msgspec.to_builtins(explanation)
