"""Finds the hypotheses that a search needed, though its proof does not cite them.

A lemma may match a term that only some hypothesis mentions, or match only modulo an equality.
The proof shows neither, yet `ematch only […]` would not find it again without them.
"""

from hcongr.closure.nodes import Edge, Node, Pair, Reason, edge_between, path
from hcongr.context.context import Binding
from hcongr.kernel.meter import meter


def collect(target: Pair, found: dict[Binding, int]) -> None:
    """Add to `found`, with their ranks, all the sources that led to the pair being equal."""
    _Collector(found).run(target)


class _Collector:
    """Follows each pair to its edges, and each edge and term to its reason, once."""

    def __init__(self, found: dict[Binding, int]) -> None:
        self._found = found
        self._seen: set[object] = set()
        self._edges: list[Edge] = []
        self._reasons: list[Reason] = []

    def run(self, target: Pair) -> None:
        self._follow(target[0], target[1])
        while self._edges or self._reasons:
            meter.tick()
            if self._reasons:
                reason = self._reasons.pop()
                if reason.source is not None:
                    self._found[reason.source] = reason.rank
                for a, b in reason.triggers():
                    self._note_causes(a, b)
                    self._follow(a, b)
            else:
                edge = self._edges.pop()
                self._note(edge.reason)
                self._note_causes(edge.lhs, edge.rhs)
                for a, b in edge.reason.premises(edge.lhs, edge.rhs):
                    self._follow(a, b)

    def _is_new(self, item: object) -> bool:
        count = len(self._seen)
        self._seen.add(item)
        return len(self._seen) > count

    def _note(self, reason: Reason) -> None:
        if self._is_new(reason):
            self._reasons.append(reason)

    def _note_causes(self, a: Node, b: Node) -> None:
        self._note(a.cause)
        if b.cause is not a.cause:
            self._note(b.cause)

    def _follow(self, a: Node, b: Node) -> None:
        if a is b or a.root is not b.root:
            return
        edge = edge_between(a, b)
        if edge is not None:
            self._take(edge)
        elif self._is_new((a, b)):
            for edge in path(a, b):
                self._take(edge)

    def _take(self, edge: Edge) -> None:
        if self._is_new(edge):
            self._edges.append(edge)
