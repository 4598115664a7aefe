"""Equalities reach inside products: with `m = n + 1`, the term `m * k` gains `(n + 1) * k`.

Congruence then equates the two, and the new one may have another normal form. Quotients and
powers by an unknown are treated alike.
"""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import replace
from hcongr.kernel.terms import Term
from hcongr.theories.arithmetic.operations import ATOM
from hcongr.theories.arithmetic.polynomials import Polynomials, is_constant
from hcongr.theories.fuel import Variant

_MAX_ROUNDS: Final = 3  # since with `x = x * y` it would go on for ever


class Products:
    def __init__(self, closure: Closure) -> None:
        self._closure = closure
        self._rounds: dict[Term, int] = {}  # how many substitutions led to each variant

    def substitute(
        self, polynomials: Polynomials, products: list[Node], numbers: list[Node]
    ) -> bool:
        """Whether it added a term. `numbers` are in the order in which they were added."""
        closure = self._closure
        classes: dict[Node, list[Node]] = {}
        for node in numbers if products else []:
            classes.setdefault(node.root, []).append(node)
        found = False
        for product in products:
            meter.tick()
            replaced: list[Pair] = []
            for atom in _atoms(polynomials, polynomials.operations.of(product.term).operands):
                old = closure.nodes.get(polynomials.atoms[atom].term)
                if old is not None and old.root in classes:
                    replaced.append((old, _plainest(polynomials, old, atom, classes[old.root])))
            variant = replace(product.term, {old.term: new.term for old, new in replaced})
            rounds = self._rounds.get(product.term, 0) + 1
            if (
                variant not in closure.nodes
                and variant not in self._rounds
                and rounds <= _MAX_ROUNDS
            ):
                closure.trail.insert(self._rounds, variant, rounds)
                closure.tasks.add(Variant(closure, product, variant, replaced))
                found = True
        return found


def _atoms(polynomials: Polynomials, terms: list[Term]) -> list[int]:
    monomials = [monomial for term in terms for monomial in polynomials.of(term)]
    return list(dict.fromkeys([atom for each in monomials for atom in polynomials.factors[each]]))


def _plainest(polynomials: Polynomials, old: Node, atom: int, members: list[Node]) -> Node:
    """A numeral that equals the atom, or else a polynomial without it, or else the first atom."""
    members = [each for each in members if each.type.normal_form() is old.type.normal_form()]
    compound = [each for each in members if polynomials.operations.of(each.term).kind != ATOM]
    for member in compound:
        if is_constant(polynomials.of(member.term)):
            return member
    for member in compound:
        if atom not in _atoms(polynomials, [member.term]):
            return member
    return next(each for each in members if each not in compound)
