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
        self._atoms: dict[Term, dict[int, None]] = {}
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
            operands = polynomials.operations.of(product.term).operands
            for atom in {**self._atoms_of(operands[0]), **self._atoms_of(operands[1])}:
                old = closure.nodes.get(polynomials.atoms[atom].term)
                if old is not None and atom not in polynomials.oversized:
                    members = classes[old.root, old.type.normal_form()]
                    new = min(members, key=partial(self._complexity, atom))
                    replaced += [] if new is old else [(old, new)]
            if not replaced:
                continue
            variant = replace(product.term, {old.term: new.term for old, new in replaced})
            rounds = self._rounds.get(product.term, 0) + 1
            is_new = variant not in closure.nodes and variant not in self._rounds
            if is_new and rounds <= _MAX_ROUNDS:
                closure.trail.insert(self._rounds, variant, rounds)
                closure.tasks.add(Variant(closure, product, variant, replaced))
        return len(self._rounds) > count

    def _atoms_of(self, term: Term) -> dict[int, None]:
        if term not in self._atoms:
            factors, monomials = self._polynomials.factors, self._polynomials.of(term)
            self._atoms[term] = dict.fromkeys([atom for x in monomials for atom in factors[x]])
        return self._atoms[term]

    def _complexity(self, atom: int, member: Node) -> int:
        """For an atom, the best is a numeral, then a polynomial without it, and then an atom."""
        kind = self._polynomials.operations.of(member.term).kind
        if kind == CONSTANT:
            return 0
        if kind == ATOM:
            return 2
        return 3 if atom in self._atoms_of(member.term) else 1
