"""Probing: an equation under a connective is false if assuming it leads to a contradiction.

So `f a ≠ f b` rules out the case `a = b` of a disjunction, and `i ≠ i + 1` meets the condition of
a lemma. This is no case split, as nothing is kept of an assumption that is not refuted.
"""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Chain, Extractor
from hcongr.closure.nodes import Edge, Node, Pair, path
from hcongr.closure.reasons import Given, Rule
from hcongr.kernel.substitution import function
from hcongr.kernel.terms import Local
from hcongr.proof.equations import FAILS, Equation
from hcongr.proof.logic import FALSE

MAX_PROBES: Final = 64  # only so many equations are tried, the newest


def refute_equations(closure: Closure, equations: list[Node], target: Pair) -> bool:
    """Probe the equations in a saturated closure, and say whether any was refuted."""
    refuted = False
    for atom in dict.fromkeys(equations[-MAX_PROBES:]):
        if closure.is_contradictory or target[0].root is target[1].root:
            break
        is_open = atom.root is not closure.true and atom.root is not closure.false
        reason = _refutation(closure, atom) if is_open else None
        if reason is not None:
            closure.merge(atom, closure.false, reason)
            closure.saturate(target)
            refuted = True
    return refuted


def _refutation(closure: Closure, atom: Node) -> Rule | None:
    mark, start = closure.trail.mark(), closure.clock
    assumed = Local("h", atom.term)
    known: dict[Edge, Pair] = {}  # what the contradiction uses of the state before

    def route(a: Node, b: Node, before: int) -> list[Edge]:
        edges = path(a, b)
        for edge in edges:
            if edge.time <= start:
                known[edge] = (edge.lhs, edge.rhs)
        return edges

    try:
        closure.assume(atom.term, Given("assumption", assumed))
        closure.saturate()
        if not closure.is_contradictory:
            return None
        chain = Extractor(closure, route).chain(closure.false, closure.true)
        return Rule(
            "refutation",
            "its sides being distinct",
            list(known.values()),
            partial(_discharge, assumed, chain),
        )
    finally:
        closure.drop_work()
        closure.trail.undo_to(mark)


def _discharge(assumed: Local, contradiction: Chain, _: list[Equation]) -> Equation:
    proof = function([assumed], contradiction.equation().holds())
    return Equation(assumed.type, FALSE, FAILS, proof)
