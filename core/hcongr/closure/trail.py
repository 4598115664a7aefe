"""The undo trail. Every change to a closure, or to a theory, is recorded here as it is made."""

from typing import Final, TypeVar

from hcongr.kernel.meter import meter

K = TypeVar("K")
V = TypeVar("V")

_UNDONE_PER_TICK: Final = 16


class Undoable:
    """A change that knows how to undo itself."""

    def undo(self) -> None:
        raise NotImplementedError


class Trail:
    """A stack of changes to undo.

    A list or a dict on it stands for its last item, so most changes allocate nothing.
    """

    def __init__(self) -> None:
        self._changes: list[object] = []

    def mark(self) -> int:
        return len(self._changes)

    def since(self, mark: int) -> list[object]:
        return self._changes[mark:]

    def record(self, change: Undoable) -> None:
        self._changes.append(change)

    def append(self, items: list[V], item: V) -> None:
        items.append(item)
        self._changes.append(items)

    def insert(self, table: dict[K, V], key: K, value: V) -> None:
        """Add an entry, whose key must be new."""
        table[key] = value
        self._changes.append(table)

    def unwind_to(self, mark: int) -> None:
        """As `undo_to`, but it can be stopped on the way."""
        while len(self._changes) > mark:
            meter.tick()
            self.undo_to(max(mark, len(self._changes) - _UNDONE_PER_TICK))

    def undo_to(self, mark: int) -> None:
        changes = self._changes
        while len(changes) > mark:
            change = changes.pop()
            if isinstance(change, list):
                change.pop()
            elif isinstance(change, dict):
                change.popitem()
            else:
                assert isinstance(change, Undoable)
                change.undo()
