"""Why two terms are equal, for a hover: the top of the closure's proof, with no term built."""

from typing import Final, NamedTuple

from hcongr.closure.derivation import Extractor
from hcongr.context.context import Context
from hcongr.explain.explanation import steps_for
from hcongr.explain.settings import BRIEF
from hcongr.explain.spelling import Speller
from hcongr.kernel.terms import Term
from hcongr.proof import logic
from hcongr.results import Step
from hcongr.search.conclusion import by_chain, target_of
from hcongr.search.engine import Engine
from hcongr.search.problem import CALCULATION, Opening, Problem

_SHORT: Final = 200  # steps; `explain` is quick enough for these
_SHOWN: Final = 50  # subterms


class Preview(NamedTuple):
    hypotheses: list[str]
    steps: list[Step]


def preview(engine: Engine, context: Context, statement: Term) -> Preview | None:
    """None unless the closure finds `statement` true, and by a long proof.

    As with a query, the kernel is not asked. So it is not for a context that rests on `sorry`.
    """
    solver = engine.solver()
    mark = solver.visit(context)
    try:
        target = target_of(solver.closure, statement)
        if not solver.reach(target) or target[0].root is not target[1].root:
            return None
        chain = Extractor(solver.closure).chain(*target)
    finally:
        solver.back_to(mark)
    hops = chain.all_hops()
    if len(hops) <= _SHORT:
        return None
    ranks = {hop.reason.source: hop.reason.rank for hop in hops if hop.reason.source}
    cited = [b for b in sorted(ranks, key=ranks.__getitem__) if not b.is_ambient]
    derivation = by_chain(CALCULATION, context, statement, logic.TRUE, chain)
    problem = Problem(Opening(context, statement), "cc", [], None, context.options)
    steps = steps_for(problem, derivation, Speller(engine, _SHOWN), most=BRIEF.most_steps)
    engine.scope.move(context.entries)
    return Preview([engine.scope.spell(binding) for binding in cited], steps)
