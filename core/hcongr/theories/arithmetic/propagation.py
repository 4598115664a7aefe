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
from hcongr.theories.arithmetic.linear_reasons import Step
from hcongr.theories.arithmetic.operations import EQUAL, Operation, is_integer, literal
from hcongr.theories.arithmetic.polynomials import is_constant
from hcongr.theories.arithmetic.survey import Survey
from hcongr.theories.arithmetic.system import Oracle, System


class Propagation:
    """Each method that returns a truth value says whether it proposed a merge."""

    def __init__(self, survey: Survey, oracle: Oracle, derived: dict[Operation, None]) -> None:
        self._survey = survey
        self._closure = survey.closure
        self._facts = oracle.facts
        self._polynomials = oracle.facts.polynomials
        self._derived = derived
        self._system = System(oracle)

    def run(self, target: Pair) -> bool:
        """Propose the merges that arithmetic implies.

        It stops at the first kind of merge that it finds, as the closure may do the rest.
        """
        if self._identities():
            return True
        refutation = self._solve()
        if refutation is not None:
            self._merge(self._closure.false, self._closure.true, [], refutation, None)
            return True
        if self._target(target[0], target[1]):
            return True
        decided = [node for node in self._survey.undecided if self._decide(node)]
        return self._equalities() or bool(decided) or self._values()

    def _solve(self) -> Refutation | None:
        survey = self._survey
        watched = [*survey.shared.values(), *survey.undecided.values()]
        return self._system.solve(list(survey.hypotheses), watched)

    def _merge(
        self, a: Node, b: Node, sides: list[Term], why: Refutation | None, denial: Fact | None
    ) -> None:
        step = Step(self._polynomials, sides, why, denial, self._survey.hypotheses)
        self._closure.merge(a, b, step)

    def _denial(self, a: Term, b: Term) -> Fact:
        return self._facts.hypothesis(app(logic.NOT, logic.equality(a, b)))

    def _identities(self) -> bool:
        """Merge the shared terms that are one polynomial."""
        firsts: dict[object, Node] = {}
        for node, form in self._survey.shared.items():
            meter.tick()
            first = firsts.setdefault((node.type.normal_form(), frozenset(form.items())), node)
            if first is not node:
                self._merge(first, node, [first.term, node.term], None, None)
        return len(firsts) < len(self._survey.shared)

    def _target(self, a: Node, b: Node) -> bool:
        """The goal comes before other guesses, so that it takes one step if it can."""
        if a in self._survey.shared and a.type.normal_form() is b.type.normal_form():
            return self._equate(a, b)
        return a in self._survey.undecided and self._decide(a)

    def _equate(self, a: Node, b: Node) -> bool:
        if any(self._system.values(self._polynomials.difference(a.term, b.term))):
            return False
        denial = self._denial(a.term, b.term)
        refutation = self._system.suppose([denial])
        if refutation is not None:
            self._merge(a, b, [a.term, b.term], refutation, denial)
        return refutation is not None

    def _coinciding(self) -> list[list[Node]]:
        """The groups of shared terms that have one type, and one value in the newest model."""
        groups: dict[tuple[Term, int], list[Node]] = {}
        for node, form in self._survey.shared.items():
            groups.setdefault((node.type.normal_form(), self._system.value(form)), []).append(node)
        return [group for group in groups.values() if len(group) > 1]

    def _equalities(self) -> bool:
        found = False
        for group in self._coinciding():
            distinct: list[Node] = []
            for node in group:
                if any(self._equate(other, node) for other in distinct):
                    found = True
                else:
                    distinct.append(node)
        return found

    def _decide(self, comparison: Node) -> bool:
        closure, term = self._closure, comparison.term
        operation = self._polynomials.operations.of(term)
        values = self._system.values(self._survey.undecided[comparison])
        truths = {value == 0 if operation.kind == EQUAL else value >= 0 for value in values}
        if len(truths) > 1:
            return False
        holds = truths.pop()
        denial = self._facts.hypothesis(app(logic.NOT, term) if holds else term)
        refutation = self._system.suppose([denial])
        if refutation is None:
            return False
        if operation not in self._derived:
            closure.trail.insert(self._derived, operation, None)
        verdict = closure.true if holds else closure.false
        self._merge(comparison, verdict, operation.operands, refutation, denial)
        return True

    def _values(self) -> bool:
        """Give a shared term its numeral, if it can have only one. Then more may compute."""
        found = False
        for node, form in self._survey.shared.items():
            if is_constant(form) or not self._system.constrains(form):
                continue
            values = set(self._system.values(form))
            if len(values) > 1:
                continue
            number = literal(values.pop(), is_integer(node.term))
            known = self._closure.nodes.get(number)
            if known is not None and known.root is node.root:
                continue
            if self._system.suppose([self._denial(node.term, number)]) is not None:
                cause = Substitution(node, [], node.cause.generation)
                found |= self._equate(node, self._closure.add(number, cause))
        return found

    def case_splits(self) -> list[Term]:
        """Proofs of `a = b ∨ ¬ a = b`, for arguments of a function that cannot all differ."""
        takers = self._survey.takers
        apart: dict[Fact, Pair] = {}
        refutation = self._solve()
        while refutation is None:
            count = len(apart)
            for group in self._coinciding():
                for position, b in enumerate(group):
                    alike = [a for a in group[:position] if takers[a.root] & takers[b.root]]
                    if alike:
                        apart[self._denial(alike[-1].term, b.term)] = (alike[-1], b)
            if len(apart) == count:
                return []
            refutation = self._system.suppose(list(apart))
        used = origins(refutation)
        return [_equal_or_not(a, b) for fact, (a, b) in apart.items() if fact.proof in used]


def _equal_or_not(a: Node, b: Node) -> Term:
    lemma = "Linear.int_eq_or_ne" if is_integer(a.term) else "Linear.nat_eq_or_ne"
    return cite(lemma, [a.term, b.term])
