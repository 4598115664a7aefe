"""Turns the solver's refutations into proof terms.

All is proved in `Nat`, with each inequality as `lhs ≤ rhs` between sums. A run of substitutions and
eliminations collapses into one weighted sum of inequalities, and one identity of polynomials shows
that the sum is absurd, or that it can be rounded.
"""

import heapq
from functools import reduce

from hcongr.kernel.checker import infer
from hcongr.kernel.declarations import naturals
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import function
from hcongr.kernel.terms import Local, Term, args_of, numeral
from hcongr.proof import logic
from hcongr.proof.logic import cite, cite_at
from hcongr.theories.arithmetic.constraints import (
    Bound,
    Combination,
    Constraint,
    Contradiction,
    Cut,
    Refutation,
    Split,
    Squeeze,
    divided,
)
from hcongr.theories.arithmetic.differences import Differences
from hcongr.theories.arithmetic.facts import Comparison, Disjunction, NotNegative
from hcongr.theories.arithmetic.operations import is_integer
from hcongr.theories.arithmetic.polynomials import ONE, Polynomial, Polynomials, add_multiple
from hcongr.theories.arithmetic.semiring import Semiring, plus, times


def origins(refutation: Refutation) -> set[Term]:
    """The hypotheses and laws that a refutation starts from."""
    found: set[Term] = set()
    seen: set[Cut] = set()
    sums: list[Constraint] = []
    refutations = [refutation]
    for each in refutations:  # it grows meanwhile, and so does `sums` below
        if isinstance(each, Contradiction):
            sums.append(each.constraint)
        elif isinstance(each, Split):
            refutations += each.parts
            if isinstance(each.choice, Disjunction):
                found.add(each.choice.evidence.origin())
    for total in sums:
        for part, _ in _flattened(total):
            if isinstance(part, Comparison):
                found.add(part.evidence.origin())
            elif isinstance(part, Cut) and part not in seen:
                seen.add(part)
                sums.append(part.parent)
    return found


def _flattened(root: Constraint) -> list[tuple[Constraint, int]]:
    """`root` as a weighted sum of cuts and of given constraints."""
    factors = {root: 1}
    waiting = [(-root.serial, root)]  # the newest first, so that its factor is complete
    found: list[tuple[Constraint, int]] = []
    while waiting:
        meter.tick()
        constraint = heapq.heappop(waiting)[1]
        factor = factors[constraint]
        parts: list[tuple[int, Constraint]] = []
        if isinstance(constraint, Combination):
            parts = constraint.parts
        elif isinstance(constraint, Squeeze):
            parts = [(1, constraint.lower)] if factor > 0 else [(-1, constraint.upper)]
        elif factor and isinstance(constraint, (Cut, Bound, Comparison, NotNegative)):
            found.append((constraint, factor))
        for share, part in parts if factor else []:
            if part not in factors:
                factors[part] = 0
                heapq.heappush(waiting, (-part.serial, part))
            factors[part] += share * factor
    return found


class _Inequality:
    """`proof` shows `lhs ≤ rhs` in `Nat`, and `form` is `rhs - lhs` in the problem's variables."""

    def __init__(self, lhs: Term, rhs: Term, proof: Term, form: Polynomial) -> None:
        self.lhs = lhs
        self.rhs = rhs
        self.proof = proof
        self.form = form


class Certifier:
    """Builds the proof of one step."""

    def __init__(self, polynomials: Polynomials) -> None:
        self._polynomials = polynomials
        self._semiring = Semiring(polynomials.operations)
        self._differences = Differences(polynomials.operations)
        self._proved: dict[Constraint, _Inequality] = {}  # the cuts and the bounds

    def identity(self, a: Term, b: Term) -> Term:
        """A proof of `a = b`, whose sides are one polynomial."""
        if not is_integer(a):
            return self._semiring.equal(a, b)
        lhs, rhs, iff = self._differences.compared(a, b, True)
        return cite("Iff.mpr", [*args_of(infer(iff)), iff, self._semiring.equal(lhs, rhs)])

    def refute(self, refutation: Refutation) -> Term:
        """A proof of `False`."""
        if isinstance(refutation, Contradiction):
            total = self._sum(refutation.constraint)
            slack = numeral(-total.form[ONE] - 1)
            same = self._semiring.equal(total.lhs, plus(plus(total.rhs, slack), numeral(1)))
            return cite("Linear.refute", [total.lhs, total.rhs, slack, total.proof, same])
        assert isinstance(refutation, Split)
        choice = refutation.choice
        if isinstance(choice, Disjunction):
            either, hypotheses = choice.evidence.proof(), choice.hypotheses
        else:
            either, hypotheses = self._dichotomy(choice.cases[0][0], choice.cases[1][0])
        with meter:
            cases = [function([hypotheses[i]], self.refute(refutation.parts[i])) for i in (0, 1)]
        return cite(
            "Or.elim", [hypotheses[0].type, hypotheses[1].type, logic.FALSE, either, *cases]
        )

    def _dichotomy(self, holds: Constraint, fails: Constraint) -> tuple[Term, list[Local]]:
        lhs, rhs = self._sides(holds.form)
        either = cite("Nat.le_or_lt", [lhs, rhs])
        hypotheses = [Local("h", case) for case in args_of(infer(either))]
        self._proved[holds] = _Inequality(lhs, rhs, hypotheses[0], holds.form)
        self._proved[fails] = _Inequality(plus(rhs, numeral(1)), lhs, hypotheses[1], fails.form)
        return either, hypotheses

    def _sum(self, root: Constraint) -> _Inequality:
        """The cuts that it rests on are proved first, the innermost first."""
        todo = [(root, _flattened(root))]
        while True:
            constraint, parts = todo[-1]
            cuts = [part for part, _ in parts if isinstance(part, Cut) and part not in self._proved]
            if cuts:
                todo.append((cuts[0], _flattened(cuts[0].parent)))
                continue
            todo.pop()
            total = _total([self._scaled(part, factor) for part, factor in parts])
            if not todo:
                return total
            assert isinstance(constraint, Cut)
            self._proved[constraint] = self._rounded(total, constraint.by)

    def _rounded(self, total: _Inequality, divisor: int) -> _Inequality:
        form = divided(total.form, divisor)
        x, y = self._sides(form)
        g, one = numeral(divisor), numeral(1)
        slack = numeral(divisor - 1 - total.form.get(ONE, 0) % divisor)
        same = self._semiring.equal(
            plus(total.lhs, times(g, plus(y, one))),
            plus(plus(plus(total.rhs, slack), one), times(g, x)),
        )
        proof = cite("Linear.cut", [total.lhs, total.rhs, x, y, g, slack, total.proof, same])
        return _Inequality(x, y, proof, form)

    def _scaled(self, constraint: Constraint, factor: int) -> _Inequality:
        if isinstance(constraint, Comparison):
            lhs, rhs, proof = self._comparison(constraint, factor < 0)
            form = constraint.form
        elif isinstance(constraint, NotNegative):
            lhs, rhs, form = numeral(0), self._monomial(constraint.monomial), constraint.form
            proof = cite("Nat.zero_le", [rhs])
        else:
            known = self._proved[constraint]
            lhs, rhs, proof, form = known.lhs, known.rhs, known.proof, known.form
        if abs(factor) > 1:
            k = numeral(abs(factor))
            proof = cite("Nat.mul_le_mul_left", [lhs, rhs, k, proof])
            lhs, rhs = times(k, lhs), times(k, rhs)
        return _Inequality(lhs, rhs, proof, {x: factor * each for x, each in form.items()})

    def _comparison(self, comparison: Comparison, is_reversed: bool) -> tuple[Term, Term, Term]:
        lhs, rhs, proof = comparison.lhs, comparison.rhs, comparison.evidence.proof()
        if is_integer(lhs):
            lhs, rhs, iff = self._differences.compared(lhs, rhs, comparison.is_equation)
            proof = cite("Iff.mp", [*args_of(infer(iff)), iff, proof])
        if is_reversed:
            lhs, rhs, proof = rhs, lhs, cite_at("Eq.symm", naturals.type, [lhs, rhs, proof])
        return (
            lhs,
            rhs,
            cite("Nat.le_of_eq", [lhs, rhs, proof]) if comparison.is_equation else proof,
        )

    def _sides(self, form: Polynomial) -> tuple[Term, Term]:
        """Two terms of `Nat`, of which the second less the first is `form`."""
        sides: list[list[Term]] = [[], []]
        for monomial, coefficient in form.items():
            term = self._monomial(monomial)
            parts = [term]
            if monomial in self._polynomials.signed:
                difference = self._differences.of(term)
                parts = [difference.positive, difference.negative]
            for position, part in enumerate(parts):
                multiple = part if abs(coefficient) == 1 else times(numeral(abs(coefficient)), part)
                sides[1 - position if coefficient > 0 else position].append(multiple)
        lhs, rhs = [reduce(plus, side) if side else numeral(0) for side in sides]
        return lhs, rhs

    def _monomial(self, monomial: int) -> Term:
        """It is a term of `Int` if it may be negative."""
        polynomials = self._polynomials
        is_signed = monomial in polynomials.signed
        product: Term | None = None
        for atom in polynomials.factors[monomial]:
            factor = polynomials.atoms[atom].term
            if is_signed and atom not in polynomials.signed:
                factor = cite("Int.ofNat", [factor])
            if product is None:
                product = factor
            else:
                product = (
                    cite("Int.mul", [product, factor]) if is_signed else times(product, factor)
                )
        return product or numeral(1)


def _total(parts: list[_Inequality]) -> _Inequality:
    """Their sum, as a balanced tree."""
    if len(parts) == 1:
        return parts[0]
    x, y = _total(parts[: len(parts) // 2]), _total(parts[len(parts) // 2 :])
    add_multiple(x.form, 1, y.form)
    proof = cite("Nat.add_le_add", [x.lhs, x.rhs, y.lhs, y.rhs, x.proof, y.proof])
    return _Inequality(plus(x.lhs, y.lhs), plus(x.rhs, y.rhs), proof, x.form)
