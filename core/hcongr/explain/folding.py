"""Shows each raw recursor that unfolding left in a proof as the term that it came from."""

from hcongr.closure.reasons import CONVERSION
from hcongr.explain.visible import is_unfolding_residue, visible_subterms
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.search.problem import Derivation


def folds(derivation: Derivation) -> dict[Term, Term]:
    """What the goal or a cited hypothesis or lemma itself says stays as it is."""
    convertible: dict[Term, list[Term]] = {}
    statements = [side for chain in derivation.chains() for side in (chain.lhs, chain.rhs)]
    for chain in derivation.chains():
        for hop in chain.all_hops():
            meter.tick()
            if hop.reason is CONVERSION:
                convertible.setdefault(hop.lhs, []).append(hop.rhs)
                convertible.setdefault(hop.rhs, []).append(hop.lhs)
            elif hop.reason.source is not None:
                statements.append(infer(hop.reason.source.term))
    written = set(visible_subterms(statements)) if convertible else set()
    shown = {
        term: term for term in convertible if term in written or not is_unfolding_residue(term)
    }
    reached = list(shown)
    for term in reached:  # the list grows meanwhile
        for other in convertible[term]:
            meter.tick()
            if other not in shown:
                shown[other] = shown[term]
                reached.append(other)
    return {raw: folded for raw, folded in shown.items() if raw is not folded}
