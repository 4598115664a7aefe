"""`hcongr check`: checks files, and reports what is not proved."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import hcongr
from hcongr_server.cli import cores, github, printing, report, sources
from hcongr_server.cli.progress_line import ProgressLine
from hcongr_server.cli.report import Report
from hcongr_server.cli.sources import Source
from hcongr_server.cli.terminal import Screen

_TEXT_PER_COLLECTION = 200_000  # code points; a collection costs more than a small file does


def run(options: Namespace) -> int:
    if options.watch:
        from hcongr_server.cli.watch import keep_checking

        keep_checking(options, print_reports)
    found = sources.find(options.paths, options.encoding)
    return print_reports(options, partial(_reports, found, options))


def print_reports(options: Namespace, reports: Callable[[ProgressLine], Iterator[Report]]) -> int:
    """Print each report in the form that was asked for. The answer is the exit code."""
    screen, tally, files = Screen(sys.stdout), printing.Tally(), []
    with ProgressLine(options.quiet) as progress:
        for checked in reports(progress):
            tally.add(checked)
            if options.json:
                goals = [printing.goal_as_json(goal) for goal in checked.goals]
                files.append(printing.file_as_json(checked, goals))
                continue
            if options.quiet:
                errors = [d for d in checked.diagnostics if d.severity is hcongr.Severity.ERROR]
                checked = replace(checked, diagnostics=errors)
            with progress.hidden():
                (github.annotate if options.github else printing.print_diagnostics)(screen, checked)
    if options.json:
        printing.print_json(files)
    elif not options.quiet:
        screen.print(tally.summary(screen))
    return tally.exit_code


def _reports(found: list[Source], options: Namespace, progress: ProgressLine) -> Iterator[Report]:
    if options.jobs in (None, 1) or len(found) == 1:
        processes = min(options.jobs or sys.maxsize, cores.available())
        return _one_by_one(found, options.timeout, processes, progress)
    from hcongr_server.cli.parallel import side_by_side

    progress.begin(f"Checking {len(found):,} files")
    return side_by_side(found, options.jobs, options.timeout, progress.advance)


def _one_by_one(
    found: list[Source], timeout: float | None, processes: int, progress: ProgressLine
) -> Iterator[Report]:
    uncollected = 0
    for number, source in enumerate(found, 1):
        if uncollected >= _TEXT_PER_COLLECTION:
            report.checked_documents.clear()
            hcongr.collect()
            uncollected = 0
        progress.begin_check(source, f"[{number}/{len(found)}] " if len(found) > 1 else "")
        checked = report.check(
            source, timeout, progress.advance, report.for_report_only, processes
        )[0]
        # A file that failed may have done so by filling the memory.
        uncollected += _TEXT_PER_COLLECTION if checked.failure else len(checked.text)
        yield checked
