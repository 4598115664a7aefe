"""The errors that a request can be answered with."""

from enum import IntEnum
from typing import Any


class ErrorCode(IntEnum):
    """The codes of JSON-RPC and LSP, and hcongr's own."""

    PARSE_ERROR = -32700
    INVALID_REQUEST = -32600
    METHOD_NOT_FOUND = -32601
    INVALID_PARAMS = -32602
    INTERNAL_ERROR = -32603
    SERVER_NOT_INITIALIZED = -32002
    REQUEST_CANCELLED = -32800
    CONTENT_MODIFIED = -32801
    REQUEST_FAILED = -32803


class RpcError(Exception):
    """An error response. The server raises it to send one, and the client when it gets one."""

    def __init__(self, code: int, message: str, data: Any = None) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.data = data
