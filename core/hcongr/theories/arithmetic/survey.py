"""What the closure knows about numbers, and what it would like to know."""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Edge, Node, Pair
from hcongr.closure.reasons import CONVERSION
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import App, Term, app, head_of, numeral
from hcongr.proof import logic
from hcongr.proof.logic import cite
from hcongr.theories.arithmetic.facts import Fact, Facts
from hcongr.theories.arithmetic.operations import ADD, NAMES, prelude_name
from hcongr.theories.arithmetic.steps import KINDS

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
    """A reading of the closure at one moment.

    `numbers` and `comparisons` are its nodes of those kinds. Arithmetic has itself decided the
    comparisons in `derived`, so they say nothing new.
    """

    def __init__(
        self,
        closure: Closure,
        facts: Facts,
        numbers: list[Node],
        comparisons: list[Node],
        derived: dict[object, None],
    ) -> None:
        self.closure = closure
        self.facts = facts
        self.hypotheses: dict[Fact, Pair] = {}  # each with the pair that proves it
        self.undecided: list[Node] = []  # a comparison from each class that is not true or false
        # By root: a member that a function other than arithmetic takes, and all such functions.
        self.shared: dict[Node, Node] = {}
        self.takers: dict[Node, set[Term]] = {}
        self._operations = facts.polynomials.operations
        self._read_comparisons(comparisons, derived)
        self._read_equalities(numbers)
        for root in dict.fromkeys([node.root for node in numbers]):
            self._read_uses(root)

    def _read_comparisons(self, comparisons: list[Node], derived: dict[object, None]) -> None:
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
                self.undecided.append(node)
            elif root is closure.false:
                self.hypotheses[self.facts.hypothesis(app(logic.NOT, node.term))] = (node, root)
            elif operation.name != "Eq":  # the forest has the equalities
                self.hypotheses[self.facts.hypothesis(node.term)] = (node, root)

    def _read_equalities(self, numbers: list[Node]) -> None:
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
            if self.facts.polynomials.difference(lhs.term, rhs.term):
                fact = self.facts.hypothesis(logic.equality(lhs.term, rhs.term))
                self.hypotheses.setdefault(fact, (lhs, rhs))

    def _is_implied(self, edge: Edge) -> bool:
        """Whether arithmetic gets the edge from the other edges."""
        reason = edge.reason
        if reason.kind in KINDS or (
            reason is CONVERSION and prelude_name(edge.lhs.head) in _UNFOLDED
        ):
            return True
        lhs, rhs = self._operations.of(edge.lhs.term), self._operations.of(edge.rhs.term)
        return lhs is rhs or (
            reason.kind == "congruence" and lhs.kind == rhs.kind == ADD and _are_alike(edge)
        )

    def _read_uses(self, root: Node) -> None:
        for use in root.uses:
            meter.tick()
            if isinstance(use, Node) and use.arg is not None and not self._is_arithmetic(use):
                self.share(use.arg, use.head)

    def _is_arithmetic(self, use: Node) -> bool:
        name = prelude_name(head_of(self._operations.without_instances(use.term)))
        if name in NAMES:
            return name != "Fin.val"
        return name in _RELATIONS or (use.fn is not None and use.fn.term is _PREDECESSOR)

    def share(self, node: Node, taker: Term) -> None:
        self.shared.setdefault(node.root, node)
        self.takers.setdefault(node.root, set()).add(taker)


def _are_alike(edge: Edge) -> bool:
    """Whether a congruence is between two calls of one function."""
    return edge.lhs.head is edge.rhs.head
