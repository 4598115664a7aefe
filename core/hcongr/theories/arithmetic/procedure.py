"""What arithmetic does at each final check of one goal, the cheap and the certain first."""

from itertools import islice

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.tasks import Task
from hcongr.context.options import LINEAR_STEPS, about_limit
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.proof import logic
from hcongr.theories.arithmetic.facts import Facts
from hcongr.theories.arithmetic.fins import add_members_in_scope
from hcongr.theories.arithmetic.nonlinear import Products
from hcongr.theories.arithmetic.omega import OutOfSteps
from hcongr.theories.arithmetic.operations import AT_MOST, EQUAL, Operation, Operations, number_type
from hcongr.theories.arithmetic.polynomials import Polynomials
from hcongr.theories.arithmetic.propagation import Propagation
from hcongr.theories.arithmetic.survey import Survey
from hcongr.theories.arithmetic.system import Oracle


class _Exhausted(Task):
    """Stands among the blocked tasks, so that a failure names the limit."""

    def __init__(self, closure: Closure) -> None:
        self.closure = closure

    def run(self) -> str | None:
        return about_limit(self.closure.options, LINEAR_STEPS)


class Procedure:
    """What it keeps about nodes is on the trail. The rest is about terms, so it always holds."""

    def __init__(self, closure: Closure) -> None:
        self._closure = closure
        self._operations = Operations(closure.index)
        self._facts = Facts(Polynomials(self._operations))
        self._oracle = Oracle(self._facts, closure.options[LINEAR_STEPS])
        self._products = Products(closure, self._facts.polynomials)
        self._exhausted = _Exhausted(closure)
        self._scanned = [0]  # the last item counts the nodes that have been sorted into these three
        self._numbers: list[Node] = []
        self._comparisons: list[Node] = []
        self._heterogeneous: list[tuple[Node, logic.Sides]] = []
        self._derived: dict[Operation, None] = {}  # the comparisons that arithmetic has decided
        self._has_read_scope: list[bool] = []

    def propagate(self, target: Pair) -> bool:
        """Whether it proposed a merge or added a term."""
        closure, survey = self._closure, self._survey(list(target))
        try:
            if Propagation(survey, self._oracle, self._derived).run(target):
                return True
        except OutOfSteps:
            closure.tasks.add(self._exhausted)
            closure.saturate(target)
            return closure.is_contradictory or target[0].root is target[1].root
        if self._products.substitute(survey.products, self._numbers):
            return True
        if self._add_homogeneous():
            return True
        if self._has_read_scope:
            return False
        closure.trail.append(self._has_read_scope, True)
        return add_members_in_scope(closure)

    def _add_homogeneous(self) -> bool:
        """Add `a = b` for each `a ≍ b` between numbers of one type. The closure equates the two."""
        closure, count = self._closure, len(self._closure.nodes)
        for node, sides in self._heterogeneous:
            closure.add(logic.equality(sides.lhs, sides.rhs), node.cause)
        return len(closure.nodes) > count

    def case_splits(self) -> list[Term]:
        try:
            return Propagation(self._survey([]), self._oracle, self._derived).case_splits()
        except OutOfSteps:
            self._closure.tasks.add(self._exhausted)
            self._closure.saturate()
            return []

    def _survey(self, wanted: list[Node]) -> Survey:
        closure = self._closure
        for node in islice(closure.nodes.values(), self._scanned[-1], None):
            meter.tick()
            if node.type.holds_propositions:
                if self._operations.of(node.term).kind in (AT_MOST, EQUAL):
                    closure.trail.append(self._comparisons, node)
                elif (sides := logic.as_equality(node.term)) and number_type(infer(sides.lhs)):
                    closure.trail.append(self._heterogeneous, (node, sides))
            elif number_type(node.type.reduced):
                closure.trail.append(self._numbers, node)
        closure.trail.append(self._scanned, len(closure.nodes))
        survey = Survey(closure, self._facts)
        survey.read_comparisons(self._comparisons, self._derived)
        survey.read_equalities(self._numbers)
        survey.read_uses(self._numbers, wanted)
        return survey
