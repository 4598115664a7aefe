"""Time-outs and cancellation: how a caller stops the core's work."""

import time


class Interrupted(Exception):
    """The work was stopped. Every state and document answers as it did before."""


class Cancelled(Interrupted):
    pass


class TimedOut(Interrupted):
    pass


class Budget:
    """A deadline, and a switch that any thread may throw.

    >>> budget = Budget()
    >>> budget.cancel()
    >>> budget.check()
    Traceback (most recent call last):
    hcongr.budget.Cancelled: cancelled
    """

    client: object = None  # also of a subclass that does not call `__init__`

    def __init__(self, timeout_ms: float | None = None, *, client: object = None) -> None:
        """The core shares its time between clients first, and then between the calls of each."""
        self.client = client
        if timeout_ms is not None and not isinstance(timeout_ms, int | float):
            raise TypeError(f"`timeout_ms` must be a number, not {type(timeout_ms).__name__}")
        self._timeout_ms = timeout_ms
        self._deadline = None if timeout_ms is None else time.monotonic() + timeout_ms / 1000
        self._is_cancelled = False

    def __repr__(self) -> str:
        state = " (cancelled)" if self._is_cancelled else ""
        return f"Budget(timeout_ms={self._timeout_ms}){state}"

    def cancel(self) -> None:
        self._is_cancelled = True

    def check(self) -> None:
        """Raise if the work must stop. The core calls this at each of its polling points."""
        if self._is_cancelled:
            raise Cancelled("cancelled")
        if self._deadline is not None and time.monotonic() >= self._deadline:
            raise TimedOut(f"timed out after {self._timeout_ms:g} ms")
