"""The reasons for a merge: given facts, congruence, conversion, and the rules of theories."""

from collections.abc import Callable
from typing import Final

from hcongr.closure.nodes import Node, Pair, Reason
from hcongr.context.context import Binding
from hcongr.kernel.terms import Term
from hcongr.proof import equations
from hcongr.proof.congruence import congruence
from hcongr.proof.equations import Equation

WRITTEN: Final = Reason("written")  # the cause of the terms of a goal or a query


class Given(Reason):
    """A fact that comes with its proof: a hypothesis, a lemma instance or a proof in a term."""

    def __init__(self, kind: str, proof: Term, source: Binding | None = None) -> None:
        super().__init__(kind)
        self._proof = proof
        self.source = source
        self.form = equations.HOLDS  # what the proof proves of the merged pair
        self.support: list[Pair] | None = None  # the facts whose proofs are inside `proof`

    @property
    def proof(self) -> Term:
        """A subclass may build it on demand."""
        return self._proof

    def premises(self, lhs: Node, rhs: Node) -> list[Pair]:
        return self.support or []

    def prove(self, lhs: Term, rhs: Term, premises: list[Equation]) -> Equation:
        return Equation(lhs, rhs, self.form, self.proof)


class Congruence(Reason):
    """Congruence: the last `arity` arguments are equal, and so are the functions that take them."""

    def __init__(self, arity: int) -> None:
        super().__init__("congruence")
        self.arity = arity

    def premises(self, lhs: Node, rhs: Node) -> list[Pair]:
        pairs: list[Pair] = []
        for _ in range(self.arity):
            assert lhs.fn and lhs.arg and rhs.fn and rhs.arg
            pairs.append((lhs.arg, rhs.arg))
            lhs, rhs = lhs.fn, rhs.fn
        pairs.append((lhs, rhs))
        pairs.reverse()
        return pairs

    def prove(self, lhs: Term, rhs: Term, premises: list[Equation]) -> Equation:
        return congruence(premises[0], premises[1:])


class Conversion(Reason):
    """The two terms are equal by computation, so `rfl` proves it."""

    def __init__(self) -> None:
        super().__init__("conversion")

    def prove(self, lhs: Term, rhs: Term, premises: list[Equation]) -> Equation:
        return equations.by_conversion(lhs, rhs)


CONVERSION: Final = Conversion()


class Rule(Reason):
    """A theory's reason. `words` read well after "by", and `build` proves it from the premises."""

    def __init__(
        self,
        kind: str,
        words: str,
        premises: list[Pair],
        build: Callable[[list[Equation]], Equation],
    ) -> None:
        super().__init__(kind)
        self.words = words
        self._premises = premises
        self._build = build

    def premises(self, lhs: Node, rhs: Node) -> list[Pair]:
        return self._premises

    def prove(self, lhs: Term, rhs: Term, premises: list[Equation]) -> Equation:
        return self._build(premises)


class Substitution(Reason):
    """The cause of a term that is made from `node` by putting equals for equals."""

    def __init__(self, node: Node, replaced: list[Pair], generation: int) -> None:
        super().__init__("substitution")
        self.generation = generation
        self._triggers = [(node, node), *replaced]

    def triggers(self) -> list[Pair]:
        return self._triggers
