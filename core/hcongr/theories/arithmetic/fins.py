"""A member of `Fin n` is its value: each gets the term `i.val`, whose bound arithmetic knows."""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node
from hcongr.closure.reasons import WRITTEN, Rule
from hcongr.closure.signatures import Signature
from hcongr.closure.theory import Theory
from hcongr.kernel.checker import infer
from hcongr.kernel.terms import App, Const, Term
from hcongr.proof import logic
from hcongr.proof.equations import EQ, HEQ, IFF, REFL, Equation
from hcongr.proof.logic import cite
from hcongr.theories.arithmetic.operations import prelude_name

_WORDS: Final = "extensionality of `Fin`"


def _bound_of(type: Term) -> Term | None:
    """The `n` of `Fin n`."""
    if isinstance(type, App) and isinstance(former := type.fn, Const):
        return type.arg if former.declaration.name == "Fin" and prelude_name(former) else None
    return None


def add_members_in_scope(closure: Closure) -> bool:
    """A variable of `Fin n` shows that `0 < n`, though no fact mentions it. Whether any is new."""
    members = [term for term in closure.witnesses.terms() if _bound_of(infer(term)) is not None]
    new = [term for term in members if term not in closure.nodes]
    for term in new:
        closure.add(term, WRITTEN)
    return bool(new)


class _Member(Signature):
    """Keyed by the classes of its bound and its value."""

    def collide(self, other: Signature) -> None:
        premises = list(zip(other.parts, self.parts, strict=True))
        build = partial(_same_value, other.owner.term, self.owner.term)
        self.closure.merge(other.owner, self.owner, Rule("extensionality", _WORDS, premises, build))


def _same_value(a: Term, b: Term, premises: list[Equation]) -> Equation:
    bounds, values = premises
    if bounds.form == REFL:
        return Equation(a, b, EQ, cite("Fin.ext", [bounds.lhs, a, b, values.eq()]))
    proof = cite("Fin.heq_of_val_eq", [bounds.lhs, bounds.rhs, bounds.eq(), a, b, values.eq()])
    return Equation(a, b, HEQ, proof)


def _by_values(atom: Term, values: Term, args: list[Term], _: list[Equation]) -> Equation:
    return Equation(atom, values, IFF, cite("Fin.ext_iff", args))


class Fins(Theory):
    def on_term(self, node: Node) -> None:
        closure, bound = self.closure, _bound_of(node.type.reduced)
        if bound is not None:
            value = closure.add(cite("Fin.val", [bound, node.term]), node.cause)
            closure.enter(_Member(closure, node, self, [closure.nodes[bound], value]))
        elif node.type.holds_propositions and node.arg is not None:
            bound = _bound_of(node.arg.type.reduced)
            sides = None if bound is None else logic.as_equality(node.term)
            if bound is not None and sides is not None and not sides.is_heterogeneous:
                a, b = [cite("Fin.val", [bound, side]) for side in (sides.lhs, sides.rhs)]
                values = closure.add(logic.equality(a, b), node.cause)
                build = partial(_by_values, node.term, values.term, [bound, sides.lhs, sides.rhs])
                closure.merge(node, values, Rule("extensionality", _WORDS, [], build))
