"""`hcongr check`."""

import sys
from argparse import Namespace
from collections.abc import Iterator

import hcongr
from hcongr_server.cli import printing, report, sources
from hcongr_server.cli.progress_line import ProgressLine
from hcongr_server.cli.report import Report
from hcongr_server.cli.sources import Source
from hcongr_server.cli.terminal import Screen

_TEXT_PER_COLLECTION = 200_000  # code points; a collection costs more than a small file does


def run(options: Namespace) -> int:
    found = sources.find(options.paths, options.encoding)
    screen, tally, files = Screen(sys.stdout), printing.Tally(), []
    with ProgressLine() as progress:
        for checked in _reports(found, options.jobs, progress):
            tally.add(checked)
            if options.json:
                goals = [printing.goal_as_json(goal) for goal in checked.goals]
                files.append(printing.file_as_json(checked, goals))
            else:
                with progress.hidden():
                    printing.print_diagnostics(screen, checked)
    if options.json:
        printing.print_json(files)
    else:
        screen.print(tally.summary(screen))
    return tally.exit_code


def _reports(found: list[Source], jobs: int, progress: ProgressLine) -> Iterator[Report]:
    if jobs == 1 or len(found) == 1:
        return _one_by_one(found, progress)
    from hcongr_server.cli.jobs import side_by_side

    progress.begin(f"Checking {len(found):,} files")
    return side_by_side(found, jobs, progress.advance)


def _one_by_one(found: list[Source], progress: ProgressLine) -> Iterator[Report]:
    uncollected = 0
    for number, source in enumerate(found, 1):
        if uncollected >= _TEXT_PER_COLLECTION:
            report.checked_documents.clear()
            hcongr.collect()
            uncollected = 0
        progress.begin_check(source, f"[{number}/{len(found)}] " if len(found) > 1 else "")
        checked = report.check(source, progress.advance)[0]
        # A file that failed may have done so by filling the memory.
        uncollected += _TEXT_PER_COLLECTION if checked.failure else len(checked.text)
        yield checked
