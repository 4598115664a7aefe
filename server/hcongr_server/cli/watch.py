"""`hcongr check --watch`. As in an editor, only what a change affects is checked again."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial
from typing import NoReturn

import watchfiles

import hcongr
from hcongr_server.cli import report, sources, terminal
from hcongr_server.cli.exits import Refusal
from hcongr_server.cli.progress_line import ProgressLine
from hcongr_server.cli.report import Report

_POLL_MS = 100
_CLEAR_SCREEN = "\x1b[H\x1b[2J"

Reports = Callable[[ProgressLine], Iterator[Report]]


def keep_checking(options: Namespace, show: Callable[[Namespace, Reports], int]) -> NoReturn:
    if sources.STANDARD_INPUT in options.paths:
        raise Refusal("`--watch` needs files or folders, and cannot watch standard input")
    documents: dict[str, hcongr.Document] = {}

    def version_of(path: str, text: str) -> hcongr.Document:
        old = documents.get(path)
        documents[path] = old.edit(text) if old else hcongr.Document(text, editable=True)
        return documents[path]

    def reports(progress: ProgressLine) -> Iterator[Report]:
        found = sources.find(options.paths, options.encoding)
        for gone in documents.keys() - {source.path for source in found}:
            del documents[gone]
        for source in found:
            progress.begin_check(source)
            make = partial(version_of, source.path)
            yield report.check(source, options.timeout, progress.advance, make)[0]

    for _ in _changes(options.paths):
        if terminal.is_terminal(sys.stdout):
            sys.stdout.write(_CLEAR_SCREEN)
        show(options, reports)
        sys.stdout.flush()
        if not options.quiet:
            print("Watching for changes; Ctrl-C stops.", file=sys.stderr)
        report.checked_documents.clear()
        hcongr.collect()
    raise Refusal("the files can no longer be watched")


def _changes(paths: list[str]) -> Iterator[None]:
    """Yields once the watch has begun, and then whenever a file is written, made or removed."""
    folders = {os.path.realpath(path) for path in paths if os.path.isdir(path)}
    files = {os.path.realpath(path) for path in paths} - folders
    # An editor may save by replacing the file, so it is the file's folder that is watched.
    parents = {os.path.dirname(file) for file in files}
    if missing := sorted(parent for parent in parents if not os.path.isdir(parent)):
        raise Refusal(f"cannot watch {terminal.from_system(missing[0])}: there is no such folder")
    watch = partial(watchfiles.watch, yield_on_timeout=True, rust_timeout=_POLL_MS)
    watchers = []
    if parents:
        watchers.append(watch(*parents, watch_filter=lambda _, p: p in files, recursive=False))
    if folders:
        watchers.append(watch(*folders, watch_filter=_may_matter))
    for turn, changes in enumerate(zip(*watchers, strict=False)):
        if turn == 0 or any(changes):
            yield None


def _may_matter(change: watchfiles.Change, path: str) -> bool:
    """A document, or a folder, which may have been moved in or out with its documents."""
    name = os.path.basename(path)
    may_be_folder = change is not watchfiles.Change.modified and "." not in name
    return sources.is_document(name) or may_be_folder
