"""Reads proofs off the proof forest: the paper's `mkpr` and `mktrans`.

The result is a DAG of chains and hops, which outlives the closure's state.
"""

from collections.abc import Callable

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Edge, Node, Pair, Reason, path
from hcongr.closure.reasons import Congruence
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.proof.equations import IRRELEVANT, Equation, joined, reflexive


class Hop:
    """One step of a proof: an edge of the forest, with a chain for each premise of its reason."""

    def __init__(self, lhs: Term, rhs: Term, reason: Reason) -> None:
        self.lhs = lhs
        self.rhs = rhs
        self.reason = reason
        self.premises: list[Chain] = []
        self.proved: Equation | None = None


class Chain:
    """A proof of `lhs ≍ rhs` by transitivity: hops, each taken forwards or backwards.

    Without hops, the sides are one term, or they are proofs and need no reason.
    """

    def __init__(self, lhs: Term, rhs: Term) -> None:
        self.lhs = lhs
        self.rhs = rhs
        self.hops: list[Hop] = []
        self.time = 0  # of its newest edge
        self.mirror: Chain | None = None  # the same hops the other way, whose proof it shares
        self._all_hops: list[Hop] | None = None
        self._proved: Equation | None = None

    def steps(self) -> list[tuple[Hop, bool]]:
        """Each hop, and whether it is taken forwards."""
        found: list[tuple[Hop, bool]] = []
        at = self.lhs
        for hop in self.hops:
            found.append((hop, hop.lhs is at))
            at = hop.rhs if hop.lhs is at else hop.lhs
        return found

    def all_hops(self) -> list[Hop]:
        """Every hop that it rests on, once, and after those of its premises."""
        if self._all_hops is None:
            self._all_hops = self._sorted_hops()
        return self._all_hops

    def _sorted_hops(self) -> list[Hop]:
        found: list[Hop] = []
        seen: set[Hop | Chain] = set()
        todo: list[Hop | Chain | None] = [self]  # None: `waiting[-1]` is ready
        waiting: list[Hop] = []
        while todo:
            meter.tick()
            item = todo.pop()
            if item is None:
                found.append(waiting.pop())
            elif item not in seen:
                seen.add(item)
                if isinstance(item, Chain):
                    todo += item.hops[::-1]
                else:
                    waiting.append(item)
                    todo.append(None)
                    todo += [premise for premise in reversed(item.premises) if premise.hops]
        return found

    def equation(self) -> Equation:
        """The proof term, built once for each hop and chain."""
        for hop in self.all_hops():
            meter.tick()
            if hop.proved is None:
                premises = [premise._joined() for premise in hop.premises]
                hop.proved = hop.reason.prove(hop.lhs, hop.rhs, premises)
        return self._joined()

    def _joined(self) -> Equation:
        """The paper's `mktrans`. Each hop is proved already."""
        if self._proved is None and self.mirror is not None:
            self._proved = self.mirror._joined().symm()
        elif self._proved is None:
            steps: list[Equation] = []
            at = self.lhs
            for hop in self.hops:
                meter.tick()
                assert hop.proved is not None
                steps.append(hop.proved if hop.lhs is at else hop.proved.symm())
                at = hop.rhs if hop.lhs is at else hop.lhs
            if steps:
                self._proved = joined(steps)
            elif self.lhs is self.rhs:
                self._proved = reflexive(self.lhs)
            else:
                self._proved = Equation(self.lhs, self.rhs, IRRELEVANT, self.lhs)
        return self._proved


# Gives edges from one node to another, all older than a time.
Route = Callable[[Node, Node, int], list[Edge]]


def through_forest(a: Node, b: Node, before: int) -> list[Edge]:
    """The plain route. The forest's path is as old as the equality itself."""
    return path(a, b)


class Extractor:
    """Reads chains off a closure that does not change meanwhile."""

    def __init__(self, closure: Closure, route: Route = through_forest) -> None:
        self.closure = closure
        self.route = route
        self._chains: dict[Pair, Chain] = {}
        self._hops: dict[Edge, Hop] = {}
        self._todo: list[tuple[Hop, Node, Node, int]] = []

    def chain(self, a: Node, b: Node) -> Chain:
        """The paper's `mkpr`: why two nodes of one class are equal."""
        chain = self._chain(a, b, self.closure.clock + 1)
        while self._todo:
            meter.tick()
            hop, lhs, rhs, time = self._todo.pop()
            for x, y in hop.reason.premises(lhs, rhs):
                if x is y or (x.type.holds_proofs and self.closure.opaque_proofs):
                    hop.premises.append(Chain(x.term, y.term))
                else:
                    hop.premises.append(self._chain(x, y, time))
        return chain

    def _chain(self, a: Node, b: Node, before: int) -> Chain:
        chain = self._chains.get((a, b))
        if chain is None or chain.time >= before:
            chain = self._chains[a, b] = Chain(a.term, b.term)
            # A chain of propositions is proved from its `True` or `False` end, so it has no mirror.
            mirror = None if a.type.holds_propositions else self._chains.get((b, a))
            if mirror is not None and mirror is not chain and mirror.time < before:
                chain.hops, chain.time = mirror.hops[::-1], mirror.time
                chain.mirror = mirror
                return chain
            for edge in self.route(a, b, before):
                meter.tick()
                chain.hops.append(self._hops.get(edge) or self._hop(edge, a))
                chain.time = max(chain.time, edge.time)
                a = edge.other(a)
        return chain

    def _hop(self, edge: Edge, start: Node) -> Hop:
        """A congruence reads both ways, so it is proved in the direction that is first needed."""
        lhs = start if isinstance(edge.reason, Congruence) else edge.lhs
        rhs = edge.other(lhs)
        hop = self._hops[edge] = Hop(lhs.term, rhs.term, edge.reason)
        self._todo.append((hop, lhs, rhs, edge.time))
        return hop
