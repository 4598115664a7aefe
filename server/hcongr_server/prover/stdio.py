"""`hcongr prover`: `hcongr/prove` on standard input and output, with none of the editor's imports.

The main thread reads, so that a cancellation or the end of the input is seen at once. One other
thread proves, and takes the requests in order. It answers first and frees memory afterwards, while
the host checks the proof.
"""

import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import SimpleQueue

import msgspec

from hcongr.budget import Budget, Cancelled, TimedOut
from hcongr_protocol import framing, prove
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_server.process import faults
from hcongr_server.prover.collector import Collector
from hcongr_server.prover.service import Service, invalid, require_version

RequestId = int | str
_CHUNK_BYTES = 1 << 20
_SWITCH_SECONDS = 0.001


class _Message(msgspec.Struct):
    method: str
    id: RequestId | None = None
    params: msgspec.Raw = msgspec.Raw(b"{}")


class _Cancellation(msgspec.Struct):
    id: RequestId


class _Versioned(msgspec.Struct):
    """What every version of the params has."""

    version: int


class Connection:
    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._write = write
        self._service = Service()
        self._collector = Collector()
        self._guard = threading.Lock()
        self._open: dict[RequestId, Budget] = {}
        self._queue: SimpleQueue[tuple[RequestId, Budget, Callable[[Budget], object]]]
        self._queue = SimpleQueue()

    def receive(self, body: bytes | framing.Refused) -> None:
        request_id = None
        try:
            if isinstance(body, framing.Refused):
                raise body.error
            message = _parse(body)
            request_id = message.id
            if request_id is not None:
                self._start(request_id, message)
            elif message.method == "$/cancelRequest":
                self._cancel(message.params)
        except Exception as error:
            self._send(request_id, _failure(error))

    def _start(self, request_id: RequestId, message: _Message) -> None:
        if message.method != prove.METHOD:
            advice = f"`hcongr prover` has only `{prove.METHOD}`; `hcongr serve` has the others"
            raise RpcError(ErrorCode.METHOD_NOT_FOUND, advice)
        if request_id in self._open:
            advice = f"the id {request_id!r} belongs to a request that is not yet answered"
            raise RpcError(ErrorCode.INVALID_REQUEST, advice)
        params = _params(message.params)
        budget = Budget(params.timeout_ms)
        work = self._service.accept(params, partial(self._answer, request_id, budget))
        self._open[request_id] = budget
        self._queue.put((request_id, budget, work))

    def _cancel(self, params: msgspec.Raw) -> None:
        with suppress(msgspec.DecodeError, KeyError):
            request_id = msgspec.json.decode(params, type=_Cancellation).id
            budget = self._open[request_id]
            budget.cancel()
            self._answer(request_id, budget, _failure(Cancelled()))

    def work(self) -> None:
        while True:
            request_id, budget, work = self._queue.get()
            try:
                outcome = work(budget)
            except Exception as error:
                outcome = _failure(error)
            self._answer(request_id, budget, outcome)
            self._collector.collect(self._queue.empty)

    def _answer(self, request_id: RequestId, budget: Budget, outcome: object) -> None:
        """Only the first answer is sent. It may be an early one, or that to a cancellation."""
        with self._guard:
            if self._open.get(request_id) is not budget:
                return
            del self._open[request_id]
        self._send(request_id, outcome)

    def _send(self, request_id: RequestId | None, outcome: object) -> None:
        message: dict[str, object] = {"jsonrpc": "2.0", "id": request_id}
        if isinstance(outcome, RpcError):
            message["error"] = {"code": outcome.code, "message": outcome.message}
        else:
            message["result"] = outcome
        data = framing.frame(framing.encode(message))
        with self._guard:
            self._write(data)


def _parse(body: bytes) -> _Message:
    try:
        return msgspec.json.decode(body, type=_Message)
    except msgspec.ValidationError as error:
        raise RpcError(ErrorCode.INVALID_REQUEST, f"the message is no request: {error}") from None
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise RpcError(ErrorCode.PARSE_ERROR, f"the message is not JSON: {error}") from None


def _params(raw: msgspec.Raw) -> prove.ProveParams:
    try:
        return msgspec.json.decode(raw, type=prove.ProveParams)
    except (msgspec.DecodeError, UnicodeError) as error:
        with suppress(msgspec.DecodeError, UnicodeError):
            require_version(msgspec.json.decode(raw, type=_Versioned).version)
        raise invalid(str(error)) from None


def _failure(error: Exception) -> RpcError:
    if isinstance(error, RpcError):
        return error
    if isinstance(error, Cancelled):
        return RpcError(ErrorCode.REQUEST_CANCELLED, "the request was cancelled")
    if isinstance(error, TimedOut):
        return RpcError(ErrorCode.REQUEST_FAILED, str(error))
    code = ErrorCode.REQUEST_FAILED if isinstance(error, MemoryError) else ErrorCode.INTERNAL_ERROR
    return RpcError(code, faults.describe(error))


def _write(data: bytes) -> None:
    try:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    except OSError:
        os._exit(0)  # the host has gone


def serve() -> None:
    """Return when the input ends, even in the middle of a proof. Raises `BrokenStream`."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    connection, deframer = Connection(_write), framing.Deframer()
    threading.Thread(target=connection.work, daemon=True).start()
    while data := os.read(sys.stdin.fileno(), _CHUNK_BYTES):
        for body in deframer.feed(data):
            connection.receive(body)
