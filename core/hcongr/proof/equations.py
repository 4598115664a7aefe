"""Proofs that two terms are equal, each in the weakest form that will do.

The closure treats `p` as `p = True` and `p ↔ q` as `p = q`, which takes `propext`. An equation
keeps the proof that it was given and converts it only on demand, so most proofs need no axiom.
"""

from typing import Final

from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import PROP, Term, app
from hcongr.proof.logic import FALSE, TRIVIAL, TRUE, cite, cite_at, same_type, step

# What `Equation.proof` proves.
REFL: Final = 0  # nothing: the sides are one term
EQ: Final = 1  # lhs = rhs
HEQ: Final = 2  # lhs ≍ rhs
IFF: Final = 3  # lhs ↔ rhs
HOLDS: Final = 4  # the side that is not `True`
FAILS: Final = 5  # the negation of the side that is not `False`
IRRELEVANT: Final = 6  # nothing: the sides are proofs


class Equation:
    """A proof that two terms are equal, in one of the forms above."""

    def __init__(self, lhs: Term, rhs: Term, form: int, proof: Term) -> None:
        self.lhs = lhs
        self.rhs = rhs
        self.form = form
        self.proof = proof

    def eq(self) -> Term:
        """A proof of `lhs = rhs`, whose types must be convertible."""
        lhs, rhs, form = self.lhs, self.rhs, self.form
        if form == EQ:
            return self.proof
        if form == REFL:
            return cite_at("Eq.refl", infer(lhs), [lhs])
        if form == HEQ:
            return step("eq_of_heq", infer(lhs), [lhs, rhs, self.proof])
        if form == IRRELEVANT:
            return cite("proof_irrel", [infer(lhs), lhs, rhs])
        return cite("propext", [lhs, rhs, self.iff()])

    def heq(self) -> Term:
        if self.form == HEQ:
            return self.proof
        if self.form == IRRELEVANT and not same_type(self.lhs, self.rhs):
            return cite("proof_irrel_heq", [infer(self.lhs), infer(self.rhs), self.lhs, self.rhs])
        if self.form == REFL:
            return cite_at("HEq.refl", infer(self.lhs), [self.lhs])
        return step("heq_of_eq", infer(self.lhs), [self.lhs, self.rhs, self.eq()])

    def iff(self) -> Term:
        lhs, rhs, form = self.lhs, self.rhs, self.form
        if form == IFF:
            return self.proof
        if form == REFL:
            return cite("Iff.refl", [lhs])
        if form not in (HOLDS, FAILS):
            return cite("iff_of_eq", [lhs, rhs, self.eq()])
        if rhs is not (TRUE if form == HOLDS else FALSE):
            return cite("Iff.symm", [rhs, lhs, self.symm().iff()])
        return cite("iff_true_intro" if form == HOLDS else "iff_false_intro", [lhs, self.proof])

    def backwards(self, proof: Term) -> Term:
        """A proof of `lhs`, given a proof of `rhs`."""
        if self.form == REFL:
            return proof
        if self.form == HOLDS:
            return self.proof if self.rhs is TRUE else TRIVIAL
        if self.form == FAILS and self.lhs is FALSE:
            return app(self.proof, proof)
        if self.form in (EQ, HEQ):
            return cite_at("Eq.mpr", self.lhs, [self.rhs, self.eq(), proof])
        return cite("Iff.mpr", [self.lhs, self.rhs, self.iff(), proof])

    def holds(self) -> Term:
        """A proof of `lhs`, where `rhs` is `True`."""
        return self.backwards(TRIVIAL)

    def fails(self) -> Term:
        """A proof of `¬ lhs`, where `rhs` is `False`."""
        if self.form == FAILS:
            return self.proof
        return cite("not_false", []) if self.form == REFL else self._forwards()

    def _forwards(self) -> Term:
        """A proof of `lhs → rhs`."""
        if self.form in (EQ, HEQ):
            return cite_at("Eq.mp", self.lhs, [self.rhs, self.eq()])
        return cite("Iff.mp", [self.lhs, self.rhs, self.iff()])

    def symm(self) -> "Equation":
        lhs, rhs, form, proof = self.lhs, self.rhs, self.form, self.proof
        if form == EQ:
            proof = step("Eq.symm", infer(lhs), [lhs, rhs, proof])
        elif form == HEQ:
            proof = step("HEq.symm", infer(lhs), [infer(rhs), lhs, rhs, proof])
        elif form == IFF:
            proof = cite("Iff.symm", [lhs, rhs, proof])
        return Equation(rhs, lhs, form, proof)

    def trans(self, other: "Equation") -> "Equation":
        if self.form == REFL or other.form == REFL:
            return other if self.form == REFL else self
        a, b, c = self.lhs, self.rhs, other.rhs
        if self.form == EQ and other.form == EQ:
            proof = step("Eq.trans", infer(a), [a, b, c, self.proof, other.proof])
            return Equation(a, c, EQ, proof)
        if infer(a) is PROP and infer(b) is PROP and infer(c) is PROP:
            if other.form == HOLDS and c is TRUE:
                return Equation(a, c, HOLDS, self.backwards(other.proof))
            if other.form == FAILS and c is FALSE:
                return Equation(a, c, FAILS, cite("mt", [a, b, self._forwards(), other.proof]))
            if self.form >= IFF or other.form >= IFF:
                return Equation(a, c, IFF, cite("Iff.trans", [a, b, c, self.iff(), other.iff()]))
        args = [infer(b), infer(c), a, b, c, self.heq(), other.heq()]
        return Equation(a, c, HEQ, step("HEq.trans", infer(a), args))


def reflexive(term: Term) -> Equation:
    return Equation(term, term, REFL, term)


def by_conversion(lhs: Term, rhs: Term) -> Equation:
    return Equation(lhs, rhs, EQ, reflexive(lhs).eq())


def absurd(proof: Term) -> Equation:
    """The equation `False = True`, given a proof of `False`."""
    return Equation(FALSE, TRUE, HOLDS, proof)


def joined(steps: list[Equation]) -> Equation:
    """Transitivity as a balanced tree, so that a long chain makes a shallow term."""
    if len(steps) > 2 and steps[-1].form in (HOLDS, FAILS):
        if steps[0].form in (HOLDS, FAILS):
            return steps[0].trans(joined(steps[1:-1]).trans(steps[-1]))
        return joined(steps[:-1]).trans(steps[-1])
    while len(steps) > 1:
        paired: list[Equation] = []
        for i in range(0, len(steps) - 1, 2):
            meter.tick()
            paired.append(steps[i].trans(steps[i + 1]))
        steps = paired + steps[len(paired) * 2 :]
    return steps[0]
