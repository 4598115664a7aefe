"""The lock that lets one thread at a time into the core."""

import threading
from collections import deque
from typing import Final

from hcongr.budget import Budget

WAIT_SECONDS: Final = 0.01  # between two looks at the budget of a thread that waits


class Turns:
    """A fair lock. It goes round the clients, and round the threads of each in their order."""

    def __init__(self) -> None:
        self._guard = threading.Lock()
        self._is_held = False
        self.waiting: dict[object, deque[threading.Lock]] = {}  # by client, the next one first

    def take(self, client: object, budget: Budget | None) -> None:
        with self._guard:
            if not self._is_held:
                self._is_held = True
                return
            ticket = threading.Lock()
            ticket.acquire()
            self.waiting.setdefault(client, deque()).append(ticket)
        try:
            while not ticket.acquire(timeout=WAIT_SECONDS if budget else -1):
                if budget is not None:
                    budget.check()
        except BaseException:
            if not self._withdraw(client, ticket):
                self.give(client)
            raise

    def _withdraw(self, client: object, ticket: threading.Lock) -> bool:
        """Leave the queue. The answer is False if the ticket's turn has come meanwhile."""
        with self._guard:
            if ticket not in self.waiting.get(client, ()):
                return False
            self.waiting[client].remove(ticket)
            if not self.waiting[client]:
                del self.waiting[client]
            return True

    def give(self, client: object) -> None:
        """End a turn of `client`, who goes to the back of the line."""
        with self._guard:
            if not self.waiting:
                self._is_held = False
                return
            if client in self.waiting:
                self.waiting[client] = self.waiting.pop(client)
            following, tickets = next(iter(self.waiting.items()))
            tickets.popleft().release()
            if not tickets:
                del self.waiting[following]

    def has_rival(self, client: object) -> bool:
        """Whether another client waits."""
        return len(self.waiting) > (client in self.waiting)
