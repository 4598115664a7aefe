"""The reasons that arithmetic gives the closure.

Each proof is `Linear.step (p₁ → … → pₙ → q) certificate h₁ … hₙ`. The statement mentions only the
goal's own terms, so a host may prove it by its own means and leave the certificate aside.
"""

from typing import Final

from hcongr.closure.nodes import Node, Pair, Reason
from hcongr.kernel.substitution import function
from hcongr.kernel.terms import Local, Term, app, apply, arrow
from hcongr.proof import logic
from hcongr.proof.equations import EQ, FAILS, HOLDS, Equation
from hcongr.proof.logic import cite
from hcongr.theories.arithmetic.certificates import Certifier, origins
from hcongr.theories.arithmetic.constraints import Refutation
from hcongr.theories.arithmetic.facts import Fact
from hcongr.theories.arithmetic.operations import EQUAL, is_integer
from hcongr.theories.arithmetic.polynomials import ONE, Polynomials

LINEAR: Final = "linear arithmetic"
POLYNOMIAL: Final = "polynomial arithmetic"  # it has a product of unknowns


class Step(Reason):
    """The `refutation` shows that the `hypotheses` contradict each other, or the `denial`.

    Without a refutation, the two terms are one polynomial.
    """

    def __init__(
        self,
        polynomials: Polynomials,
        terms: list[Term],
        refutation: Refutation | None,
        denial: Fact | None,
        hypotheses: dict[Fact, Pair],
    ) -> None:
        used = set() if refutation is None else origins(refutation)
        self._used = {fact: pair for fact, pair in hypotheses.items() if fact.proof in used}
        monomials = [x for term in terms for x in polynomials.of(term) if x != ONE]
        monomials += [x for fact in self._used for x in fact.variables]
        is_linear = all(len(polynomials.factors[x]) == 1 for x in monomials)
        super().__init__(LINEAR if is_linear else POLYNOMIAL)
        self.words = f"{self.kind} from"
        self._polynomials = polynomials
        self._refutation = refutation
        self._denial = denial

    def premises(self, lhs: Node, rhs: Node) -> list[Pair]:
        return list(self._used.values())

    def prove(self, lhs: Term, rhs: Term, premises: list[Equation]) -> Equation:
        if rhs is logic.TRUE:
            form, conclusion = HOLDS, lhs
        elif rhs is logic.FALSE:
            form, conclusion = FAILS, app(logic.NOT, lhs)
        else:
            form, conclusion = EQ, logic.equality(lhs, rhs)
        certifier = Certifier(self._polynomials)
        if self._refutation is None:
            certificate = certifier.identity(lhs, rhs)
        else:
            certificate = certifier.refute(self._refutation)
        if self._denial is not None:
            certificate = function([_variable(self._denial)], certificate)
            if form != FAILS:
                certificate = self._by_contradiction(conclusion, certificate)
        hypotheses = [_variable(fact) for fact in self._used]
        for hypothesis in reversed(hypotheses):
            conclusion = arrow(hypothesis.type, conclusion)
        step = cite("Linear.step", [conclusion, function(hypotheses, certificate)])
        return Equation(lhs, rhs, form, apply(step, [_proof_of(premise) for premise in premises]))

    def _by_contradiction(self, comparison: Term, refuted_denial: Term) -> Term:
        """A comparison is decidable, so this needs no excluded middle."""
        operation = self._polynomials.operations.of(comparison)
        type = "int" if is_integer(operation.operands[0]) else "nat"
        relation = "eq" if operation.kind == EQUAL else "le"
        lemma = f"Linear.{type}_{relation}_by_contradiction"
        return cite(lemma, [*operation.operands, refuted_denial])


def _variable(hypothesis: Fact) -> Local:
    assert isinstance(hypothesis.proof, Local)
    return hypothesis.proof


def _proof_of(premise: Equation) -> Term:
    if premise.rhs is logic.TRUE:
        return premise.holds()
    return premise.fails() if premise.rhs is logic.FALSE else premise.eq()
