"""Equalities reach inside products: with `m = n + 1`, the term `m * k` gains `(n + 1) * k`.

Congruence then equates the two, and the new one may have another normal form. Quotients and
powers by an unknown are treated alike.
"""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import replace
from hcongr.kernel.terms import Term
from hcongr.theories.arithmetic.operations import ATOM, CONSTANT
from hcongr.theories.arithmetic.polynomials import Polynomials
from hcongr.theories.fuel import Variant

_MAX_ROUNDS: Final = 3  # since with `x = x * y` it would go on for ever


class Products:
    def __init__(self, closure: Closure, polynomials: Polynomials) -> None:
        self._closure = closure
        self._polynomials = polynomials
        self._rounds: dict[Term, int] = {}  # how many substitutions led to each variant

    def substitute(self, products: list[Node], numbers: list[Node]) -> bool:
        """Whether it added a term. `numbers` are in the order in which they were added."""
        closure, polynomials, count = self._closure, self._polynomials, len(self._rounds)
        classes: dict[tuple[Node, Term], list[Node]] = {}
        for node in numbers if products else []:
            classes.setdefault((node.root, node.type.normal_form()), []).append(node)
        for product in products:
            meter.tick()
            replaced: list[Pair] = []
            for atom in self._atoms(polynomials.operations.of(product.term).operands):
                old = closure.nodes.get(polynomials.atoms[atom].term)
                if old is not None:
                    members = classes[old.root, old.type.normal_form()]
                    replaced.append((old, min(members, key=partial(self._complexity, atom))))
            variant = replace(product.term, {old.term: new.term for old, new in replaced})
            rounds = self._rounds.get(product.term, 0) + 1
            is_new = variant not in closure.nodes and variant not in self._rounds
            if is_new and rounds <= _MAX_ROUNDS:
                closure.trail.insert(self._rounds, variant, rounds)
                closure.tasks.add(Variant(closure, product, variant, replaced))
        return len(self._rounds) > count

    def _atoms(self, terms: list[Term]) -> list[int]:
        polynomials = self._polynomials
        monomials = [monomial for term in terms for monomial in polynomials.of(term)]
        return list(dict.fromkeys([atom for x in monomials for atom in polynomials.factors[x]]))

    def _complexity(self, atom: int, member: Node) -> int:
        """For an atom, the best is a numeral, then a polynomial without it, and then an atom."""
        kind = self._polynomials.operations.of(member.term).kind
        if kind == CONSTANT:
            return 0
        if kind == ATOM:
            return 2
        return 3 if atom in self._atoms([member.term]) else 1
