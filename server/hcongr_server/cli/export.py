"""`hcongr export`."""

import sys
from argparse import Namespace

import hcongr
from hcongr.export import coq
from hcongr_server.cli import printing, report
from hcongr_server.cli.exits import Exit
from hcongr_server.cli.progress_line import ProgressLine
from hcongr_server.cli.sources import Source


def run(options: Namespace) -> int:
    source = Source(options.path, options.encoding)
    with ProgressLine() as progress:
        progress.begin_check(source)
        checked, document = report.check(source, progress.advance)
        progress.begin(f"Exporting {source.name}")
        exported = coq.export(document, hcongr.Budget()) if document else ""
    printing.print_faults(checked)
    sys.stdout.write(exported)
    if left_out := sum(goal.status is not hcongr.Status.PROVED for goal in checked.goals):
        goals = printing.counted(left_out, "goal")
        print(f"hcongr: {goals} not proved, and exported as comments only", file=sys.stderr)
    return Exit.ERROR if checked.exit_code is Exit.ERROR else Exit.SUCCESS
