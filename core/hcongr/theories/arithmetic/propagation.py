"""Finds the merges that follow by arithmetic, at one final check.

A model of the facts says what could follow: only terms with one value in it can be equal, and a
comparison can only have the truth value that it has there. Each such guess is tested by supposing
the opposite. If that has a model too, the model rules out other guesses as well.
"""

from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import Substitution
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term, app
from hcongr.proof import logic
from hcongr.proof.logic import cite
from hcongr.theories.arithmetic.certificates import origins
from hcongr.theories.arithmetic.constraints import Refutation
from hcongr.theories.arithmetic.facts import Fact
from hcongr.theories.arithmetic.operations import EQUAL, is_integer, literal
from hcongr.theories.arithmetic.polynomials import Polynomial, is_constant
from hcongr.theories.arithmetic.steps import Step
from hcongr.theories.arithmetic.survey import Survey
from hcongr.theories.arithmetic.system import Oracle, System


class Propagation:
    """Each method that returns a truth value says whether it proposed a merge."""

    def __init__(self, survey: Survey, oracle: Oracle, derived: dict[object, None]) -> None:
        self._survey = survey
        self._closure = survey.closure
        self._facts = oracle.facts
        self._polynomials = polynomials = oracle.facts.polynomials
        self._derived = derived
        watched = [polynomials.of(node.term) for node in survey.shared.values()]
        watched += [self._form(node) for node in survey.undecided]
        self._system = System(oracle, list(survey.hypotheses), watched)

    def _form(self, comparison: Node) -> Polynomial:
        lhs, rhs = self._polynomials.operations.of(comparison.term).operands
        return self._polynomials.difference(rhs, lhs)

    def _step(self, terms: list[Term], refutation: Refutation | None, denial: Fact | None) -> Step:
        return Step(self._polynomials, terms, refutation, denial, self._survey.hypotheses)

    def _denial(self, a: Term, b: Term) -> Fact:
        return self._facts.hypothesis(app(logic.NOT, logic.equality(a, b)))

    def identities(self) -> bool:
        """Merge the shared terms that are one polynomial."""
        firsts: dict[object, Node] = {}
        found = False
        for node in self._survey.shared.values():
            meter.tick()
            key = (node.type.normal_form(), frozenset(self._polynomials.of(node.term).items()))
            first = firsts.setdefault(key, node)
            if first is not node:
                self._closure.merge(first, node, self._step([node.term], None, None))
                found = True
        return found

    def contradiction(self) -> bool:
        refutation = self._system.refutation()
        if refutation is not None:
            closure = self._closure
            closure.merge(closure.false, closure.true, self._step([], refutation, None))
        return refutation is not None

    def target(self, target: Pair) -> bool:
        """The goal itself comes first, so that it takes one step if it can."""
        a, b = target
        if a.root in self._survey.shared and a.type.normal_form() is b.type.normal_form():
            return (
                len(set(self._gaps(a, b))) == 1 and self._gaps(a, b)[0] == 0 and self._equate(a, b)
            )
        return a in self._survey.undecided and self._decide(a)

    def _gaps(self, a: Node, b: Node) -> list[int]:
        return self._system.values(self._polynomials.difference(a.term, b.term))

    def _equate(self, a: Node, b: Node) -> bool:
        denial = self._denial(a.term, b.term)
        refutation = self._system.suppose([denial])
        if refutation is not None:
            self._closure.merge(a, b, self._step([a.term, b.term], refutation, denial))
        return refutation is not None

    def _classes_by_value(self, position: int) -> list[list[Node]]:
        """The shared terms that have one type, and one value in the model at `position`."""
        groups: dict[tuple[Term, int], list[Node]] = {}
        for node in self._survey.shared.values():
            value = self._system.values(self._polynomials.of(node.term))[position]
            groups.setdefault((node.type.normal_form(), value), []).append(node)
        return [group for group in groups.values() if len(group) > 1]

    def equalities(self) -> bool:
        found = False
        for group in self._classes_by_value(0):
            distinct: list[Node] = []
            for node in group:
                if any(
                    not any(self._gaps(old, node)) and self._equate(old, node) for old in distinct
                ):
                    found = True
                else:
                    distinct.append(node)
        return found

    def comparisons(self) -> bool:
        return sum([self._decide(node) for node in self._survey.undecided]) > 0

    def _decide(self, comparison: Node) -> bool:
        closure, operation = self._closure, self._polynomials.operations.of(comparison.term)
        values = self._system.values(self._form(comparison))
        truths = {value == 0 if operation.kind == EQUAL else value >= 0 for value in values}
        if len(truths) > 1:
            return False
        holds = truths.pop()
        denial = self._facts.hypothesis(
            app(logic.NOT, comparison.term) if holds else comparison.term
        )
        refutation = self._system.suppose([denial])
        if refutation is None:
            return False
        if operation not in self._derived:
            closure.trail.insert(self._derived, operation, None)
        step = self._step(operation.operands, refutation, denial)
        closure.merge(comparison, closure.true if holds else closure.false, step)
        return True

    def values(self) -> bool:
        """Give a shared term its numeral, if it can have only one. Then more may compute."""
        found = False
        for node in self._survey.shared.values():
            form = self._polynomials.of(node.term)
            if is_constant(form) or not self._system.constrains(form):
                continue
            values = set(self._system.values(form))
            number = literal(min(values), is_integer(node.term))
            known = self._closure.nodes.get(number)
            if len(values) > 1 or (known is not None and known.root is node.root):
                continue
            if self._system.suppose([self._denial(node.term, number)]) is not None:
                cause = Substitution(node, [], node.cause.generation)
                found |= self._equate(node, self._closure.add(number, cause))
        return found

    def case_splits(self) -> list[Term]:
        """Proofs of `a = b ∨ ¬ a = b`, for arguments of a function that cannot all differ."""
        if self._system.refutation() is not None:
            return []
        takers = self._survey.takers
        apart: dict[Fact, Pair] = {}
        while True:
            count = len(apart)
            for group in self._classes_by_value(-1 if apart else 0):
                for position, b in enumerate(group):
                    alike = [a for a in group[:position] if takers[a.root] & takers[b.root]]
                    if alike:
                        apart[self._denial(alike[-1].term, b.term)] = (alike[-1], b)
            if len(apart) == count:
                return []
            refutation = self._system.suppose(list(apart))
            if refutation is not None:
                used = origins(refutation)
                return [_equal_or_not(*pair) for fact, pair in apart.items() if fact.proof in used]


def _equal_or_not(a: Node, b: Node) -> Term:
    return cite(
        "Linear.int_eq_or_ne" if is_integer(a.term) else "Linear.nat_eq_or_ne", [a.term, b.term]
    )
