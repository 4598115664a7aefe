"""The theory of proofs: all are equal, and one that occurs in a term shows its proposition."""

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Reason
from hcongr.closure.reasons import WRITTEN, Given
from hcongr.closure.theory import Theory
from hcongr.kernel.terms import Term
from hcongr.proof.equations import IRRELEVANT, Equation
from hcongr.proof.logic import TRIVIAL


class Irrelevance(Reason):
    """The reason why two proofs are equal."""

    def __init__(self) -> None:
        super().__init__("proof irrelevance")

    def prove(self, lhs: Term, rhs: Term, premises: list[Equation]) -> Equation:
        return Equation(lhs, rhs, IRRELEVANT, lhs)


class Proofs(Theory):
    """Puts all proofs in one class, and assumes what each proves."""

    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self._any_proof = closure.add(TRIVIAL, WRITTEN)
        self._irrelevance = Irrelevance()

    def on_term(self, node: Node) -> None:
        if node.type.holds_proofs and node is not self._any_proof:
            self.closure.merge(node, self._any_proof, self._irrelevance)
            self.closure.assume(node.type.term, Witness(node))


class Witness(Given):
    """The reason why a proposition holds when a proof of it occurs in some term."""

    def __init__(self, node: Node) -> None:
        super().__init__("witness", node.term)
        self.generation = node.cause.generation
        self._node = node

    def triggers(self) -> list[tuple[Node, Node]]:
        return [(self._node, self._node)]
