"""Partly applied constructors are injective and disjoint, where the missing fields have values.

Two that are equal are applied to the same values. Congruence equates the results, and the theory
of constructors takes them apart. A type may be empty, so no value is assumed to exist.
"""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import Substitution
from hcongr.closure.signatures import Signature
from hcongr.closure.theory import Theory
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import convertible, whnf
from hcongr.kernel.declarations import Constructor, Inductive
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import function, instantiate
from hcongr.kernel.terms import (
    Const,
    Local,
    Pi,
    Term,
    apply,
    args_of,
    const,
    declaration_of,
    head_of,
)
from hcongr.theories.evidence import Evidence

_MAX_DEPTH: Final = 3  # of the constructors in a value that is built
_MAX_CHOICES: Final = 4  # for a field that later ones depend on
_MAX_GOALS: Final = 500  # types to find a member of, for one pair


class _Partial(Signature):
    """Keyed by its class and its type."""

    def __init__(self, theory: "PartialConstructors", node: Node) -> None:
        super().__init__(theory.closure, node, (theory, node.type.normal_form()), [node])
        self.theory = theory

    def collide(self, other: Signature) -> None:
        pair = (other.owner, self.owner)
        if pair not in self.theory.pairs:
            self.closure.trail.insert(self.theory.pairs, pair, None)


class PartialConstructors(Theory):
    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self.pairs: dict[Pair, None] = {}  # that are equal
        self._applied: dict[Pair, None] = {}

    def on_term(self, node: Node) -> None:
        if node.type.holds_functions and not node.type.holds_proofs:
            declaration = declaration_of(node.head)
            if isinstance(declaration, Constructor):
                self.closure.enter(_Partial(self, node))

    def final_check(self, target: Pair) -> bool:
        """Only now may the variables in scope be read."""
        closure, known = self.closure, len(self._applied)
        for pair in self.pairs:
            meter.tick()
            if pair not in self._applied and not _are_congruent(pair[0], pair[1]):
                values = _Members(closure).arguments(pair[0].type.term, _MAX_DEPTH)
                if values is not None:
                    closure.trail.insert(self._applied, pair, None)
                    for node in pair:
                        cause = Substitution(node, [pair], node.cause.generation)
                        closure.add(apply(node.term, values), cause)
        return len(self._applied) > known


def _are_congruent(f: Node, g: Node) -> bool:
    if f.head is not g.head:
        return False
    return all(a.root is b.root for a, b in zip(f.arguments(), g.arguments(), strict=False))


class _Members:
    """Finds members of types: among the terms at hand, or else built from constructors."""

    def __init__(self, closure: Closure) -> None:
        self._closure = closure
        self._goals = 0
        terms = [node.term for node in closure.nodes.values() if node.is_standalone]
        self._by_type: dict[Term, list[Term]] = {}
        for term in dict.fromkeys(closure.witnesses.terms() + terms):
            meter.tick()
            self._by_type.setdefault(infer(term), []).append(term)

    def arguments(self, type: Term, depth: int, result: Term | None = None) -> list[Term] | None:
        """Values for all that a function of this type takes, so that it gives a `result`."""
        type = whnf(type)
        if not isinstance(type, Pi):
            return [] if result is None or convertible(type, result) else None
        for value in self._of(type.domain, depth)[: _MAX_CHOICES if type.body.loose else 1]:
            with meter:
                rest = self.arguments(instantiate(type.body, [value]), depth, result)
            if rest is not None:
                return [value, *rest]
        return None

    def _of(self, type: Term, depth: int) -> list[Term]:
        self._goals += 1
        if self._goals > _MAX_GOALS:
            return []
        if self._closure.type_info(type).holds_proofs:
            proof = Evidence(self._closure).find(type)
            return [] if proof is None else [proof]
        found = [
            t for known, terms in self._by_type.items() if convertible(known, type) for t in terms
        ]
        return found[:_MAX_CHOICES] + (self._built(whnf(type), depth - 1) if depth else [])

    def _built(self, type: Term, depth: int) -> list[Term]:
        if isinstance(type, Pi):
            x = Local(type.name, type.domain)
            return [function([x], body) for body in self._of(instantiate(type.body, [x]), depth)]
        former = head_of(type)
        if not isinstance(former, Const) or not isinstance(former.declaration, Inductive):
            return []
        datatype, found = self._closure.index.datatype(former.declaration), list[Term]()
        for constructor in datatype.family.constructors if datatype else []:
            params = args_of(type)[: former.declaration.params]
            start = apply(const(constructor, former.levels), params)
            values = self.arguments(infer(start), depth, type)
            if values is not None:
                found.append(apply(start, values))
        return found
