"""Finds a short explanation of why two terms are equal, after Flatt et al.

The proof forest keeps the first reason for each merge. A route may also take the equations that
were given between terms already equal, and congruences that the closure had no need of.

An edge costs more than the pairs that it rests on, and no route costs more than the forest's
path. So costs fall strictly from a pair to its premises, and no equality explains itself.
"""

import heapq
from collections.abc import Iterator
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Extractor
from hcongr.closure.nodes import Edge, Node, Pair, path
from hcongr.closure.reasons import Congruence, Conversion
from hcongr.kernel.meter import meter

# What a step costs a reader. Any other rule costs `_RULE`.
_COSTS: Final = {"conversion": 1, "congruence": 1, "hypothesis": 4, "lemma": 5}
_RULE: Final = 2
_ENORMOUS: Final = 1 << 60  # costs are those of trees, so they stop growing here
_LOOKAHEAD: Final = 4  # to this depth, a premise is priced by its own best route

Signature = tuple[object, ...]


class _OutOfFuel(Exception):
    pass


def shortest(closure: Closure, fuel: int) -> Extractor:
    """`fuel` bounds the edges looked at. When it is gone, the forest's paths serve."""
    return Extractor(closure, _Router(closure, fuel).route)


class _Router:
    def __init__(self, closure: Closure, fuel: int) -> None:
        self._closure = closure
        self._fuel = fuel
        self._routes: dict[Pair, list[Edge]] = {}
        self._costs: dict[Pair, int] = {}  # never below the cost of the pair's route
        self._forest_costs: dict[Edge, int] = {}
        self._searching: set[Pair] = set()
        self._shortcuts: dict[Node, list[Edge]] = {}
        self._forest: dict[Node, list[Edge]] = {}
        self._alike: dict[Signature, list[Node]] = {}
        self._congruences: dict[tuple[Node, Node, int], Edge] = {}
        self._faced: dict[Edge, Edge] = {}
        for edge in closure.shortcuts:
            meter.tick()
            for end in (edge.lhs, edge.rhs):
                self._shortcuts.setdefault(end, []).append(edge)

    def route(self, a: Node, b: Node, before: int) -> list[Edge]:
        """Costs keep a proof well-founded, so it has no use for the time."""
        if (a, b) not in self._routes:
            try:
                self._search(a, b)
            except _OutOfFuel:
                self._routes[a, b] = self._given(a, b) or path(a, b)
        edges: list[Edge] = []
        for edge in self._routes[a, b]:
            meter.tick()
            edges.append(self._facing(edge, a))
            a = edge.other(a)
        return edges

    def _facing(self, edge: Edge, start: Node) -> Edge:
        """A symmetric edge leads the way in which it is first taken, which spares an `Eq.symm`."""
        if not isinstance(edge.reason, (Congruence, Conversion)):
            return edge
        if edge not in self._faced:
            self._faced[edge] = Edge(start, edge.other(start), edge.reason)
            self._faced[edge].time = edge.time or self._closure.clock + 1
        return self._faced[edge]

    def _spend(self, amount: int) -> None:
        meter.tick()
        self._fuel -= amount
        if self._fuel < 0:
            raise _OutOfFuel

    def _given(self, a: Node, b: Node) -> list[Edge]:
        """A hypothesis that joins the two, if there is one."""
        near, far = sorted((a, b), key=lambda end: len(self._shortcuts.get(end, ())))
        for edge in (a.edge, b.edge, *self._shortcuts.get(near, ())):
            is_direct = edge and (edge.lhs, edge.rhs) in ((near, far), (far, near))
            if edge and is_direct and edge.reason.kind == "hypothesis":
                return [edge]
        return []

    def _search(self, a: Node, b: Node) -> None:
        self._spend(1)
        edges = self._given(a, b)
        cost = _COSTS["hypothesis"]
        if not edges or self._forest_cost(a, b) < cost:
            self._searching.add((a, b))
            try:
                edges, cost = self._cheapest(a, b)
            finally:
                self._searching.discard((a, b))
        if (a, b) not in self._routes:
            self._routes[a, b], self._routes[b, a] = edges, edges[::-1]
            self._costs[a, b] = self._costs[b, a] = cost

    def _cheapest(self, a: Node, b: Node) -> tuple[list[Edge], int]:
        """Dijkstra's search, for something better than the forest's path."""
        bound = self._forest_cost(a, b)
        if a is b or bound >= _ENORMOUS:
            return path(a, b), bound
        self._survey(a)
        costs = {a: 0, b: bound}
        came_by: dict[Node, Edge] = {}
        queue = [(0, 0, a)]
        pushed = 0
        while queue and queue[0][0] < costs[b]:
            cost, _, node = heapq.heappop(queue)
            for edge in self._edges_at(node, b) if cost == costs[node] else ():
                self._spend(1)
                other = edge.other(node)
                room = min(costs.get(other, bound), costs[b]) - cost
                price = self._price(edge, room)
                if price < room:
                    costs[other], came_by[other] = cost + price, edge
                    pushed += 1
                    heapq.heappush(queue, (cost + price, pushed, other))
        if b not in came_by:
            return path(a, b), bound
        edges, node = [], b
        while node is not a:
            edges.append(came_by[node])
            node = edges[-1].other(node)
        return edges[::-1], costs[b]

    def _premises(self, edge: Edge) -> list[Pair]:
        is_opaque = self._closure.opaque_proofs
        pairs = dict.fromkeys(edge.reason.premises(edge.lhs, edge.rhs))
        return [(x, y) for x, y in pairs if x is not y and not (is_opaque and x.type.holds_proofs)]

    def _price(self, edge: Edge, room: int) -> int:
        """Counting stops once it is clear that the edge does not fit into `room`."""
        price = _COSTS.get(edge.reason.kind, _RULE)
        for x, y in self._premises(edge):
            if price >= room:
                break
            is_open = (x, y) in self._searching or (y, x) in self._searching
            if (x, y) not in self._routes and not is_open and len(self._searching) < _LOOKAHEAD:
                self._search(x, y)
            price += self._forest_cost(x, y)
        return price

    def _forest_cost(self, a: Node, b: Node) -> int:
        """That of the forest's path, unless a better route is known already."""
        costs, edge_costs = self._costs, self._forest_costs
        todo: list[tuple[Pair, list[Edge] | None]] = [((a, b), None)]
        while todo:
            pair, edges = todo.pop()
            if pair in costs:
                continue
            if edges is None:
                edges = path(*pair)
                self._spend(len(edges))
                todo.append((pair, edges))
                unpriced = [edge for edge in edges if edge not in edge_costs]
                todo += [(premise, None) for edge in unpriced for premise in self._premises(edge)]
                continue
            for edge in edges:
                if edge not in edge_costs:
                    own = _COSTS.get(edge.reason.kind, _RULE)
                    edge_costs[edge] = own + sum([costs[p] for p in self._premises(edge)])
            costs[pair] = min(sum([edge_costs[edge] for edge in edges]), _ENORMOUS)
        return costs[a, b]

    def _survey(self, node: Node) -> None:
        """List the forest's edges in the class of `node`, and group its congruent members."""
        if node in self._forest:
            return
        members = [node]
        while members[-1].next is not node:
            self._spend(1)
            members.append(members[-1].next)
        self._forest.update({member: [] for member in members})
        for member in members:
            meter.tick()
            if member.edge is not None:
                self._forest[member].append(member.edge)
                self._forest[member.edge.other(member)].append(member.edge)
            for signature in _signatures(member):
                self._alike.setdefault(signature, []).append(member)

    def _edges_at(self, node: Node, target: Node) -> Iterator[Edge]:
        """Congruences with the target come first: they bound the search soonest."""
        signatures = _signatures(node)
        at_target = _signatures(target)
        yield from [self._congruence(node, target, s) for s in signatures if s in at_target]
        yield from self._shortcuts.get(node, ())
        yield from self._forest[node]
        for signature in signatures:
            for other in self._alike[signature]:
                if other is not node:
                    yield self._congruence(node, other, signature)

    def _congruence(self, a: Node, b: Node, signature: Signature) -> Edge:
        arity = len(signature) - 3
        if (a, b, arity) not in self._congruences:
            edge = Edge(a, b, Congruence(arity))
            self._congruences[a, b, arity] = self._congruences[b, a, arity] = edge
        return self._congruences[a, b, arity]


def _signatures(node: Node) -> list[Signature]:
    """Its class, and then each key that it has in the congruence table."""
    found: list[Signature] = []
    args: list[Node] = []
    at = node
    while at.fn is not None and at.arg is not None:
        args.append(at.arg.root)
        at = at.fn
        if len(args) == 1 or at.type.is_dependent:
            found.append((node.root, at.type.normal_form(), at.root, *args))
    return found
