"""What the closure knows about numbers at one moment, and what it would like to know."""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Edge, Node, Pair
from hcongr.closure.reasons import CONVERSION, Congruence
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import App, Term, app, head_of, numeral
from hcongr.proof import logic
from hcongr.proof.logic import cite
from hcongr.theories.arithmetic.facts import Fact, Facts
from hcongr.theories.arithmetic.linear_reasons import Step
from hcongr.theories.arithmetic.operations import (
    ADD,
    EQUAL,
    NAMES,
    Operation,
    number_type,
    prelude_name,
)
from hcongr.theories.arithmetic.polynomials import Polynomial

_RELATIONS: Final = ("Eq", "HEq", "Ne")
# What `Unfolding` makes of these says no more than their polynomials and laws do.
_UNFOLDED: Final = ("Nat.add", "Nat.mul", "Nat.sub", "Nat.pred")


def _unfolded_predecessor() -> Term:
    """The recursor application that `Nat.pred` unfolds to, without its subject."""
    unfolded = Reducer().unfold(cite("Nat.pred", [numeral(0)]))
    assert isinstance(unfolded, App)
    return unfolded.fn


_PREDECESSOR: Final = _unfolded_predecessor()


class Survey:
    """A number is *shared* if the closure could use an equality about it: some function other than
    arithmetic takes it, or it is a factor of a product of unknowns, or the goal is about it.
    """

    def __init__(self, closure: Closure, facts: Facts) -> None:
        self.closure = closure
        self.hypotheses: dict[Fact, Pair] = {}  # each with the pair that proves it
        # A comparison from each class that is neither true nor false, and its sides' difference.
        self.undecided: dict[Node, Polynomial] = {}
        self.shared: dict[Node, Polynomial] = {}  # one member of each class
        self.takers: dict[Node, set[Term]] = {}  # by root: the functions that take its members
        self.products: list[Node] = []  # the nonlinear terms in all of these
        self._facts = facts
        self._polynomials = facts.polynomials
        self._operations = facts.polynomials.operations

    def read_comparisons(self, comparisons: list[Node], derived: dict[Operation, None]) -> None:
        """Take in the comparisons that are true or false.

        Those that arithmetic has `derived` say nothing new.
        """
        closure = self.closure
        seen: set[object] = set()
        for node in comparisons:
            meter.tick()
            root, operation = node.root, self._operations.of(node.term)
            is_decided = root is closure.true or root is closure.false
            key: object = (operation, root) if is_decided else root
            if key in seen or (is_decided and operation in derived):
                continue
            seen.add(key)
            if not is_decided:
                lhs, rhs = operation.operands
                self.undecided[node] = self._polynomials.difference(rhs, lhs)
            elif root is closure.false:
                self.hypotheses[self._facts.hypothesis(app(logic.NOT, node.term))] = (node, root)
            elif operation.kind != EQUAL:  # the forest has the equalities
                self.hypotheses[self._facts.hypothesis(node.term)] = (node, root)

    def read_equalities(self, numbers: list[Node]) -> None:
        """The edges of the forest, the oldest first. A class may have members of other types."""
        edges: list[tuple[int, Node, Node]] = []
        tops: dict[tuple[Node, Term], Node] = {}
        for node in numbers:
            meter.tick()
            edge, type = node.edge, node.type.normal_form()
            if edge is not None and edge.other(node).type.normal_form() is type:
                if not self._is_implied(edge):
                    edges.append((edge.time, edge.lhs, edge.rhs))
            elif (top := tops.setdefault((node.root, type), node)) is not node:
                edges.append((self.closure.clock + len(edges) + 1, top, node))
        for _, lhs, rhs in sorted(edges):
            fact = self._facts.equation(lhs.term, rhs.term)
            if fact.constraints[0].form:
                self.hypotheses.setdefault(fact, (lhs, rhs))

    def _is_implied(self, edge: Edge) -> bool:
        """Whether arithmetic gets the edge from the other edges."""
        reason, head = edge.reason, edge.lhs.head
        if isinstance(reason, Step) or (reason is CONVERSION and prelude_name(head) in _UNFOLDED):
            return True
        lhs, rhs = self._operations.of(edge.lhs.term), self._operations.of(edge.rhs.term)
        is_sum = lhs.kind == ADD and rhs.kind == ADD and prelude_name(head) in NAMES
        return lhs is rhs or (is_sum and isinstance(reason, Congruence) and head is edge.rhs.head)

    def read_uses(self, numbers: list[Node], wanted: list[Node]) -> None:
        """Find the shared numbers. This comes last, when all the products have been met."""
        for node in wanted:
            if number_type(node.type.reduced):
                self._share(node, node.term)
        for root in dict.fromkeys([node.root for node in numbers]):
            for use in root.uses:
                meter.tick()
                if isinstance(use, Node) and use.arg is not None and not self._is_arithmetic(use):
                    self._share(use.arg, use.head)
        seen: set[Operation] = set()
        for node in numbers:
            operation = self._operations.of(node.term)
            if operation.name == "Fin.val":
                self._share(node, node.head)
            elif operation in self._polynomials.nonlinear and operation not in seen:
                seen.add(operation)
                self.products.append(node)
                for operand in operation.operands:
                    if operand in self.closure.nodes:
                        self._share(self.closure.nodes[operand], node.head)

    def _is_arithmetic(self, use: Node) -> bool:
        name = prelude_name(head_of(self._operations.without_instances(use.term)))
        if name in NAMES:
            return name != "Fin.val"
        return name in _RELATIONS or (use.fn is not None and use.fn.term is _PREDECESSOR)

    def _share(self, node: Node, taker: Term) -> None:
        if node.root not in self.takers and number_type(node.type.reduced):
            self.takers[node.root] = set()
            self.shared[node] = self._polynomials.of(node.term)
        self.takers.get(node.root, set()).add(taker)
