"""`hcongr export`: translates a file for Lean, Rocq or Coq."""

import os
import sys
from argparse import Namespace

import hcongr
from hcongr_server.cli import printing, report, terminal
from hcongr_server.cli.exits import Exit, Refusal
from hcongr_server.cli.progress_line import ProgressLine
from hcongr_server.cli.sources import Source
from hcongr_server.documents.exports import export_to


def run(options: Namespace) -> int:
    source, output = Source(options.path, options.encoding), options.output
    if output and os.path.realpath(output) == os.path.realpath(source.path):
        raise Refusal(f"`--output` would overwrite {source.name}, which is being exported")
    with ProgressLine() as progress:
        progress.begin_check(source)
        checked, document = report.check(source, None, progress.advance)
        progress.begin(f"Exporting {source.name}")
        exported = export_to(options.to, document, hcongr.Budget()) if document else ""
    printing.print_faults(checked)
    if output in (None, "-"):
        sys.stdout.write(exported)
    elif document:
        _write(output, exported)
    if left_out := sum(goal.status is not hcongr.Status.PROVED for goal in checked.goals):
        goals = printing.counted(left_out, "goal")
        print(f"hcongr: {goals} not proved, and exported as comments only", file=sys.stderr)
    return Exit.ERROR if checked.exit_code is Exit.ERROR else Exit.SUCCESS


def _write(path: str, text: str) -> None:
    try:
        with open(path, "w", encoding="utf-8", newline="") as file:
            file.write(text)
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise Refusal(f"cannot write {terminal.from_system(path)}: {reason}") from None
