"""Finds the missing equalities that would make two classes equal, for the hints on a failure.

Every search here is bounded, however large the closure is.
"""

from collections.abc import Iterator
from itertools import islice, product
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair, Reason
from hcongr.closure.reasons import Given
from hcongr.explain.visible import is_unfolding_residue, visible_subterms
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term

MAX_SCANNED: Final = 400  # members of a class, or uses of one
_MAX_COMPARED: Final = 60  # pairs of applications, in all
_MAX_DEPTH: Final = 12
_MAX_WAYS: Final = 4  # to close one gap
_MAX_CONDITIONS: Final = 3


class Miss:
    """The `ends` would be equal if each pair in `conditions` were."""

    def __init__(self, ends: Pair, conditions: list[Pair]) -> None:
        self.ends = ends
        self.conditions = conditions


def ring(node: Node) -> Iterator[Node]:
    """The first members of its class."""
    member = node
    for _ in range(MAX_SCANNED):
        meter.tick()
        yield member
        member = member.next
        if member is node:
            return


class Gaps:
    """Searches a closure for the equalities that it lacks.

    `goal` has the terms that count as written, beside those of hypotheses and instances.
    """

    def __init__(self, closure: Closure, goal: Term) -> None:
        self._closure = closure
        self._in_goal = set(visible_subterms([goal]))
        self._written: dict[Reason, set[Term]] = {}
        self._ways: dict[Pair, list[list[Pair]]] = {}
        self._fuel = _MAX_COMPARED
        # Applications to equal arguments, each pair with its equal functions of different types.
        self.mismatches: list[tuple[Pair, Pair]] = []

    def is_written(self, node: Node) -> bool:
        """Whether a reader has seen it, or it is only the closure's own."""
        cause, closure = node.cause, self._closure
        if node.term in self._in_goal or node is closure.true or node is closure.false:
            return True
        if not isinstance(cause, Given) or (
            cause.source is None and is_unfolding_residue(node.term)
        ):
            return False
        if cause not in self._written:
            self._written[cause] = set(visible_subterms([infer(cause.proof)]))
        is_denied = (
            node.root is closure.false and node.type.holds_propositions
        )  # `a = b` in `a ≠ b`
        return is_denied or node.term in self._written[cause]

    def members(self, node: Node) -> list[Node]:
        """`node`, and then those that are written, the smallest first."""
        others = [member for member in islice(ring(node), 1, None) if self.is_written(member)]
        return [node, *sorted(others, key=lambda member: member.term.size)]

    def misses(self, a: Node, b: Node) -> list[Miss]:
        return [Miss(ends, way) for ends in self._alike(a, b) for way in self._between(ends, 0)]

    def variants(self, miss: Miss) -> list[Miss]:
        """The same miss, with its one condition put in other terms."""
        if len(miss.conditions) > 1:
            return []
        left, right = (self.members(end)[:_MAX_WAYS] for end in miss.conditions[0])
        return [Miss(miss.ends, [pair]) for pair in product(left, right) if _are_comparable(*pair)]

    def _alike(self, a: Node, b: Node) -> Iterator[Pair]:
        """Applications of one function from the two classes, and then the two themselves."""
        by_shape: dict[object, list[Node]] = {}
        for member in self.members(b):
            by_shape.setdefault(_shape(member), []).append(member)
        for member in self.members(a):
            for other in by_shape.get(_shape(member), []) if member.arg else []:
                if self._fuel <= 0:
                    return
                self._fuel -= 1
                yield member, other
        if a.arg and b.arg and _shape(a) != _shape(b):
            yield a, b

    def _between(self, ends: Pair, depth: int) -> list[list[Pair]]:
        """Ways to make two applications congruent."""
        x, y = ends
        pairs: list[Pair] = []
        while x.fn and x.arg and y.fn and y.arg:
            if x.arg.root is not y.arg.root and not x.arg.type.holds_proofs:
                pairs.append((x.arg, y.arg))
            x, y = x.fn, y.fn
            if x.root is y.root and x.type.normal_form() is y.type.normal_form():
                break
            if x.root is y.root and not pairs:
                self.mismatches.append((ends, (x, y)))
        if x.type.normal_form() is not y.type.normal_form() or (pairs and x.root is not y.root):
            return []
        if x.root is not y.root:
            pairs.append((x, y))
        choices = [self._closing(a, b, depth + 1) for a, b in reversed(pairs)]
        ways = [_distinct(parts) for parts in islice(product(*choices), _MAX_WAYS**2)]
        return sorted([way for way in ways if 0 < len(way) <= _MAX_CONDITIONS], key=cost)

    def _closing(self, a: Node, b: Node, depth: int) -> list[list[Pair]]:
        """Ways to make two terms equal, the last resort being to assume just that."""
        if (a, b) not in self._ways:
            ways = self._ways[a, b] = [[(a, b)]] if _are_comparable(a, b) else []
            if depth < _MAX_DEPTH:
                deeper = [w for ends in self._alike(a, b) for w in self._between(ends, depth)]
                self._ways[a, b] = sorted(deeper + ways, key=cost)[:_MAX_WAYS]
            elif _are_comparable(*(inner := _innermost(a, b))):
                self._ways[a, b] = [[inner]]
        return self._ways[a, b]

    def common_image(self, a: Node, b: Node) -> Pair | None:
        """Equal applications of one function that differ only in having `a` and `b`."""
        images: dict[object, Node] = {}
        for side in (a, b):
            for use in islice(side.root.uses, MAX_SCANNED):
                is_image = isinstance(use, Node) and use.arg and use.arg.root is side.root
                if isinstance(use, Node) and is_image and use.fn and self.is_written(use):
                    key = (use.fn, use.root)
                    if side is a:
                        images.setdefault(key, use)
                    elif key in images and not use.type.holds_propositions:
                        return images[key], use
        return None


def cost(conditions: list[Pair]) -> tuple[int, int]:
    """Few conditions are best, and then small ones."""
    return len(conditions), sum([a.term.size + b.term.size for a, b in conditions])


def _shape(node: Node) -> object:
    count = 0
    while node.fn is not None:
        node, count = node.fn, count + 1
    return node.root, count


def _innermost(a: Node, b: Node) -> Pair:
    """Go down for as long as the two differ in one argument only."""
    while _shape(a) == _shape(b):
        meter.tick()
        pairs = zip(a.arguments(), b.arguments(), strict=True)
        differing = {(x, y): None for x, y in pairs if x.root is not y.root}
        if len(differing) != 1:
            break
        ((a, b),) = differing
    return a, b


def _are_comparable(a: Node, b: Node) -> bool:
    return levels.equivalent(universe_of(a.type.term), universe_of(b.type.term))


def _distinct(parts: tuple[list[Pair], ...]) -> list[Pair]:
    found: dict[frozenset[Node], Pair] = {}
    for a, b in [pair for part in parts for pair in part]:
        found.setdefault(frozenset((a.root, b.root)), (a, b))
    return list(found.values())
