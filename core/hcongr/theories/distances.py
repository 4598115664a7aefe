"""Offsets add up: terms at one distance from a third are equal, and none is apart from itself.

Offsets and their bases are points. Those at known distances from each other lie on one line, so
this is a second union-find, with heights. Successors decide the same for small offsets, so it
rests until there is a large one.
"""

from itertools import pairwise

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair, Reason
from hcongr.closure.signatures import Signature
from hcongr.closure.tasks import Task
from hcongr.closure.theory import Theory
from hcongr.closure.trail import Undoable
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.proof import sums
from hcongr.proof.equations import Equation, joined
from hcongr.theories import acyclicity, offsets
from hcongr.theories.offsets import MAX_SPELLED, offset_of


class _Line:
    def __init__(self) -> None:
        self.points: list[_Point] = []
        self.at: dict[int, _Point] = {}  # one point for each height


class _Point(Signature):
    """Its key is its class, so it meets the points that are equal to it."""

    def __init__(self, theory: "Distances", node: Node) -> None:
        super().__init__(theory.closure, node, theory, [node])
        self.theory = theory
        self.line = _Line()
        self.height = 0
        self.neighbours: list[_Point] = []  # in a tree that spans the line

    def collide(self, other: Signature) -> None:
        assert isinstance(other, _Point)
        self.theory.join(self, other, 0)


class _Move(Undoable):
    """Puts the points of a line on another."""

    def __init__(self, source: _Line, target: _Line, shift: int) -> None:
        self.source = source
        self.shift = shift
        self._place(target, shift)

    def undo(self) -> None:
        self._place(self.source, -self.shift)

    def _place(self, line: _Line, shift: int) -> None:
        for point in self.source.points:
            point.line = line
            point.height += shift


def _route(start: _Point, end: _Point) -> list[_Point]:
    """The way through the tree, which later joins do not change."""
    towards_end, reached = {end: end}, [end]
    for point in reached:  # it grows meanwhile
        if start in towards_end:
            break
        for neighbour in point.neighbours:
            meter.tick()
            if neighbour not in towards_end:
                towards_end[neighbour] = point
                reached.append(neighbour)
    route = [start]
    while route[-1] is not end:
        route.append(towards_end[route[-1]])
    return route


class _Walk(Reason):
    """From `start` to `end`. With a `rise`, then back to `start`, but at another height.

    A step on the level is an equality. Any other is between an offset and its base.
    """

    def __init__(self, start: _Point, end: _Point, rise: int | None) -> None:
        super().__init__("offset" if rise is None else "acyclicity")
        self.words = offsets.WORDS if rise is None else acyclicity.WORDS
        self._start = start
        self._end = end
        self._rise = rise
        self._stops: list[tuple[Node, int]] = []

    def premises(self, lhs: Node, rhs: Node) -> list[Pair]:
        stops = self._stops
        if not stops:
            stops = [(point.owner, point.height) for point in _route(self._start, self._end)]
            if self._rise is not None:
                stops.append((self._start.owner, self._end.height + self._rise))
            self._stops = stops
        return [(a, b) for (a, i), (b, j) in pairwise(stops) if i == j]

    def prove(self, lhs: Term, rhs: Term, premises: list[Equation]) -> Equation:
        """Each stop is raised to the height of the highest, where all are equal."""
        top, equalities = max(height for _, height in self._stops), iter(premises)
        stops = [(node.term, top - height) for node, height in self._stops]
        steps: list[Equation] = []
        for (a, i), (b, j) in pairwise(stops):
            meter.tick()
            if i == j:
                steps.append(sums.raised(next(equalities), i))
            else:
                steps.append(sums.gathered(a, i) if i < j else sums.gathered(b, j).symm())
        first, last = stops[0][1], stops[-1][1]
        same = sums.cancelled(joined(steps), min(first, last))
        return same if first == last else sums.not_its_base(same if first > last else same.symm())


class _Meeting(Task):
    """Two points at one height. It waits, as congruence would explain their equality better."""

    def __init__(self, a: _Point, b: _Point) -> None:
        self.a = a
        self.b = b

    def run(self) -> str | None:
        self.a.closure.merge(self.a.owner, self.b.owner, _Walk(self.a, self.b, None))
        return None


class Distances(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self._points: dict[Node, _Point] = {}
        self._small: list[tuple[Node, Node, int]] = []  # the offsets before any large one

    def on_term(self, node: Node) -> None:
        offset = offset_of(node)
        if offset is None:
            return
        base, amount = offset
        if not self._points and amount <= MAX_SPELLED:
            self.closure.trail.append(self._small, (node, base, amount))
            return
        waiting = [] if self._points else self._small
        for upper, lower, distance in [(node, base, amount), *waiting]:
            meter.tick()
            self.join(self._point(upper), self._point(lower), distance)

    def _point(self, node: Node) -> _Point:
        point = self._points.get(node)
        if point is None:
            point = _Point(self, node)
            self.closure.trail.insert(self._points, node, point)
            self._add_to_its_line(point)
            self.closure.enter(point)
        return point

    def _add_to_its_line(self, point: _Point) -> None:
        closure, line = self.closure, point.line
        closure.trail.append(line.points, point)
        other = line.at.get(point.height)
        if other is None:
            closure.trail.insert(line.at, point.height, point)
        elif other.owner.root is not point.owner.root:
            closure.tasks.add(_Meeting(other, point))

    def join(self, upper: _Point, lower: _Point, distance: int) -> None:
        closure, trail = self.closure, self.closure.trail
        shift = lower.height + distance - upper.height
        if upper.line is lower.line:
            if shift:
                closure.merge(closure.false, closure.true, _Walk(upper, lower, distance))
            return
        trail.append(upper.neighbours, lower)
        trail.append(lower.neighbours, upper)
        source, target = upper.line, lower.line
        if len(source.points) > len(target.points):
            source, target, shift = target, source, -shift
        trail.record(_Move(source, target, shift))
        for point in source.points:
            meter.tick()
            self._add_to_its_line(point)
