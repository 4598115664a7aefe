"""The theory of casts: `cast e a ≍ a`, and likewise for the recursors of `Eq` and `HEq`."""

from functools import partial
from typing import Final

from hcongr.closure.nodes import Node
from hcongr.closure.reasons import Rule
from hcongr.closure.theory import Theory
from hcongr.context.constants import builtin
from hcongr.kernel.terms import Const, Declaration, Term, args_of, head_of
from hcongr.proof.equations import HEQ, Equation
from hcongr.proof.logic import cite


class _Cast:
    """A kind of cast: its lemma, its arity, and which argument is the term that is cast."""

    def __init__(self, lemma: str, arity: int, subject: int) -> None:
        self.lemma = lemma  # it takes the same arguments
        self.arity = arity
        self.subject = subject


CASTS: Final[dict[Declaration, _Cast]] = {
    builtin("cast"): _Cast("cast_heq", 4, 3),
    builtin("Eq.rec"): _Cast("eq_rec_heq", 6, 3),
    builtin("HEq.rec"): _Cast("heq_rec_heq", 7, 3),
}


class Casts(Theory):
    """Merges each cast with the term that it casts."""

    def on_term(self, node: Node) -> None:
        head = node.head
        cast = CASTS.get(head.declaration) if isinstance(head, Const) else None
        if cast is None or node.type.holds_proofs:
            return
        args = node.arguments()
        if len(args) > cast.arity:
            self.closure.add(node.prefix(len(args) - cast.arity).term, node.cause)
        elif len(args) == cast.arity:
            rule = Rule("cast", "dropping the cast", [], partial(_uncast, cast, node.term))
            self.closure.merge(node, args[cast.subject], rule)


def _uncast(cast: _Cast, term: Term, _: list[Equation]) -> Equation:
    head, args = head_of(term), args_of(term)
    assert isinstance(head, Const)
    # A recursor has the universe of its motive first, and the lemma has it last.
    return Equation(term, args[cast.subject], HEQ, cite(cast.lemma, args, head.levels[::-1]))
