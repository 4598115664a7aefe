"""A test of which nodes a pattern could match, taking its repeated variables as different ones.

The answers are remembered for one round, in which no class is merged. So the matcher walks into
no long dead end twice, and the cost of a linear pattern is that of its matches.
"""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.ematch.allowance import Allowance
from hcongr.ematch.patterns import (
    Abstraction,
    Anything,
    Application,
    Constant,
    Ground,
    Offset,
    Pattern,
    Variable,
)
from hcongr.kernel.declarations import naturals
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Binder, Const, Numeral, Term
from hcongr.proof.sums import as_offset
from hcongr.theories.offsets import MAX_SPELLED

_SMALL: Final = 9  # such a pattern is quicker to try again on one term than to remember


class Lookahead:
    """Filters the nodes for a pattern. No class may be merged while it is in use."""

    def __init__(self, closure: Closure, allowance: Allowance) -> None:
        self.closure = closure
        self.allowance = allowance
        self.missing: dict[Term, None] = {}  # ground parts of patterns that the closure lacks
        self._members: dict[Node, list[Node]] = {}
        self._options: dict[tuple[Pattern, Node], list[Node]] = {}
        self._applications: dict[object, list[Node]] = {}

    def anywhere(self, pattern: Pattern) -> list[Node]:
        """The nodes with the right head. The use lists lead from a symbol to its applications."""
        nodes = self.closure.nodes
        if pattern.ground is not None and pattern.ground in nodes:
            return [nodes[pattern.ground]]
        if isinstance(pattern, Ground):
            return []
        if isinstance(pattern, Constant):
            return [node for node in self.closure.polymorphic if self.fits(pattern, node)]
        if not isinstance(pattern, Application):
            return list(nodes.values())
        if pattern.ground is not None:
            self.missing[pattern.ground] = None  # it may unfold to what is there
        with meter:
            roots = dict.fromkeys([node.root for node in self.anywhere(pattern.fn)])
        return [node for root in roots for node in self._applications_of(root)]

    def above(self, argument: Node, later: int) -> list[Node]:
        """The applications that have the class of `argument` before their last `later` ones."""
        root = argument.root
        self.allowance.spend(len(root.uses))
        uses = [use for use in root.uses if isinstance(use, Node)]
        found = _distinct([use for use in uses if use.arg is not None and use.arg.root is root])
        for _ in range(later):
            roots = dict.fromkeys([node.root for node in found])
            found = [node for fn in roots for node in self._applications_of(fn)]
        return found

    def _applications_of(self, root: Node) -> list[Node]:
        if root not in self._applications:
            meter.tick()
            self.allowance.spend(len(root.uses))
            uses = [use for use in root.uses if isinstance(use, Node)]
            applied = [use for use in uses if use.fn is not None and use.fn.root is root]
            self._applications[root] = _distinct(applied)
        return self._applications[root]

    def in_class(self, pattern: Pattern, node: Node) -> list[Node]:
        """The members of the class of `node` that fit."""
        root = node.root
        if root.next is root and pattern.size <= _SMALL:
            return [root] if self.fits(pattern, root) else []
        found = self._options.get((pattern, root))
        if found is None:
            self.allowance.spend()
            if root not in self._members:
                self._members[root] = [root] if root.next is root else _distinct(root.members())
            with meter:
                found = [member for member in self._members[root] if self.fits(pattern, member)]
            self._options[pattern, root] = found
        return found

    def fits(self, pattern: Pattern, node: Node) -> bool:
        """Whether `node` itself, and not some other member of its class, could match."""
        fn, arg, term = node.fn, node.arg, node.term
        if isinstance(pattern, Application):
            if fn is None or arg is None:
                return False
            return self._admits(pattern.fn, fn) and self._admits(pattern.arg, arg)
        if isinstance(pattern, Constant):
            return isinstance(term, Const) and term.declaration is pattern.declaration
        if isinstance(pattern, Abstraction):
            return isinstance(term, Binder) or node.type.holds_functions
        if not isinstance(pattern, Offset):
            return self._admits(pattern, node)
        if isinstance(term, Numeral):
            return term.value >= pattern.amount
        # A small offset equals its successors, which are matched instead.
        offset = as_offset(term)
        return offset is not None and (offset[1] > MAX_SPELLED or node.head is naturals.succ)

    def _admits(self, pattern: Pattern, node: Node) -> bool:
        if pattern.ground is None:
            return isinstance(pattern, (Variable, Anything)) or bool(self.in_class(pattern, node))
        known = self.closure.nodes.get(pattern.ground)
        if known is None:
            self.missing[pattern.ground] = None
        return known is not None and known.root is node.root


def _distinct(nodes: list[Node]) -> list[Node]:
    """Of congruent nodes with one type, the one of the lowest generation."""
    best: dict[object, Node] = {}
    for node in nodes:
        meter.tick()
        fn, arg = node.fn, node.arg
        key = node if fn is None or arg is None else (fn.root, arg.root, fn.type, node.type)
        if key not in best or node.cause.generation < best[key].cause.generation:
            best[key] = node
    return list(best.values())
