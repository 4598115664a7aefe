"""`$/progress` for one long check."""

import itertools
from concurrent.futures import Future
from typing import Any

from lsprotocol import types

from hcongr_server.connection.dispatch import Dispatcher

_numbers = itertools.count(1)


class Progress:
    """One progress bar. Nothing is reported until the client has accepted its token."""

    def __init__(self, dispatcher: Dispatcher, message: str) -> None:
        self._dispatcher = dispatcher
        self._message = message
        self._token = f"hcongr/check/{next(_numbers)}"
        self._shown: int | None = None
        self._accepted: Future[Any] = dispatcher.send_request(
            types.WINDOW_WORK_DONE_PROGRESS_CREATE,
            types.WorkDoneProgressCreateParams(self._token),
            msg_id=self._token,
        )

    def report(self, percentage: int) -> None:
        if not self._accepted.done() or self._accepted.cancelled():
            return
        if self._shown is None:
            self._send(
                types.WorkDoneProgressBegin(
                    title="Checking", message=self._message, percentage=percentage
                )
            )
        elif percentage > self._shown:
            self._send(types.WorkDoneProgressReport(percentage=percentage))
        self._shown = max(percentage, self._shown or 0)

    def end(self) -> None:
        self._dispatcher.forget(self._token)
        if self._shown is not None:
            self._send(types.WorkDoneProgressEnd())

    def _send(self, value: object) -> None:
        self._dispatcher.notify(types.PROGRESS, {"token": self._token, "value": value})
