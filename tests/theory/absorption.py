"""A toy theory, absorption: `p ∧ (q ∨ r)` is equal to `p`, once `p` and `q` are equal."""

from functools import partial

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Use
from hcongr.closure.reasons import Rule
from hcongr.closure.theory import Theory
from hcongr.kernel.substitution import function
from hcongr.kernel.terms import Local, Term
from hcongr.proof import logic
from hcongr.proof.equations import IFF, Equation
from hcongr.proof.logic import cite


class Absorption(Theory):
    def on_term(self, node: Node) -> None:
        outer = logic.as_binary(logic.AND, node.term)
        inner = outer and logic.as_binary(logic.OR, outer.rhs)
        if outer and inner:
            closure = self.closure
            p, q = closure.nodes[outer.lhs], closure.nodes[inner.lhs]
            candidate = Candidate(closure, node, p, q, inner.rhs)
            closure.watch(p, candidate)
            closure.watch(q, candidate)
            candidate.wake()


class Candidate(Use):
    """A term `p ∧ (q ∨ r)`, which waits for `p` and `q` to become equal."""

    def __init__(self, closure: Closure, node: Node, p: Node, q: Node, r: Term) -> None:
        self.closure, self.node, self.p, self.q, self.r = closure, node, p, q, r

    def wake(self) -> None:
        if self.p.root is self.q.root:
            build = partial(absorb, self.node.term, self.r)
            rule = Rule("absorption", "absorption", [(self.p, self.q)], build)
            self.closure.merge(self.node, self.p, rule)


def absorb(conjunction: Term, r: Term, premises: list[Equation]) -> Equation:
    """A proof of `p ∧ (q ∨ r) ↔ p`, from one that `p` and `q` are equal."""
    [same] = premises
    p, q = same.lhs, same.rhs
    either, hp = cite("Or", [q, r]), Local("hp", p)
    left = cite("Or.inl", [q, r, same.symm().backwards(hp)])
    there = cite("And.left", [p, either])
    back = function([hp], cite("And.intro", [p, either, hp, left]))
    return Equation(conjunction, p, IFF, cite("Iff.intro", [conjunction, p, there, back]))
