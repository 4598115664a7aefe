"""The language server of one connection: its documents, states and request handlers."""

from collections.abc import Callable
from typing import Any, TypeVar

import msgspec
from lsprotocol import types
from pygls.lsp.server import LanguageServer

import hcongr
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_server.connection.calls import Work
from hcongr_server.connection.dispatch import Dispatcher, Phase
from hcongr_server.connection.lsp_params import CONVERTER
from hcongr_server.connection.outbox import Outbox
from hcongr_server.connection.states import States
from hcongr_server.documents.background import AfterCheck, Checker
from hcongr_server.documents.snapshot import Snapshot
from hcongr_server.process import limits

S = TypeVar("S", bound=msgspec.Struct)


class Server(LanguageServer):
    """The server of one connection, with its documents and states."""

    protocol: Dispatcher

    def __init__(self, write: Callable[[bytes], None], max_states: int = limits.MAX_STATES) -> None:
        super().__init__(
            "hcongr",
            hcongr.__version__,
            protocol_cls=Dispatcher,
            converter_factory=lambda: CONVERTER,
        )
        self.protocol.outbox = Outbox(write, on_lost=self.protocol.calls.cancel_all)
        self.protocol.client_capabilities = types.ClientCapabilities()
        self.encoding = "utf-16"
        self.initialization_options: dict[str, Any] = {}
        self.states = States(max_states)
        self.snapshots: dict[str, Snapshot] = {}  # the latest version of each open document
        self.checker = Checker(self.protocol)
        self.owns_process = False  # there are no other clients, so the process ends with this one
        self.exited = False

    def on(
        self, method: str, handler: Callable[["Server", Any], object], options: Any = None
    ) -> None:
        """Handle a standard method on the loop. To run the core, the handler returns a `Work`."""
        self.feature(method, options)(lambda params: handler(self, params))

    def on_struct(
        self, method: str, struct: type[S], handler: Callable[["Server", S], object]
    ) -> None:
        """Like `on`, with params that msgspec validates."""
        self.protocol.structs[method] = struct
        self.on(method, handler)

    def on_document(
        self,
        method: str,
        handler: Callable[[Snapshot, Any, hcongr.Budget], object],
        options: Any = None,
    ) -> None:
        """Handle a standard request about `params.text_document` on a worker thread."""

        def hand_over(server: Server, params: Any) -> Work:
            snapshot = server.snapshot(params.text_document.uri)
            return Work(lambda budget: handler(snapshot, params, budget), about=snapshot)

        self.on(method, hand_over, options)

    def after_check(self, hook: AfterCheck) -> None:
        """Add diagnostics to those of each finished check."""
        self.checker.after_check.append(hook)

    def snapshot(self, uri: str) -> Snapshot:
        """The newest version of an open document. A URI is a name, and is never read from."""
        if (snapshot := self.snapshots.get(uri)) is None:
            first = "`initialize` and " if self.protocol.phase is Phase.NEW else ""
            message = f"unknown document `{uri[:200]}`: send {first}`textDocument/didOpen` first"
            raise RpcError(ErrorCode.REQUEST_FAILED, message)
        return snapshot

    def let_go(self) -> None:
        """Answer what is still open, stop all work, and drop everything that the client held."""
        self.protocol.calls.finish()
        for snapshot in self.snapshots.values():
            snapshot.budget.cancel()
        self.snapshots.clear()
        self.states.clear()
