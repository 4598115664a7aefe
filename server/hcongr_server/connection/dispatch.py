"""JSON-RPC on one connection. Every override of pygls's private methods is in this module.

pygls keeps the registry of features, computes the capabilities from it, and sends the server's
own requests and notifications. Its handling of what comes in is replaced, because it leaves many
requests unanswered, leaks an entry for each notification, and sends tracebacks to the client.
"""

import logging
import threading
from collections.abc import Callable
from enum import Enum, auto
from typing import Any

import attrs
import msgspec
from lsprotocol import types
from pygls.protocol import LanguageServerProtocol

from hcongr_protocol import framing, methods
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_protocol.messages import Params
from hcongr_server.connection import validation
from hcongr_server.connection.batches import Batch
from hcongr_server.connection.calls import Calls, Reply, RequestId, Work, as_rpc_error
from hcongr_server.connection.lsp_params import lsp_params
from hcongr_server.connection.outbox import Outbox
from hcongr_server.process import limits

log = logging.getLogger(__name__)


class Phase(Enum):
    """Where a connection is in LSP's life cycle."""

    NEW = auto()
    INITIALIZED = auto()
    SHUT_DOWN = auto()


class Dispatcher(LanguageServerProtocol):
    """Routes a connection's messages. `receive` runs on its loop; any thread may send."""

    outbox: Outbox

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.phase = Phase.NEW
        self.calls = Calls(self.respond)
        self.structs: dict[str, type[msgspec.Struct]] = {}  # methods that msgspec validates
        self._loop_thread = threading.get_ident()

    # What comes in

    def receive(self, body: bytes | framing.Refused) -> None:
        if isinstance(body, framing.Refused):
            self.respond(validation.leading_id(body.start), body.error)
        elif validation.nests_too_deep(body):
            problem = f"the message is past the JSON nesting limit of {limits.MAX_JSON_DEPTH}"
            self.respond(validation.leading_id(body), _invalid(problem))
        else:
            try:
                message = validation.parse(body)
            except RpcError as error:
                self.respond(None, error)
            except MemoryError as error:
                self.respond(validation.leading_id(body), as_rpc_error(error))
            else:
                self._route_all(message)

    def _route_all(self, message: Any) -> None:
        if not isinstance(message, list):
            self._route(message, self.respond)
        elif not message:
            self.respond(None, _invalid("a batch must hold a message"))
        elif len(message) > limits.MAX_OPEN_REQUESTS:
            problem = f"a batch is past the limit of {limits.MAX_OPEN_REQUESTS:,} messages"
            self.respond(None, _invalid(problem))
        else:
            batch = Batch(self._encoded, self._send_body)
            for item in message:
                if self._route(item, batch.reply):
                    batch.expect_reply()
            batch.close()

    def _route(self, message: Any, reply: Reply) -> bool:
        """Handle one message. The answer is whether `reply` has been or will be called."""
        if not isinstance(message, dict):
            reply(None, _invalid("a message must be an object"))
            return True
        request_id = message.get("id") if type(message.get("id")) in (int, str) else None
        method, params = message.get("method"), message.get("params")
        if method is None and "id" in message and ("result" in message or "error" in message):
            self._on_response(request_id, message)
            return False
        if message.get("jsonrpc") != "2.0":
            reply(request_id, _invalid('`jsonrpc` must be "2.0"'))
        elif not isinstance(method, str):
            reply(request_id, _invalid("`method` must be a string"))
        elif "id" not in message:
            self._on_notification(method, params)
            return False
        elif request_id is None:
            reply(None, _invalid("`id` must be an integer or a string"))
        else:
            self._on_request(request_id, method, params, reply)
        return True

    def _on_request(self, request_id: RequestId, method: str, params: Any, reply: Reply) -> None:
        try:
            self.calls.admit(request_id)
            handler = self._request_handler(method)
            typed = self._typed(method, params)
            outcome = handler(typed)
            if isinstance(outcome, Work):
                if not isinstance(typed, Params):
                    typed = validation.struct_params(params or {}, Params)
                self.calls.start(request_id, outcome, typed.timeout_ms, reply)
                return
        except Exception as error:
            outcome = as_rpc_error(error)
        reply(request_id, outcome)

    def _request_handler(self, method: str) -> Callable[[Any], object]:
        if self.phase is Phase.SHUT_DOWN:
            raise _invalid("the server is shut down, and waits for `exit`")
        if self.phase is Phase.NEW and _needs_initialize(method):
            raise RpcError(ErrorCode.SERVER_NOT_INITIALIZED, f"`{method}` needs `initialize` first")
        handler: Callable[[Any], object] | None = self.fm.features.get(method)
        if handler is None or _is_notification(method):
            raise RpcError(ErrorCode.METHOD_NOT_FOUND, f"unknown request `{method[:100]}`")
        return handler

    def _on_notification(self, method: str, params: Any) -> None:
        handler = self.fm.features.get(method)
        if handler is None:
            return
        if not _is_notification(method):
            if method != methods.RELEASE.name:  # the one request that is of use unanswered
                self.complain(f"`{method}` was ignored: it is a request, and needs an `id`")
                return
            log.warning("`%s` has no `id`, so it is carried out without an answer", method)
        if self.phase is not Phase.INITIALIZED and _needs_initialize(method):
            log.warning("dropped `%s`: it must come between `initialize` and `shutdown`", method)
            return
        try:
            handler(self._typed(method, params))
        except Exception as error:
            self.complain(f"`{method}` was ignored: {as_rpc_error(error).message}")

    def _typed(self, method: str, params: Any) -> Any:
        if struct := self.structs.get(method):
            return validation.struct_params({} if params is None else params, struct)
        return lsp_params(method, params)

    def _on_response(self, request_id: RequestId | None, message: dict[str, Any]) -> None:
        if request_id is None or (future := self._request_futures.get(request_id)) is None:
            return
        self.forget(request_id)
        if message.get("error") is None:
            future.set_result(message.get("result"))
        else:
            future.cancel()

    def forget(self, request_id: RequestId) -> None:
        """Stop waiting for the client to answer a request of the server's."""
        self._request_futures.pop(request_id, None)
        self._result_types.pop(request_id, None)

    # What goes out

    def respond(self, request_id: RequestId | None, outcome: object) -> None:
        self._send_body(self._encoded(request_id, outcome))

    def _encoded(self, request_id: RequestId | None, outcome: object) -> bytes:
        try:
            return framing.encode(self._response(request_id, outcome))
        except Exception as error:
            return framing.encode(self._response(request_id, as_rpc_error(error)))

    def _send_body(self, body: bytes) -> None:
        data = framing.frame(body)
        if threading.get_ident() == self._loop_thread:
            self.outbox.post(data)
        else:
            self.outbox.send(data)

    def _response(self, request_id: RequestId | None, outcome: object) -> dict[str, object]:
        if not isinstance(outcome, RpcError):
            return {"jsonrpc": "2.0", "id": request_id, "result": self._plain(outcome)}
        error = {"code": outcome.code, "message": outcome.message}
        if outcome.data is not None:
            error["data"] = outcome.data
        return {"jsonrpc": "2.0", "id": request_id, "error": error}

    def notify(self, method: str, params: Any = None) -> None:
        self._send_data({"jsonrpc": "2.0", "method": method, "params": params})

    def complain(self, message: str) -> None:
        """Report a fault that no response can carry."""
        log.error("%s", message)
        if self.phase is Phase.INITIALIZED:
            params = types.LogMessageParams(types.MessageType.Error, message)
            self.notify(types.WINDOW_LOG_MESSAGE, params)

    def _plain(self, value: object) -> object:
        """A value as plain JSON data. msgspec would give lsprotocol's fields Python's names."""
        if isinstance(value, msgspec.Struct):
            return value
        if isinstance(value, list | tuple):
            return [self._plain(item) for item in value]
        if isinstance(value, dict):
            return {key: self._plain(item) for key, item in value.items()}
        return self._converter.unstructure(value) if attrs.has(type(value)) else value

    # pygls's own

    def _send_data(self, data: Any) -> None:
        self.outbox.post(framing.frame(framing.encode(self._plain(data))))

    def _register_builtin_features(self) -> None:
        """Register none: pygls's own copy each text, read files and end the process."""

    # pygls caches these two by `self`, which keeps closed connections alive.

    def get_message_type(self, method: str) -> Any:  # type: ignore[override]
        return types.METHOD_TO_TYPES[method][0]

    def get_result_type(self, method: str) -> Any:  # type: ignore[override]
        return types.METHOD_TO_TYPES[method][1]


def _invalid(message: str) -> RpcError:
    return RpcError(ErrorCode.INVALID_REQUEST, message)


def _is_notification(method: str) -> bool:
    return method in types.METHOD_TO_TYPES and types.METHOD_TO_TYPES[method][1] is None


def _needs_initialize(method: str) -> bool:
    return method in types.METHOD_TO_TYPES and method not in (
        types.INITIALIZE,
        types.SHUTDOWN,
        types.EXIT,
        types.CANCEL_REQUEST,
    )
