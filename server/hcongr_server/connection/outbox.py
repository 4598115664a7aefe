"""Messages on their way to one client, in the order in which they were handed in."""

import threading
from collections import deque
from collections.abc import Callable

from hcongr_server.connection.workers import Workers
from hcongr_server.process import limits


class Outbox:
    """A queue of outgoing messages, since a client may write for long before it reads.

    If the connection's loop waited for it meanwhile, each would wait for the other for ever. So
    the loop only posts its messages, and another thread writes them.
    """

    def __init__(self, write: Callable[[bytes], None], on_lost: Callable[[], None]) -> None:
        self.is_lost = False  # a write failed, so the client is gone
        self._write = write
        self._on_lost = on_lost
        self._unsent: deque[bytes] = deque()
        self._unsent_bytes = 0
        self._counting = threading.Lock()
        self._writing = threading.Lock()
        self._courier = Workers(1)

    def send(self, data: bytes) -> None:
        """Write on this thread, which is quickest, and wait for the client if need be."""
        self._add(data)
        self.flush()

    def post(self, data: bytes) -> None:
        """Queue a message. This waits only if the client is too far behind."""
        self._add(data)
        if self._unsent_bytes > limits.MAX_UNSENT_BYTES:
            self.flush()
        elif not self._courier.has_backlog:
            try:
                self._courier.submit(self.flush)
            except MemoryError:
                self.flush()

    def flush(self) -> None:
        with self._writing:
            while self._unsent:
                with self._counting:
                    data = self._unsent.popleft()
                    self._unsent_bytes -= len(data)
                if self.is_lost:
                    continue
                try:
                    self._write(data)
                except OSError:
                    self.lose()

    def lose(self) -> None:
        self.is_lost = True
        self._on_lost()

    def _add(self, data: bytes) -> None:
        if not self.is_lost:
            with self._counting:
                self._unsent.append(data)
                self._unsent_bytes += len(data)
