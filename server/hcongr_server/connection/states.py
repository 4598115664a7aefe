"""The states that one client holds, by name."""

import itertools
import threading
from typing import NamedTuple

import hcongr
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_server.process.memory import Effort

# Shared by all connections, so that another's name is unknown here rather than a different state.
_numbers = itertools.count(1)


class Held(NamedTuple):
    """A state that a client holds, and the time that it took to build."""

    state: hcongr.State
    effort: Effort


class States:
    """One client's table of states."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._held: dict[str, Held] = {}
        self._adding = threading.Lock()

    def __len__(self) -> int:
        return len(self._held)

    def __getitem__(self, name: str) -> Held:
        if (held := self._held.get(name)) is None:
            message = f"unknown state `{name[:100]}`: it was released, or not made here"
            raise RpcError(ErrorCode.REQUEST_FAILED, message)
        return held

    def require_room(self) -> None:
        if len(self._held) >= self._limit:
            message = f"past the limit of {self._limit:,} live states; use `hcongr/release`"
            raise RpcError(ErrorCode.REQUEST_FAILED, message)

    def add(self, state: hcongr.State, effort: Effort) -> str:
        with self._adding:
            self.require_room()
            name = f"s{next(_numbers)}"
            self._held[name] = Held(state, effort)
        return name

    def release(self, names: list[str]) -> None:
        """Drop the named states: all of them, or none if one is unknown."""
        for name in {name: self[name] for name in names}:
            del self._held[name]

    def clear(self) -> None:
        self._held.clear()
