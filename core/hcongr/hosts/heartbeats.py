"""A limit on all the work of one request. Unlike a time-out, it does not depend on the machine."""

from hcongr.budget import Budget, Interrupted


class OutOfHeartbeats(Interrupted):
    pass


class Heartbeats(Budget):
    """Stops when `outer` does, or once the core has polled it `limit` times."""

    def __init__(self, limit: int, outer: Budget | None) -> None:
        super().__init__(client=None if outer is None else outer.client)
        self._limit = self._left = limit
        self._outer = outer

    def check(self) -> None:
        if self._outer is not None:
            self._outer.check()
        self._left -= 1
        if self._left < 0:
            advice = f"raise it with `set_option heartbeats {2 * self._limit}`"
            raise OutOfHeartbeats(
                f"`grind` stopped at the limit `heartbeats` = {self._limit}; {advice}"
            )
