"""The order of the splits. Those of recent conflicts come first, as by a SAT solver's VSIDS."""

import heapq
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Use
from hcongr.kernel.meter import meter
from hcongr.search.grind.splits import Split

_GROWTH: Final = 1.05  # of the bump at each conflict, so that older conflicts count for less
_RESCALED_AT: Final = 1e100


class _Place(Use):
    """A split's place in the order. It is queued when it may have become open.

    That is when a class that it watches is merged, or when taking it off the queue is undone.
    """

    def __init__(self, ordering: "Ordering", split: Split, serial: int) -> None:
        self.ordering = ordering
        self.split = split
        self.serial = serial
        self.activity = 0.0
        self.is_queued = False

    def key(self) -> tuple[float, int, int, int]:
        return -self.activity, self.split.tier, self.split.generation, self.serial

    def wake(self) -> None:
        if not self.is_queued:
            self.is_queued = True
            heapq.heappush(self.ordering.heap, self.key())

    def undo(self) -> None:
        self.wake()


class Ordering:
    """A priority queue of splits, which follows the closure's trail."""

    def __init__(self, closure: Closure) -> None:
        self.heap: list[tuple[float, int, int, int]] = []  # a bump leaves an outdated key in it
        self.listed: dict[Split, None] = {}  # the splits of this branch
        self._closure = closure
        self._places: dict[Split, _Place] = {}
        self._by_serial: list[_Place] = []
        self._bump = 1.0

    def add(self, split: Split, watched: Node | None = None) -> None:
        """List a split on this branch. It is looked at now, and whenever `watched` is merged."""
        place = self._places.get(split)
        if place is None:
            place = self._places[split] = _Place(self, split, len(self._by_serial))
            self._by_serial.append(place)
        if split not in self.listed:
            self._closure.trail.insert(self.listed, split, None)
        if watched is not None:
            self._closure.watch(watched, place)
        place.wake()

    def is_open(self, split: Split) -> bool:
        return split in self.listed and split.is_open(self._closure)

    def first(self, last_tier: int) -> Split | None:
        """The first split that is open. Of a later tier, only one that has been in a conflict."""
        heap = self.heap
        while heap and (heap[0][0] < 0 or heap[0][1] <= last_tier):
            meter.tick()
            place = self._by_serial[heap[0][3]]
            if place.is_queued and heap[0][0] == -place.activity:
                if self.is_open(place.split):
                    return place.split
                self.drop(place.split)
            heapq.heappop(heap)
        return None

    def drop(self, split: Split) -> None:
        """Take it off the queue, for as long as the branch lasts or until it is woken."""
        place = self._places[split]
        place.is_queued = False
        if split in self.listed:
            self._closure.trail.record(place)

    def bump(self, splits: list[Split]) -> None:
        """These took part in a conflict."""
        for split in splits:
            place = self._places[split]
            place.activity += self._bump
            if place.is_queued:
                heapq.heappush(self.heap, place.key())
        self._bump *= _GROWTH
        if self._bump > _RESCALED_AT:
            for place in self._by_serial:
                place.activity /= self._bump
            self._bump = 1.0
            self.heap = sorted([place.key() for place in self._by_serial if place.is_queued])
