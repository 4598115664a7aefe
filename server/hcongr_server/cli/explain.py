"""`hcongr explain`: says why each goal holds, or why no proof was found."""

import difflib
import os
import re
import sys
import textwrap
import unicodedata
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from functools import partial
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

_PLACE = re.compile(r"(.+?):([0-9]+)(?::[0-9]+)?:?", re.DOTALL)  # as `check` and `explain` print it

Explainer = Callable[[Goal], hcongr.Explanation]


def run(options: Namespace) -> int:
    path, wanted = _file_and_goal(options.path, options.goal)
    if options.dot and (options.proof or options.calc):
        raise Refusal("`--dot` draws a picture, which cannot hold `--proof` or `--calc`")
    source, budget = Source(path, options.encoding), report.budget_of(options.timeout)
    with ProgressLine() as progress:
        progress.begin_check(source)
        checked, document = report.check(source, options.timeout, progress.advance)
        with progress.hidden():
            if not options.json:
                printing.print_faults(checked)
        if checked.is_timed_out:
            document, checked.goals = None, []
        if document and wanted is not None:
            checked.goals = _chosen(checked, terminal.from_system(wanted))
        try:
            _print(options, checked, document, budget, progress)
        except hcongr.TimedOut:
            with progress.hidden():
                terminal.complain(f"{checked.name}: timed out after {options.timeout:g} s")
            return max(checked.exit_code, Exit.UNPROVED)
    if not checked.goals and checked.exit_code is Exit.SUCCESS:
        print(f"{terminal.harmless(checked.name)} has no goals", file=sys.stderr)
    return checked.exit_code


def _file_and_goal(path: str, goal: str | None) -> tuple[str, str | None]:
    """Split `FILE:LINE`, unless a file has that very name."""
    place = _PLACE.fullmatch(path)
    if place is None or os.path.lexists(path):
        return path, goal
    if goal is not None:
        raise Refusal("give a line or `--goal`, not both")
    return place[1], place[2]


def _print(
    options: Namespace,
    checked: Report,
    document: hcongr.Document | None,
    budget: hcongr.Budget | None,
    progress: ProgressLine,
) -> None:
    explained: list[dict[str, Any]] = []
    if document:
        goals = _announced(checked.goals, progress)
        explain = partial(document.explain, calc=options.calc, budget=budget)
        pages: Iterable[str] = []
        if options.json:
            explained = list(_as_json(explain, goals, checked))
        elif options.dot:
            pages = (document.draw(goal, budget=budget) for goal in goals)
        else:
            pages = _as_text(explain, goals, checked, options.proof)
        for number, page in enumerate(pages):
            with progress.hidden():
                print("\n" * bool(number) + page.rstrip("\n"))
    if options.json:
        with progress.hidden():
            printing.print_json([printing.file_as_json(checked, explained)])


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
    if named := [goal for goal in checked.goals if (goal.name or "").endswith(f".{name}")]:
        return named  # without its namespace
    names = [goal.name for goal in checked.goals if goal.name]
    advice = "".join(f"; did you mean `{n}`?" for n in difflib.get_close_matches(name, names, n=1))
    raise Refusal(f"{checked.name} has no goal named `{name}`{advice}")


def _announced(goals: list[Goal], progress: ProgressLine) -> Iterator[Goal]:
    for done, goal in enumerate(goals):
        progress.begin(f"Explaining {goal.name or 'example'}")
        progress.advance(done, len(goals))
        yield goal


def _as_text(
    explain: Explainer, goals: Iterator[Goal], checked: Report, with_proof: bool
) -> Iterator[str]:
    screen = Screen(sys.stdout)
    for goal in goals:
        found = explain(goal)
        parts = [as_text(found).rstrip("\n")]
        for title, proof in (("Proof", found.proof if with_proof else None), ("Calc", found.calc)):
            if proof is not None:
                parts.append(f"{title}:\n{textwrap.indent(proof, '  ')}")
        heading = terminal.harmless(f"{checked.name}:{goal.line}: {goal.name or 'example'}")
        yield screen.paint("strong", heading) + "\n" + terminal.harmless("\n\n".join(parts))


def _as_json(
    explain: Explainer, goals: Iterator[Goal], checked: Report
) -> Iterator[dict[str, Any]]:
    """What `check` says of each goal, and then what `hcongr/explain` does."""
    import msgspec

    from hcongr_server.rpc import convert

    text = Text(checked.text, "utf-32")
    for goal in goals:
        explanation = convert.explanation(explain(goal), text)
        yield printing.goal_as_json(goal) | msgspec.to_builtins(explanation)
