"""JSON-RPC batches: a list of messages, whose responses go back as one list."""

import threading
from collections.abc import Callable

from hcongr_server.connection.calls import RequestId


class Batch:
    """Gathers responses from any thread, and sends them once the last has come."""

    def __init__(
        self, encode: Callable[[RequestId | None, object], bytes], send: Callable[[bytes], None]
    ) -> None:
        self._encode = encode
        self._send = send
        self._lock = threading.Lock()
        self._responses: list[bytes] = []
        self._expected = 0
        self._is_closed = False

    def expect_reply(self) -> None:
        self._expected += 1

    def reply(self, request_id: RequestId | None, outcome: object) -> None:
        response = self._encode(request_id, outcome)
        with self._lock:
            self._responses.append(response)
            is_last = self._is_closed and len(self._responses) == self._expected
        if is_last:
            self._send_all()

    def close(self) -> None:
        """Called when every message has been handed on. Notifications alone get no response."""
        with self._lock:
            self._is_closed = True
            is_done = 0 < len(self._responses) == self._expected
        if is_done:
            self._send_all()

    def _send_all(self) -> None:
        self._send(b"[" + b",".join(self._responses) + b"]")
