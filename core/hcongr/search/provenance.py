"""Finds the hypotheses that a search needed, though its proof does not cite them.

A lemma may match a term that only some hypothesis mentions, or match only modulo an equality.
The proof shows neither, yet `ematch only […]` would not find it again without them.
"""

from hcongr.closure.nodes import Node, Pair, Reason, path
from hcongr.context.context import Binding
from hcongr.kernel.meter import meter


def collect(target: Pair, found: dict[Binding, int]) -> None:
    """Add to `found`, with their ranks, all the sources that led to the pair being equal."""
    seen: set[object] = set()
    pairs = [target]
    nodes: list[Node] = []

    def note(reason: Reason) -> None:
        if reason not in seen:
            seen.add(reason)
            if reason.source is not None:
                found[reason.source] = reason.rank
            for pair in reason.triggers():
                nodes.extend(pair)
                pairs.append(pair)

    while pairs or nodes:
        meter.tick()
        if nodes:
            note(nodes.pop().cause)
            continue
        pair = pairs.pop()
        if pair not in seen and pair[0].root is pair[1].root:
            seen.add(pair)
            for edge in path(pair[0], pair[1]):
                note(edge.reason)
                nodes += [edge.lhs, edge.rhs]
                pairs += edge.reason.premises(edge.lhs, edge.rhs)
