"""Answers a query: are two terms equal, distinct or neither, in a context?"""

from hcongr.context.context import Context
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import whnf
from hcongr.kernel.terms import PROP, Term
from hcongr.proof import logic
from hcongr.results import Verdict
from hcongr.search.attempt import follows
from hcongr.search.engine import Engine
from hcongr.search.problem import Opening, Problem


def compare(engine: Engine, context: Context, lhs: Term, rhs: Term) -> tuple[Verdict, bool]:
    """The verdict on two terms, and whether the facts are consistent.

    Propositions are equal if each implies the other.
    """
    verdict, is_consistent = engine.solver().compare(context, lhs, rhs)
    if verdict == Verdict.UNKNOWN and whnf(infer(lhs)) is PROP and whnf(infer(rhs)) is PROP:
        opening = Opening(context, logic.equality(lhs, rhs))
        if follows(engine, Problem(opening, "cc", [], None, context.options)):
            return Verdict.EQUAL, is_consistent
    return verdict, is_consistent
