"""Looks into the closure in which a goal failed, for what a reader would want to know."""

from collections.abc import Iterator
from itertools import islice
from typing import Final

from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import Given, Substitution
from hcongr.explain.gaps import MAX_SCANNED, Gaps, Miss, cost, ring
from hcongr.kernel.terms import Local, Term, apply
from hcongr.proof import logic
from hcongr.search.solver import Solver

MAX_LISTED: Final = 6
_MAX_TRIED: Final = 12  # of each kind of guess
_MAX_DENIALS: Final = 8

Terms = tuple[Term, Term]


class Guess:
    """The `conditions` close the goal: by making the `ends` equal, or by meeting a premise."""

    def __init__(self, conditions: list[Term]) -> None:
        self.conditions = conditions
        self.ends: Terms | None = None
        self.cause: Given | None = None  # what gave the implication that it is a premise of
        self.implication: Term | None = None
        self.is_tried = False  # it closed the goal in this closure, without further matching

    def statement(self) -> Term:
        *others, whole = self.conditions
        for condition in reversed(others):
            whole = apply(logic.AND, [condition, whole])
        return whole


class Diagnosis:
    """What the closure knew when a goal failed.

    Its findings are terms, so they outlive the closure's state.
    """

    def __init__(self, solver: Solver, goal: Term, target: Pair) -> None:
        self._solver = solver
        self._closure = closure = solver.closure
        self._target = target
        self._gaps = gaps = Gaps(closure, goal)
        is_equation = logic.as_equality(goal) is not None
        ends = list(target) if is_equation else [] if goal is logic.FALSE else [target[0]]
        # Each side with the others of its class; one more than is listed, if there are more.
        self.classes = [[m.term for m in gaps.members(end)[: MAX_LISTED + 2]] for end in ends]
        self.guesses = self._guesses(self._sought(goal))
        self.mismatch = next(((_terms(a), _terms(b)) for a, b in gaps.mismatches), None)
        self.types: Terms | None = None  # of the sides, if they are not known to be equal
        self.images: Terms | None = None  # equal applications of one function to the sides
        if is_equation:
            images = gaps.common_image(*target)
            self.images = images and _terms(images)
            self.types = self._unequal_types()
        self.cases = self._cases()

    def _sought(self, goal: Term) -> list[Pair]:
        """The pairs whose equality would close the goal."""
        if goal is not logic.FALSE:
            return [self._target]
        closure = self._closure
        pairs: list[Pair] = []
        for denied in self._gaps.members(closure.false)[1 : _MAX_DENIALS + 1]:
            sides = logic.as_equality(denied.term)
            if sides is None:
                pairs.append((denied, closure.true))
            elif sides.lhs in closure.nodes and sides.rhs in closure.nodes:
                pairs.append((closure.nodes[sides.lhs], closure.nodes[sides.rhs]))
        return pairs

    def _guesses(self, sought: list[Pair]) -> list[Guess]:
        misses = [miss for pair in sought for miss in self._gaps.misses(*pair)]
        misses.sort(key=lambda miss: cost(miss.conditions))
        tried: dict[frozenset[frozenset[Node]], Miss] = {}
        for miss in misses:
            key = frozenset(frozenset((a.root, b.root)) for a, b in miss.conditions)
            if key != {frozenset(end.root for end in self._target)}:
                tried.setdefault(key, miss)
        chosen = list(tried.values())
        if self._target[0] is self._closure.false:
            # A condition must lead to the contradiction with the assumption, not by itself.
            chosen = [each for miss in chosen[:2] for each in self._gaps.variants(miss) or [miss]]
        guesses = [_from_miss(miss) for miss in chosen[:_MAX_TRIED]]
        guesses += islice(self._unmet(), _MAX_TRIED)
        for guess in guesses:
            guess.is_tried = self._closes(guess.conditions)
        return [guess for guess in guesses if guess.is_tried] + [*islice(self._awaited(), 2)]

    def _unmet(self) -> Iterator[Guess]:
        """The open premises of true implications."""
        for node in self._truths():
            conditions: list[Term] = []
            term = node.term
            while (arrow := logic.as_arrow(term)) is not None and arrow.rhs is not logic.FALSE:
                conditions += [arrow.lhs] if self._is_open(arrow.lhs) else []
                term = arrow.rhs
            is_idle = not conditions or self._target[0].term in conditions
            if not is_idle and isinstance(node.cause, Given) and self._gaps.is_written(node):
                guess = Guess(conditions)
                guess.cause, guess.implication = node.cause, node.term
                yield guess

    def _awaited(self) -> Iterator[Guess]:
        """The propositions for which a match of a lemma waits."""
        closure = self._closure
        for node in islice(reversed(closure.nodes.values()), MAX_SCANNED):
            cause = node.cause
            is_wanted = isinstance(cause, Substitution) and cause.triggers()[0][0] is closure.true
            if is_wanted and node.is_standalone and self._is_open(node.term):
                yield Guess([node.term])

    def _truths(self) -> list[Node]:
        return sorted(ring(self._closure.true), key=lambda node: node.cause.generation)

    def _is_open(self, term: Term) -> bool:
        closure = self._closure
        node = closure.nodes.get(term)
        is_decided = node is not None and node.root in (closure.true, closure.false)
        return node is not None and node.type.holds_propositions and not is_decided

    def _closes(self, conditions: list[Term]) -> bool:
        closure = self._closure
        mark = closure.trail.mark()
        try:
            for condition in conditions:
                closure.assume(condition, Given("hypothesis", Local("_", condition)))
            return self._solver.reach(self._target)
        finally:
            closure.drop_work()
            closure.trail.undo_to(mark)

    def _unequal_types(self) -> Terms | None:
        left, right = (end.type for end in self._target)
        nodes = [self._closure.nodes.get(type.term) for type in (left, right)]
        are_equal = nodes[0] and nodes[1] and nodes[0].root is nodes[1].root
        return (
            None
            if are_equal or left.normal_form() is right.normal_form()
            else (left.term, right.term)
        )

    def _cases(self) -> Term | None:
        """A true disjunction, each case of which closes the goal."""
        found = [(n.term, logic.as_binary(logic.OR, n.term)) for n in self._truths()]
        undecided = [
            (t, s) for t, s in found if s and self._is_open(s.lhs) and self._is_open(s.rhs)
        ]
        for term, sides in undecided[:_MAX_TRIED]:
            if self._closes([sides.lhs]) and self._closes([sides.rhs]):
                return term
        return None


def _from_miss(miss: Miss) -> Guess:
    guess = Guess([logic.equality(a.term, b.term) for a, b in miss.conditions])
    guess.ends = _terms(miss.ends)
    return guess


def _terms(pair: Pair) -> Terms:
    return pair[0].term, pair[1].term
