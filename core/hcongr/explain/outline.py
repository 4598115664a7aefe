"""From a derivation, which takes the goal apart by its connectives, to claims."""

from typing import Final

from hcongr.context.context import Binding
from hcongr.explain.argument import Claim, Ground
from hcongr.explain.chains import ChainReader
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.proof import logic
from hcongr.search import problem
from hcongr.search.problem import Derivation, Opening

_WORDS: Final = {
    problem.CALCULATION: ("logic", "restating"),
    problem.CONTRADICTION: ("contradiction", "contradiction"),
    problem.INTRODUCTION: ("introduction", "taking its variables as arbitrary"),
    problem.CONJUNCTION: ("logic", "each part"),
    problem.EQUIVALENCE: ("logic", "both directions"),
    problem.DISJUNCTION: ("logic", "one of its cases"),
    problem.UNFOLDING: ("conversion", "unfolding"),
}


def outline(derivation: Derivation, opening: Opening) -> Ground:
    """The goal's own binders and premises have names, so their introduction needs no step."""
    if derivation.bindings and derivation.bindings[0] in opening.bindings:
        derivation = derivation.parts[0]
    return _outline(derivation, set())


def _outline(derivation: Derivation, assumed: set[Binding]) -> Ground:
    statement, context = derivation.statement, derivation.context
    assumed.update(derivation.bindings)
    sides = logic.as_equality(statement)
    if derivation.chain is None:
        with meter:
            grounds = [_outline(part, assumed) for part in _parts(derivation)]
    else:
        grounds = [ChainReader(context, assumed).read(derivation.chain)]
        is_whole = derivation.kind == problem.CALCULATION or statement is logic.FALSE
        if is_whole and (sides is None or _joins(grounds[0], sides)):
            return grounds[0]
        if grounds[0].claim.kind == derivation.kind == problem.CONTRADICTION:
            grounds = grounds[0].grounds()
    lhs, rhs = (sides.lhs, sides.rhs) if sides else (statement, None)
    claim = Claim(context, lhs, rhs, *_WORDS[derivation.kind])
    claim.grounds = grounds
    if derivation.bindings:
        claim.context = derivation.parts[0].context
        claim.terms = [infer(b.term) for b in derivation.bindings if b.is_fact]
        claim.reason = "assuming" if claim.terms else claim.reason
    return Ground(claim)


def _joins(ground: Ground, sides: logic.Sides) -> bool:
    return ground.claim.rhs is not None and ground.start is sides.lhs and ground.end is sides.rhs


def _parts(derivation: Derivation) -> list[Derivation]:
    """`p ∧ q ∧ r` has three."""
    parts = list(derivation.parts)
    while derivation.kind == parts[-1].kind == problem.CONJUNCTION:
        parts += parts.pop().parts
    return parts
