"""The one structure that the command line, the RPC methods, Python and the editor all show."""

from collections.abc import Callable

from hcongr.elab.context import Binding
from hcongr.elab.prelude import axioms_of
from hcongr.results import Explanation, Span
from hcongr.search.attempt import Attempt, attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Problem
from hcongr.syntax.printer import FULL, NO_LIMIT

Locator = Callable[[Binding], Span | None]


def nowhere(_: Binding) -> Span | None:
    return None


def explain(engine: Engine, problem: Problem, locate: Locator) -> Explanation:
    return explain_written(engine, problem, attempt(engine, problem), locate)


def explain_written(
    engine: Engine, problem: Problem, result: Attempt, locate: Locator
) -> Explanation:
    """For a goal whose proof term is written out."""
    opening = problem.opening
    goal = engine.printer(opening.outer).show(opening.statement)
    if result.proof is None:
        return Explanation(goal, result.status, result.message)
    proof = engine.printer(opening.outer, FULL, NO_LIMIT).show(result.proof)
    engine.scope.move(opening.inner.entries)
    names = [engine.scope.spell(binding) for binding in result.hypotheses]
    return Explanation(goal, result.status, "", names, proof=proof, axioms=axioms_of(result.proof))
