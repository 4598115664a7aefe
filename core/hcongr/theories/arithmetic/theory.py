"""The theory of arithmetic. It rests until the closure has an operation, and works last."""

from itertools import islice
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.tasks import Task
from hcongr.closure.theory import Theory
from hcongr.context.options import LINEAR_STEPS, about_limit
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Const, Term
from hcongr.proof.sums import as_offset
from hcongr.theories.arithmetic.facts import Facts
from hcongr.theories.arithmetic.omega import OutOfSteps
from hcongr.theories.arithmetic.operations import (
    AT_MOST,
    EQUAL,
    NAMES,
    Operations,
    number_type,
    prelude_name,
)
from hcongr.theories.arithmetic.polynomials import Polynomials
from hcongr.theories.arithmetic.products import Products
from hcongr.theories.arithmetic.propagation import Propagation
from hcongr.theories.arithmetic.survey import Survey
from hcongr.theories.arithmetic.system import Oracle

# The theories of constructors and offsets decide what has only those.
_WAKING: Final = NAMES - {"Nat.succ", "Int.ofNat", "Int.negSucc"}


class _Exhausted(Task):
    """Stands among the blocked tasks, so that a failure names the limit."""

    def __init__(self, closure: Closure) -> None:
        self.closure = closure

    def run(self) -> str | None:
        return about_limit(self.closure.options, LINEAR_STEPS)


class Arithmetic(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self._awake: list[bool] = []  # one item, once there is an operation
        self._oracle: list[Oracle] = []  # one item, made by the first final check of a goal
        self._scanned = [0]  # last: how many of the closure's nodes have been sorted into these
        self._numbers: list[Node] = []
        self._comparisons: list[Node] = []
        self._derived: dict[object, None] = {}  # the comparisons that this theory has decided
        self._products = Products(closure)
        self._exhausted = _Exhausted(closure)

    def on_term(self, node: Node) -> None:
        head = node.head
        if self._awake or not isinstance(head, Const) or head.declaration.name not in _WAKING:
            return
        if prelude_name(head) and as_offset(node.term) is None:
            self.closure.trail.append(self._awake, True)

    def final_check(self, target: Pair) -> bool:
        if not self._awake:
            return False
        oracle, survey, products = self._survey(target)
        propagation = Propagation(survey, oracle, self._derived)
        try:
            if (
                propagation.identities()
                or propagation.contradiction()
                or propagation.target(target)
            ):
                return True
            if any([propagation.equalities(), propagation.comparisons()]) or propagation.values():
                return True
        except OutOfSteps:
            self.closure.tasks.add(self._exhausted)
            self.closure.saturate(target)
            return False
        return self._products.substitute(oracle.facts.polynomials, products, self._numbers)

    def case_splits(self) -> list[Term]:
        if not self._awake:
            return []
        oracle, survey, _ = self._survey(None)
        propagation = Propagation(survey, oracle, self._derived)
        try:
            return propagation.case_splits()
        except OutOfSteps:
            return []

    def _survey(self, target: Pair | None) -> tuple[Oracle, Survey, list[Node]]:
        """Also the nonlinear terms that matter."""
        closure = self.closure
        if not self._oracle:
            facts = Facts(Polynomials(Operations(closure.index)))
            closure.trail.append(self._oracle, Oracle(facts))
        oracle = self._oracle[0]
        oracle.omega.steps = closure.options[LINEAR_STEPS]
        polynomials = oracle.facts.polynomials
        operations = polynomials.operations
        self._scan(operations)
        survey = Survey(closure, oracle.facts, self._numbers, self._comparisons, self._derived)
        for node in target or ():
            if number_type(node.type.term):
                survey.share(node, node.term)
        for node in list(survey.shared.values()):
            polynomials.of(node.term)
        for node in survey.undecided:
            for side in operations.of(node.term).operands:
                polynomials.of(side)
        products: dict[object, Node] = {}
        for node in self._numbers:
            operation = operations.of(node.term)
            if operation.name == "Fin.val":
                survey.share(node, node.head)
            elif operation in polynomials.nonlinear and operation not in products:
                products[operation] = node
                for operand in operation.operands:
                    if operand in closure.nodes:
                        survey.share(closure.nodes[operand], node.head)
        return oracle, survey, list(products.values())

    def _scan(self, operations: Operations) -> None:
        """Sort the new nodes. This is not done as they come, so that other goals pay nothing."""
        closure = self.closure
        for node in islice(closure.nodes.values(), self._scanned[-1], None):
            meter.tick()
            if node.type.holds_propositions:
                if operations.of(node.term).kind in (AT_MOST, EQUAL):
                    closure.trail.append(self._comparisons, node)
            elif number_type(node.type.reduced):
                closure.trail.append(self._numbers, node)
        closure.trail.append(self._scanned, len(closure.nodes))
