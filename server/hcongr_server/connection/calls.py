"""The requests of one connection that run off its loop. Each is answered exactly once."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import hcongr
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_server.connection.workers import Workers
from hcongr_server.process import faults, limits
from hcongr_server.process.memory import Effort

log = logging.getLogger(__name__)

RequestId = int | str
Reply = Callable[[RequestId | None, object], None]  # sends a result or an RpcError
_PATIENCE_SECONDS = 1.0
_POLL_SECONDS = 0.02


@dataclass(slots=True)
class Work:
    """What a handler returns to have its answer computed on a worker thread."""

    run: Callable[[hcongr.Budget], object]
    about: object = None  # the version of a document whose replacement makes this pointless
    builds: Effort | None = None  # what its time goes into, if that takes memory which lasts


@dataclass(slots=True)
class _Call:
    """One open request."""

    id: RequestId
    work: Work
    timeout_ms: float | None
    budget: hcongr.Budget
    reply: Reply
    outdated: bool = False
    # Whoever takes this answers: a worker, or whoever stops the call before a worker starts it.
    claim: threading.Lock = field(default_factory=threading.Lock)


class Calls:
    """The open requests of one connection, and the threads that work on them."""

    def __init__(self, respond: Reply) -> None:
        """`respond` is called from any thread."""
        self.client = object()  # stands for this connection when the core shares out its time
        self._respond = respond
        self._open: dict[RequestId, _Call] = {}
        self._workers = Workers(limits.MAX_RUNNING_REQUESTS)
        self._timer = Workers(1)

    def admit(self, request_id: RequestId) -> None:
        if request_id in self._open:
            message = f"the id {request_id!r} belongs to a request that is not yet answered"
            raise RpcError(ErrorCode.INVALID_REQUEST, message)
        if len(self._open) >= limits.MAX_OPEN_REQUESTS:
            message = f"past the limit of {limits.MAX_OPEN_REQUESTS:,} unanswered requests"
            raise RpcError(ErrorCode.REQUEST_FAILED, message)

    def start(
        self,
        request_id: RequestId,
        work: Work,
        timeout_ms: float | None,
        reply: Reply | None = None,
    ) -> None:
        budget = hcongr.Budget(timeout_ms, client=self.client)
        call = _Call(request_id, work, timeout_ms, budget, reply or self._respond)
        self._open[request_id] = call
        try:
            self._workers.submit(partial(self._run, call))
        except MemoryError:
            del self._open[request_id]
            raise
        if timeout_ms is not None and self._workers.has_backlog:
            self._watch_backlog()

    def cancel(self, request_id: RequestId) -> None:
        if call := self._open.get(request_id):
            self._stop(call)

    def cancel_about(self, outdated: object) -> None:
        for call in self._open.copy().values():
            if call.work.about is outdated:
                call.outdated = True
                self._stop(call)

    def cancel_all(self) -> None:
        for call in self._open.copy().values():
            self._stop(call)

    def finish(self) -> None:
        """Wait for as long as answers keep coming, and cancel what is left."""
        self._wait_while_answers_come()
        self.cancel_all()
        self._wait_while_answers_come()

    def _wait_while_answers_come(self) -> None:
        left, since = len(self._open), time.monotonic()
        while self._workers.busy and time.monotonic() - since < _PATIENCE_SECONDS:
            time.sleep(_POLL_SECONDS / 10)
            if len(self._open) < left:
                left, since = len(self._open), time.monotonic()

    def _stop(self, call: _Call) -> None:
        call.budget.cancel()
        self._run(call)  # if it was still waiting, this answers it without running anything

    def _watch_backlog(self) -> None:
        if not self._timer.has_backlog:
            try:
                self._timer.submit(self._time_out_waiting)
            except MemoryError:
                log.warning("no thread to spare: requests that wait may time out late")

    def _time_out_waiting(self) -> None:
        """Time out the calls that are still waiting for a thread."""
        while self._workers.has_backlog:
            started = time.monotonic()
            for call in self._open.copy().values():
                try:
                    call.budget.check()
                except hcongr.Interrupted:
                    self._run(call)
            time.sleep(_POLL_SECONDS + 4 * (time.monotonic() - started))

    def _run(self, call: _Call) -> None:
        if not call.claim.acquire(blocking=False):
            return
        started = time.monotonic()
        try:
            call.budget.check()
            outcome = call.work.run(call.budget)
        except Exception as error:
            # Answered here, since freeing what its frames hold can take long.
            self._answer(call, _failure(call, error), started)
        else:
            self._answer(call, outcome, started)

    def _answer(self, call: _Call, outcome: object, started: float) -> None:
        if call.work.builds:
            call.work.builds.add(time.monotonic() - started)
        del self._open[call.id]
        call.reply(call.id, outcome)


def _failure(call: _Call, error: Exception) -> RpcError:
    if isinstance(error, hcongr.TimedOut):
        message = f"timed out: `timeoutMs` is {call.timeout_ms or 0:g}"
        return RpcError(ErrorCode.REQUEST_FAILED, message)
    if not isinstance(error, hcongr.Cancelled):
        return as_rpc_error(error)
    if call.outdated:
        return RpcError(ErrorCode.CONTENT_MODIFIED, "the document has changed")
    return RpcError(ErrorCode.REQUEST_CANCELLED, "the request was cancelled")


def as_rpc_error(error: Exception) -> RpcError:
    if isinstance(error, RpcError):
        return RpcError(error.code, error.message, error.data)  # without the frames it holds
    if isinstance(error, hcongr.Error):
        return RpcError(ErrorCode.REQUEST_FAILED, str(error))
    message = faults.describe(error)
    log.error("%s", message)
    out_of_memory = isinstance(error, MemoryError)
    return RpcError(
        ErrorCode.REQUEST_FAILED if out_of_memory else ErrorCode.INTERNAL_ERROR, message
    )
