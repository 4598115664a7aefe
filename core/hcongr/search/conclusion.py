"""Reads the derivation of a goal off a closure that has reached it."""

from collections.abc import Callable
from functools import partial

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Chain, Extractor, Hop
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import WRITTEN, Rule
from hcongr.context.context import Context
from hcongr.kernel import levels
from hcongr.kernel.checker import infer
from hcongr.kernel.terms import Term
from hcongr.proof import logic
from hcongr.proof.equations import HEQ, IRRELEVANT, Equation
from hcongr.search.problem import CALCULATION, CONTRADICTION, Derivation
from hcongr.theories.equalities import proof_of

Extraction = Callable[[Closure], Extractor]


def target_of(closure: Closure, goal: Term) -> Pair:
    """The pair whose equality proves the goal: its sides, or itself and `True`."""
    sides = logic.as_equality(goal)
    lhs, rhs = (sides.lhs, sides.rhs) if sides else (goal, logic.TRUE)
    return closure.add(lhs, WRITTEN), closure.add(rhs, WRITTEN)


def reached_pair(closure: Closure, target: Pair) -> Pair:
    """Under a contradiction all propositions are equal, but the direct way may be older."""
    return target if target[0].root is target[1].root else (closure.false, closure.true)


def conclude(extractor: Extractor, context: Context, goal: Term, target: Pair) -> Derivation:
    closure = extractor.closure
    if target[0].root is not target[1].root or goal is logic.FALSE:
        return from_contradiction(context, goal, extractor.chain(closure.false, closure.true))
    if target[0].type.holds_proofs and closure.opaque_proofs and target[0] is not target[1]:
        chain = _irrelevance(extractor, target[0], target[1])
    else:
        chain = extractor.chain(target[0], target[1])
    equation = chain.equation()
    proof = proof_of(goal, equation) if logic.as_equality(goal) else equation.holds()
    return by_chain(CALCULATION, context, goal, proof, chain)


def from_contradiction(context: Context, goal: Term, chain: Chain) -> Derivation:
    """The chain leads from `False` to `True`."""
    return by_chain(CONTRADICTION, context, goal, ex_falso(goal, chain.equation().holds()), chain)


def ex_falso(goal: Term, proof: Term) -> Term:
    return proof if goal is logic.FALSE else logic.cite("False.elim", [goal, proof], [levels.ZERO])


def by_chain(kind: str, context: Context, goal: Term, proof: Term, chain: Chain) -> Derivation:
    found = Derivation(kind, context, goal, proof)
    found.chain = chain
    return found


def _irrelevance(extractor: Extractor, a: Node, b: Node) -> Chain:
    """Two proofs of one proposition need no reason. Else their types must be equal."""
    closure = extractor.closure
    types = [] if logic.same_type(a.term, b.term) else [a.type.term, b.type.term]
    hop = Hop(a.term, b.term, Rule("proof irrelevance", "", [], partial(_proofs, a.term, b.term)))
    if types and all(type in closure.nodes for type in types):
        left, right = closure.nodes[types[0]], closure.nodes[types[1]]
        hop.premises = [extractor.chain(left, right)] if left.root is right.root else []
    chain = Chain(a.term, b.term)
    chain.hops = [hop]
    return chain


def _proofs(a: Term, b: Term, types: list[Equation]) -> Equation:
    if not types:
        return Equation(a, b, IRRELEVANT, a)
    return Equation(a, b, HEQ, logic.cite("proof_heq", [infer(a), infer(b), types[0].eq(), a, b]))
