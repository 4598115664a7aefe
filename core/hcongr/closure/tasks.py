"""The closure's queue of deferred work.

What makes new terms, such as unfolding, waits until no merge is pending.
"""

from typing import Final

from hcongr.closure.trail import Trail, Undoable
from hcongr.kernel.meter import meter

_TERMS_PER_ALLOWANCE: Final = 500


class Task:
    """A piece of deferred work."""

    def run(self) -> str | None:
        """Do the work. The answer is None, or a description of the limit that stopped it."""
        raise NotImplementedError


class TaskQueue:
    """The tasks to run, in order, and the fuel that they share."""

    def __init__(self, trail: Trail) -> None:
        self.fuel = 0  # how many more unfoldings the tasks may make
        self.blocked: dict[Task, str] = {}  # with the limit that stopped each
        self._trail = trail
        self._waiting: list[Task] = []
        self._next = 0

    def add(self, task: Task) -> None:
        self._waiting.append(task)

    def refuel(self, allowance: int, new_terms: int) -> None:
        """A large input gets the allowance several times over."""
        self.fuel = allowance * (1 + new_terms // _TERMS_PER_ALLOWANCE)

    def is_empty(self) -> bool:
        return self._next == len(self._waiting)

    def run_next(self) -> None:
        meter.tick()
        task = self._waiting[self._next]
        self._next += 1
        limit = task.run()
        if limit is not None and task not in self.blocked:
            self._trail.insert(self.blocked, task, limit)

    def retry_blocked(self) -> None:
        """Queue the tasks that a limit stopped. The next saturation has new fuel for them."""
        self._waiting += self.blocked
        self._trail.record(_Unblocking(self))
        self.blocked = {}

    def clear(self) -> None:
        self._waiting.clear()
        self._next = 0


class _Unblocking(Undoable):
    def __init__(self, queue: TaskQueue) -> None:
        self.queue = queue
        self.before = queue.blocked

    def undo(self) -> None:
        self.queue.blocked = self.before
