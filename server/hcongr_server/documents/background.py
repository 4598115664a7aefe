"""Checks each version of a document in the background, and publishes its diagnostics."""

import threading
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any
from urllib.parse import unquote

from lsprotocol import types

import hcongr
from hcongr_server.connection.calls import as_rpc_error
from hcongr_server.connection.dispatch import Dispatcher
from hcongr_server.connection.workers import Workers
from hcongr_server.documents.progress import Progress
from hcongr_server.documents.snapshot import Snapshot
from hcongr_server.process import limits
from hcongr_server.rpc.convert import range_of

AfterCheck = Callable[[Snapshot, hcongr.Budget], Iterable[types.Diagnostic]]

_LONG_SECONDS = 0.3  # a shorter check publishes once, at its end, so that nothing flickers
_TICK_SECONDS = 0.1
_HINT_DELAY_SECONDS = 0.01  # so that the diagnostics go out before the hints take the processor
_SEVERITIES = {"error": 1, "warning": 2, "information": 3, "hint": 4}


class Checker:
    """The background check of one document."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self.dispatcher = dispatcher
        self.after_check: list[AfterCheck] = []
        self._checking = Workers(limits.MAX_RUNNING_REQUESTS)
        self._reporting = Workers(limits.MAX_RUNNING_REQUESTS)
        self._publishing = threading.Lock()
        self._shown: dict[str, list[dict[str, Any]]] = {}

    def start(self, snapshot: Snapshot) -> None:
        try:
            self._checking.submit(partial(self._check, snapshot))
        except MemoryError as error:
            self._fail(snapshot, error)
            snapshot.settled.set()

    def clear(self, uri: str) -> None:
        """Take back the diagnostics of a document that has been closed."""
        with self._publishing:
            self._shown.pop(uri, None)
            params = {"uri": uri, "diagnostics": []}
            self.dispatcher.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def _check(self, snapshot: Snapshot) -> None:
        def advance(done: int, _total: int) -> None:
            snapshot.reached = done

        started = time.monotonic()
        try:
            snapshot.budget.check()
            with suppress(MemoryError):  # no thread to spare
                self._reporting.submit(partial(self._report_meanwhile, snapshot))
            snapshot.document.check(advance, budget=snapshot.budget)
            found = _found(snapshot)
            self._publish(snapshot, found, last=True)
        except hcongr.Interrupted:
            return
        except Exception as error:
            self._fail(snapshot, error)
            return
        finally:
            snapshot.effort.add(time.monotonic() - started)
            snapshot.settled.set()
        if hints := self._hints(snapshot):
            self._publish(snapshot, [*found, *hints], last=True)

    def _hints(self, snapshot: Snapshot) -> list[types.Diagnostic]:
        time.sleep(_HINT_DELAY_SECONDS)
        hints: list[types.Diagnostic] = []
        for hook in self.after_check:
            try:
                hints += hook(snapshot, snapshot.budget)
            except hcongr.Interrupted:
                break
            except Exception as error:
                self.dispatcher.complain(f"no hints: {as_rpc_error(error).message}")
        return hints

    def _fail(self, snapshot: Snapshot, error: Exception) -> None:
        """Report a check that stopped short, which must not look like a clean one."""
        snapshot.failure = as_rpc_error(error)
        message = f"the check stopped: {snapshot.failure.message}"
        stopped = _diagnostic(snapshot, snapshot.text.line_span(0), "error", message)
        self._publish(snapshot, [stopped], last=True)

    def _report_meanwhile(self, snapshot: Snapshot) -> None:
        """Publish progress from a second thread, since the first may be in a slow goal."""
        if snapshot.settled.wait(_LONG_SECONDS):
            return
        progress = None
        if snapshot.capability("window.work_done_progress"):
            progress = Progress(self.dispatcher, unquote(snapshot.uri.rpartition("/")[2]))
        try:
            while True:
                self._publish_news(snapshot)
                if snapshot.settled.wait(_TICK_SECONDS):
                    return
                if progress:
                    progress.report(100 * snapshot.reached // max(len(snapshot.text.content), 1))
        finally:
            if progress:
                progress.end()

    def _publish_news(self, snapshot: Snapshot) -> None:
        """Leave what the client shows alone for as long as the checked part agrees with it."""
        shown = self._shown.get(snapshot.uri, [])
        frontier = snapshot.text.locate(snapshot.reached)
        found = _found(snapshot)
        beyond = shown[len(found) :]
        if found != shown[: len(found)] or any(_start(item) < frontier for item in beyond):
            self._publish(snapshot, found, last=False)

    def _publish(self, snapshot: Snapshot, diagnostics: Sequence[object], *, last: bool) -> None:
        with self._publishing:
            try:
                snapshot.budget.check()
            except hcongr.Interrupted:
                return  # a newer version may have published already
            if last:
                snapshot.published = True
            elif snapshot.published:
                return
            self._shown[snapshot.uri] = [item for item in diagnostics if isinstance(item, dict)]
            params = {"uri": snapshot.uri, "version": snapshot.version, "diagnostics": diagnostics}
            self.dispatcher.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)


def _found(snapshot: Snapshot) -> list[dict[str, Any]]:
    return [
        _diagnostic(snapshot, found.span, found.severity, found.message)
        for found in snapshot.document.script.diagnostics()
    ]


def _diagnostic(
    snapshot: Snapshot, span: tuple[int, int], severity: str, message: str
) -> dict[str, Any]:
    return {
        "range": range_of(snapshot.text, span),
        "severity": _SEVERITIES[severity],
        "source": "hcongr",
        "message": message,
    }


def _start(diagnostic: dict[str, Any]) -> tuple[int, int]:
    start = diagnostic["range"].start
    return start.line, start.character
