"""Finds the ways in which patterns match the terms of a closure, modulo its equalities."""

from collections.abc import Callable

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.ematch.allowance import Allowance
from hcongr.ematch.lookahead import Lookahead
from hcongr.ematch.patterns import (
    Abstraction,
    Anything,
    Application,
    CompiledTrigger,
    Offset,
    Pattern,
    Variable,
)
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.proof import sums


class Match:
    """Values for the variables of a lemma, and the nodes that gave them."""

    def __init__(
        self, values: list[Node | None], used: list[Pair], binders: list[tuple[Term, Node]]
    ) -> None:
        self.values = values
        self.used = used  # each node that was matched, beside the one that it stood for
        self.binders = binders  # what unification has to match

    def copy(self) -> "Match":
        return Match(self.values.copy(), self.used.copy(), self.binders.copy())


def empty_match(count: int) -> Match:
    """The start of a match for a lemma with so many variables."""
    return Match([None] * count, [], [])


class _Problem:
    """A stack of patterns to match, each in the class of its `node`, or anywhere without one."""

    def __init__(self, pattern: Pattern, node: Node | None, rest: "_Problem | None") -> None:
        self.pattern = pattern
        self.node = node
        self.rest = rest


Report = Callable[[CompiledTrigger, Match], None]  # the match is reused, so it must be copied


class Matcher:
    """A backtracking search for matches. No class may be merged while it is in use."""

    def __init__(self, closure: Closure, allowance: Allowance, report: Report) -> None:
        self.closure = closure
        self.lookahead = Lookahead(closure, allowance)
        self._allowance = allowance
        self._report = report
        self._match = empty_match(0)
        self._trigger: CompiledTrigger | None = None

    def everywhere(self, trigger: CompiledTrigger) -> None:
        """Report every match."""
        self._solve(self._begin(trigger, -1))

    def at(self, trigger: CompiledTrigger, which: int, node: Node) -> None:
        """Report the matches in which the pattern with the number `which` matches `node`."""
        self._try(trigger.patterns[which], node, node, self._begin(trigger, which))

    def _begin(self, trigger: CompiledTrigger, skipped: int) -> _Problem | None:
        self._trigger, self._match = trigger, empty_match(len(trigger.scheme.variables))
        rest: _Problem | None = None
        for which in reversed(range(len(trigger.patterns))):
            if which != skipped:
                rest = _Problem(trigger.patterns[which], None, rest)
        return rest

    def _starts(self, pattern: Pattern) -> list[Node]:
        """Where to try a further pattern of a trigger: above a value that it shares, if any."""
        part, later = pattern, 0
        while isinstance(part, Application):
            bound = self._match.values[part.arg.index] if isinstance(part.arg, Variable) else None
            if bound is not None:
                return self.lookahead.above(bound, later)
            part, later = part.fn, later + 1
        return self.lookahead.anywhere(pattern)

    def _solve(self, problem: _Problem | None) -> None:
        values, used = self._match.values, self._match.used
        while problem is not None:
            pattern, node, rest = problem.pattern, problem.node, problem.rest
            if node is None:
                for start in self._starts(pattern):
                    self._allowance.spend()
                    if self.lookahead.fits(pattern, start):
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
                for member in self.lookahead.in_class(pattern, node):
                    self._try(pattern, member, node, rest)
                return
            if bound is None or bound.root is not node.root:
                return
            if bound is not node:
                used.append((bound, node))
            problem = rest
        assert self._trigger is not None
        self._report(self._trigger, self._match)

    def _try(self, pattern: Pattern, member: Node, node: Node, rest: _Problem | None) -> None:
        """Match `member` itself, which fits the pattern and stands for `node`."""
        self._allowance.spend()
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
