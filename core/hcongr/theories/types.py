"""The theory of types: heterogeneously equal terms have equal types."""

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Edge
from hcongr.closure.reasons import CONVERSION, Rule
from hcongr.closure.theory import Theory
from hcongr.kernel.checker import infer
from hcongr.kernel.terms import Sort
from hcongr.proof.equations import EQ, Equation
from hcongr.proof.logic import cite_at


class Types(Theory):
    """Merges the types of any two terms that are merged."""

    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        closure.listeners.append(self)

    def on_merge(self, edge: Edge) -> None:
        a, b = edge.lhs, edge.rhs
        if a.type is b.type or a.type.holds_proofs or not (a.is_standalone or b.is_standalone):
            return
        if isinstance(a.term, Sort) and isinstance(b.term, Sort):
            return  # two spellings of a universe have two spellings of the next as types, for ever
        closure = self.closure
        left, right = closure.add(a.type.term, a.cause), closure.add(b.type.term, b.cause)
        if left.root is not right.root:
            if a.type.normal_form() is b.type.normal_form():
                closure.merge(left, right, CONVERSION)
            else:
                closure.merge(
                    left,
                    right,
                    Rule("types", "being the types of equal terms", [(a, b)], _of_types),
                )


def _of_types(premises: list[Equation]) -> Equation:
    same = premises[0]
    left, right = infer(same.lhs), infer(same.rhs)
    proof = cite_at("type_eq_of_heq", left, [right, same.lhs, same.rhs, same.heq()])
    return Equation(left, right, EQ, proof)
