"""An asyncio client for `hcongr serve`.

    async with Client.spawn() as client:
        base = await client.call(DECLARE, DeclareParams("variable (a b : Nat)"))
        equal = await client.call(ASSERT, AssertParams("a = b", state=base.state))
        answer = await client.call(QUERY, QueryParams("b", "a", state=equal.state))

Calls may overlap. Cancelling the task that awaits one cancels it in the server too.
"""

import asyncio
import itertools
import sys
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from typing import Any, Self

import msgspec

from hcongr_protocol import framing, lsp, methods
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_protocol.methods import Method, P, R

SERVE = (sys.executable, "-m", "hcongr_server", "serve")
_EXIT_SECONDS = 5
_MAKE_STATES = (methods.DECLARE.name, methods.ASSERT.name)

Listener = Callable[[str, Any], None]


class Client:
    """One connection. `on_notification(method, params)` hears diagnostics and the like."""

    def __init__(
        self,
        reader: asyncio.StreamReader,
        writer: asyncio.StreamWriter,
        on_notification: Listener | None = None,
    ) -> None:
        self.process: asyncio.subprocess.Process | None = None  # the server, if it was spawned
        self._writer = writer
        self._on_notification = on_notification
        self._ids = itertools.count(1)
        self._awaited: dict[int, tuple[str, asyncio.Future[Any]]] = {}
        self._reading = asyncio.create_task(self._read(reader))

    @classmethod
    @asynccontextmanager
    async def spawn(
        cls, command: Sequence[str] = SERVE, on_notification: Listener | None = None
    ) -> AsyncIterator[Self]:
        """Start a server of one's own, which ends with the block."""
        pipe = asyncio.subprocess.PIPE
        process = await asyncio.create_subprocess_exec(*command, stdin=pipe, stdout=pipe)
        assert process.stdout and process.stdin
        client = cls(process.stdout, process.stdin, on_notification)
        client.process = process
        try:
            yield client
        finally:
            await client.close()
            try:
                await asyncio.wait_for(process.wait(), _EXIT_SECONDS)
            except TimeoutError:
                process.kill()
                await process.wait()

    @classmethod
    @asynccontextmanager
    async def connect(
        cls, port: int, on_notification: Listener | None = None
    ) -> AsyncIterator[Self]:
        """Connect to `hcongr serve --tcp PORT` on this machine."""
        client = cls(*await asyncio.open_connection("127.0.0.1", port), on_notification)
        try:
            yield client
        finally:
            await client.close()

    async def call(self, method: Method[P, R], params: P) -> R:
        """Send a request and await its result. Raises `RpcError`, or `ConnectionError`."""
        return msgspec.convert(await self.request(method.name, params), method.result)

    async def request(self, method: str, params: object = None) -> Any:
        """Any request, such as a standard one of LSP. The result is plain JSON data."""
        request_id = next(self._ids)
        self._send(method, params, id=request_id)
        response = asyncio.get_running_loop().create_future()
        self._awaited[request_id] = method, response
        try:
            with suppress(ConnectionError):  # the reading task reports it, through `response`
                await self._writer.drain()
            return await response
        except asyncio.CancelledError:
            with suppress(ConnectionError):
                if response.cancel() or response.cancelled():
                    self.notify("$/cancelRequest", lsp.CancelParams(request_id))
                elif response.exception() is None:
                    self._discard(method, response.result())
            raise

    def notify(self, method: str, params: object = None) -> None:
        self._send(method, params)

    async def initialize(
        self, capabilities: dict[str, Any] | None = None, options: object = None
    ) -> Any:
        """Send LSP's `initialize`, which documents need and states do not."""
        params = {"processId": None, "rootUri": None, "capabilities": capabilities or {}}
        result = await self.request("initialize", {**params, "initializationOptions": options})
        self.notify("initialized", {})
        return result

    def open_document(self, uri: str, text: str, version: int = 1) -> None:
        item = lsp.TextDocumentItem(uri, version, text, "hcongr")
        self.notify("textDocument/didOpen", lsp.DidOpenParams(item))

    def change_document(self, uri: str, version: int, *changes: lsp.ContentChange) -> None:
        document = lsp.VersionedTextDocumentIdentifier(uri, version)
        self.notify("textDocument/didChange", lsp.DidChangeParams(document, list(changes)))

    def close_document(self, uri: str) -> None:
        self.notify("textDocument/didClose", lsp.DidCloseParams(lsp.TextDocumentIdentifier(uri)))

    async def close(self) -> None:
        with suppress(ConnectionError, RpcError, TimeoutError):
            await asyncio.wait_for(self.request("shutdown"), _EXIT_SECONDS)
            self.notify("exit")
        self._writer.close()
        self._reading.cancel()
        await asyncio.wait([self._reading])

    def _send(self, method: str, params: object, **members: object) -> None:
        if params is not None:
            members["params"] = params
        self._write(method=method, **members)

    def _write(self, **members: object) -> None:
        if self._reading.done() or self._writer.is_closing():
            raise ConnectionError("the connection to the server is closed")
        body = framing.encode({"jsonrpc": "2.0", **members})
        if len(body) > framing.MAX_MESSAGE_BYTES:
            raise framing.too_large(len(body))
        self._writer.write(framing.frame(body))

    async def _read(self, reader: asyncio.StreamReader) -> None:
        deframer = framing.Deframer(limit=None)
        reason = "the connection to the server is closed"
        try:
            while data := await reader.read(2**16):
                for body in deframer.feed(data):
                    if isinstance(body, framing.Refused):
                        raise body.error
                    self._receive(framing.decode(body))
        except Exception as error:
            reason = f"the connection to the server failed: {error}"
        finally:
            for _, response in self._awaited.values():
                if not response.done():
                    response.set_exception(ConnectionError(reason))
            self._awaited.clear()

    def _receive(self, message: dict[str, Any]) -> None:
        if "method" not in message:
            self._settle(message)
        elif "id" not in message:
            if self._on_notification:
                listener, loop = self._on_notification, asyncio.get_running_loop()
                loop.call_soon(listener, message["method"], message.get("params"))
        elif message["method"] == "window/workDoneProgress/create":
            self._write(id=message["id"], result=None)
        else:
            error = {"code": ErrorCode.METHOD_NOT_FOUND, "message": "unknown method"}
            self._write(id=message["id"], error=error)

    def _settle(self, message: dict[str, Any]) -> None:
        error = message.get("error")
        failure = RpcError(error["code"], error["message"], error.get("data")) if error else None
        if failure and message["id"] is None:
            raise failure  # there is no telling which request will go unanswered
        method, response = self._awaited.pop(message["id"], ("", None))
        if response is None or response.cancelled():
            if not failure:
                self._discard(method, message["result"])
        elif failure:
            response.set_exception(failure)
        else:
            response.set_result(message["result"])

    def _discard(self, method: str, result: Any) -> None:
        """Release the state that a request made although it was cancelled."""
        if method in _MAKE_STATES:
            self._send(methods.RELEASE.name, {"states": [result["state"]]}, id=next(self._ids))
