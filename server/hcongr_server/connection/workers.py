"""The threads that run the core, so that a connection's loop is always free to read.

A job gets a thread at once rather than a place in a queue: the core shares its time fairly among
threads, so that a quick request overtakes a slow one. `ThreadPoolExecutor` would do, but for its
futures, which cost as much as a query, and its threads, which never end.
"""

import logging
import threading
from collections import deque
from collections.abc import Callable
from queue import Empty, SimpleQueue

log = logging.getLogger(__name__)

Job = Callable[[], None]
_IDLE_SECONDS = 5.0


class Workers:
    """A pool of threads, which grows on demand."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._lock = threading.Lock()
        self._threads = 0
        self._idle: list[SimpleQueue[Job]] = []  # a stack, so that spare threads run out of time
        self._backlog: deque[Job] = deque()

    @property
    def busy(self) -> bool:
        return self._threads > len(self._idle)

    @property
    def has_backlog(self) -> bool:
        return bool(self._backlog)

    def submit(self, job: Job) -> None:
        """Queue work. Raises MemoryError if there is no thread, and none can be had."""
        with self._lock:
            if self._idle:
                self._idle.pop().put(job)
            elif self._threads == self._limit or not self._start(job):
                if not self._threads:
                    raise MemoryError
                self._backlog.append(job)

    def _start(self, job: Job) -> bool:
        inbox: SimpleQueue[Job] = SimpleQueue()
        inbox.put(job)
        try:
            threading.Thread(target=self._serve, args=(inbox,), daemon=True).start()
        except RuntimeError:
            return False
        self._threads += 1
        return True

    def _serve(self, inbox: SimpleQueue[Job]) -> None:
        while (job := self._next(inbox)) is not None:
            try:
                job()
            except Exception as error:
                log.error("internal error: %r", error)
            del job  # it may hold a state that the client is about to release
            with self._lock:
                if self._backlog:
                    inbox.put(self._backlog.popleft())
                else:
                    self._idle.append(inbox)

    def _next(self, inbox: SimpleQueue[Job]) -> Job | None:
        try:
            return inbox.get(timeout=_IDLE_SECONDS)
        except Empty:
            with self._lock:
                if not inbox.empty():
                    return inbox.get()
                self._idle.remove(inbox)
                self._threads -= 1
                return None
