"""Finds the ways in which patterns match the terms of a closure, modulo its equalities."""

from collections.abc import Callable

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.ematch.index import Index, touched_by
from hcongr.ematch.patterns import Abstraction, Anything, Application, Offset, Pattern, Variable
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.proof import sums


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
        self.index = Index(closure, poll)
        self._touched = None if changes is None else touched_by(changes, depth)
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
            for node in self.index.anywhere(first):
                if (touched is None or node in touched) and self.index.fits(first, node):
                    self._try(first, node, node, rest)

    def _solve(self, problem: _Problem | None) -> None:
        values, used = self._match.values, self._match.used
        while problem is not None:
            pattern, node, rest = problem.pattern, problem.node, problem.rest
            if node is None:
                for start in self.index.anywhere(pattern):
                    if self.index.fits(pattern, start):
                        self._try(pattern, start, start, rest)
                return
            if isinstance(pattern, Variable):
                bound = values[pattern.index]
                if bound is None:
                    values[pattern.index] = node
                    self._solve(rest)
                    values[pattern.index] = None
                    return
            elif pattern.ground is not None:
                bound = self.closure.nodes.get(pattern.ground)
            elif isinstance(pattern, Anything):
                bound = node
            else:
                for member in self.index.in_class(pattern, node):
                    self._try(pattern, member, node, rest)
                return
            if bound is None or bound.root is not node.root:
                return
            if bound is not node:
                used.append((bound, node))
            problem = rest
        assert self._report is not None
        self._report(self._match)

    def _try(self, pattern: Pattern, member: Node, node: Node, rest: _Problem | None) -> None:
        """Match `member` itself, which fits the pattern and stands for `node`."""
        self.index.step()
        used, binders = self._match.used, self._match.binders
        used_before, binders_before = len(used), len(binders)
        used.append((member, node))
        if isinstance(pattern, Application):
            rest = _Problem(pattern.fn, member.fn, _Problem(pattern.arg, member.arg, rest))
        elif isinstance(pattern, Offset):
            rest = self._below(pattern, member, rest)
        elif isinstance(pattern, Abstraction):
            binders.append((pattern.term, member))
        elif isinstance(pattern, Variable):
            rest = _Problem(pattern, member, rest)
        with meter:
            self._solve(rest)
        del used[used_before:]
        del binders[binders_before:]

    def _below(self, pattern: Offset, member: Node, rest: _Problem | None) -> _Problem:
        """What is left once the same amount is taken off the pattern and the term."""
        amount = min(pattern.amount, sums.amount_of(member.term))
        base = sums.less(member.term, amount)
        return _Problem(pattern.less(amount), self.closure.add(base, member.cause), rest)
