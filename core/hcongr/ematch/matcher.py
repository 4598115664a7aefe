"""Finds the ways in which patterns match the terms of a closure, modulo its equalities."""

from collections.abc import Callable

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Edge, Node, Pair
from hcongr.ematch.patterns import (
    Abstraction,
    Application,
    Constant,
    Ground,
    Offset,
    Pattern,
    Variable,
)
from hcongr.kernel.declarations import naturals
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Binder, Const, Numeral, Term, numeral
from hcongr.theories.offsets import MAX_SPELLED, as_offset, plus


class Match:
    def __init__(self, count: int) -> None:
        self.values: list[Node | None] = [None] * count
        self.used: list[Pair] = []  # each node that was matched, beside the one that it stood for
        self.binders: list[tuple[Term, Node]] = []  # what unification has to match

    def copy(self) -> "Match":
        other = Match(0)
        other.values, other.used = list(self.values), list(self.used)
        other.binders = list(self.binders)
        return other


class _Problem:
    """Match `pattern` in the class of `node`, or anywhere without one, and then solve `rest`."""

    def __init__(self, pattern: Pattern, node: Node | None, rest: "_Problem | None") -> None:
        self.pattern = pattern
        self.node = node
        self.rest = rest


class Matcher:
    """Serves one round: no class may be merged while it is in use."""

    def __init__(
        self, closure: Closure, changes: list[object] | None, depth: int, poll: Callable[[], None]
    ) -> None:
        self.closure = closure
        self._poll = poll  # raises when the time is up
        self._steps = 0
        self.missing: dict[Term, None] = {}  # ground parts of patterns that the closure lacks
        self._touched = None if changes is None else _touched(changes, depth)
        self._members: dict[Node, list[Node]] = {}
        self._candidates: dict[Pattern, list[Node]] = {}
        self._match = Match(0)
        self._report: Callable[[Match], None] | None = None

    def run(
        self, patterns: list[Pattern], count: int, is_new: bool, report: Callable[[Match], None]
    ) -> None:
        """Unless the patterns are new, a match must use something that the last round changed."""
        self._match, self._report = Match(count), report
        touched = None if is_new else self._touched
        if not patterns and touched is None:
            report(self._match)
        for position, first in enumerate(patterns[:1] if touched is None else patterns):
            rest: _Problem | None = None
            for other in reversed(patterns[:position] + patterns[position + 1 :]):
                rest = _Problem(other, None, rest)
            for node in self._starts(first):
                if touched is None or node in touched:
                    self._try(first, node, node, rest)

    def _starts(self, pattern: Pattern) -> list[Node]:
        """The use lists are the index: from a head symbol, they lead to its applications."""
        if pattern not in self._candidates:
            self._candidates[pattern] = self._distinct(self._find_starts(pattern))
        return self._candidates[pattern]

    def _find_starts(self, pattern: Pattern) -> list[Node]:
        nodes = self.closure.nodes
        if isinstance(pattern, Ground):
            return [nodes[pattern.term]] if pattern.term in nodes else []
        if isinstance(pattern, Constant):
            return [node for node in self.closure.polymorphic if _is_constant(node, pattern)]
        if not isinstance(pattern, Application):
            return list(nodes.values())
        if pattern.ground is not None and pattern.ground in nodes:
            return [nodes[pattern.ground]]
        found: list[Node] = []
        with meter:
            for root in dict.fromkeys([node.root for node in self._starts(pattern.fn)]):
                for use in root.uses:
                    meter.tick()
                    if isinstance(use, Node) and use.fn is not None and use.fn.root is root:
                        found.append(use)
        return found

    def _distinct(self, nodes: list[Node]) -> list[Node]:
        """Of congruent nodes with one type, the one of the lowest generation."""
        best: dict[object, Node] = {}
        for node in nodes:
            fn, arg = node.fn, node.arg
            key = node if fn is None or arg is None else (fn.root, arg.root, fn.type, node.type)
            if key not in best or node.cause.generation < best[key].cause.generation:
                best[key] = node
        return list(best.values())

    def _solve(self, problem: _Problem | None) -> None:
        if problem is None:
            assert self._report is not None
            self._report(self._match)
            return
        self._steps += 1
        if self._steps % 256 == 0:
            self._poll()
        pattern, node, rest = problem.pattern, problem.node, problem.rest
        with meter:
            if node is None:
                for start in self._starts(pattern):
                    self._try(pattern, start, start, rest)
            elif isinstance(pattern, Variable):
                self._bind(pattern.index, node, rest)
            elif isinstance(pattern, Ground):
                self._compare(pattern.term, node, rest)
            elif isinstance(pattern, Application) and pattern.ground is not None:
                self._compare(pattern.ground, node, rest)
            elif type(pattern) is Pattern:
                self._solve(rest)
            else:
                if node.root not in self._members:
                    self._members[node.root] = self._distinct(node.root.members())
                for member in self._members[node.root]:
                    self._try(pattern, member, node, rest)

    def _bind(self, index: int, node: Node, rest: _Problem | None) -> None:
        values = self._match.values
        bound = values[index]
        if bound is None:
            values[index] = node
            self._solve(rest)
            values[index] = None
        elif bound.root is node.root:
            self._using(bound, node, rest)

    def _compare(self, term: Term, node: Node, rest: _Problem | None) -> None:
        known = self.closure.nodes.get(term)
        if known is None:
            self.missing[term] = None
        elif known.root is node.root:
            self._using(known, node, rest)

    def _using(self, member: Node, node: Node, rest: _Problem | None) -> None:
        self._match.used.append((member, node))
        self._solve(rest)
        self._match.used.pop()

    def _try(self, pattern: Pattern, member: Node, node: Node, rest: _Problem | None) -> None:
        """Match `member` itself, which stands for `node`."""
        fn, arg, term = member.fn, member.arg, member.term
        if isinstance(pattern, Application):
            if fn is not None and arg is not None:
                parts = _Problem(pattern.fn, fn, _Problem(pattern.arg, arg, rest))
                self._using(member, node, parts)
        elif isinstance(pattern, Offset):
            self._try_offset(pattern, member, node, rest)
        elif isinstance(pattern, Abstraction):
            if isinstance(term, Binder) or member.type.holds_functions:
                self._match.binders.append((pattern.term, member))
                self._using(member, node, rest)
                self._match.binders.pop()
        elif not isinstance(pattern, Constant):
            self._solve(_Problem(pattern, member, rest))
        elif _is_constant(member, pattern):
            self._using(member, node, rest)

    def _try_offset(self, pattern: Offset, member: Node, node: Node, rest: _Problem | None) -> None:
        term, amount = member.term, pattern.amount
        offset = as_offset(term)
        if isinstance(term, Numeral) and term.value >= amount:
            base = numeral(term.value - amount)
        elif offset is not None and (offset[1] > MAX_SPELLED or member.head is naturals.succ):
            amount = min(amount, offset[1])
            base = plus(offset[0], offset[1] - amount)
        else:
            return  # a small offset equals its successors, which are matched instead
        problem = _Problem(pattern.less(amount), self.closure.add(base, member.cause), rest)
        self._using(member, node, problem)


def _is_constant(node: Node, pattern: Constant) -> bool:
    return isinstance(node.term, Const) and node.term.declaration is pattern.declaration


def _touched(changes: list[object], depth: int) -> set[Node]:
    """The new nodes, and those at most `depth` above a class that has grown."""
    touched: set[Node] = set()
    roots: list[Node] = []
    for change in changes:
        meter.tick()
        if isinstance(change, Edge):
            roots.append(change.lhs.root)
        elif isinstance(change, Node):
            node: Node | None = change
            while node is not None:
                touched.add(node)
                node = node.fn
    climbed: set[Node] = set()
    for _ in range(depth):
        above: list[Node] = []
        for root in roots:
            if root not in climbed:
                climbed.add(root)
                for use in root.uses:
                    meter.tick()
                    if isinstance(use, Node):
                        touched.add(use)
                        above.append(use.root)
        roots = above
    return touched
