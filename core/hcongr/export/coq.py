"""A document as one Coq file."""

from hcongr.budget import Budget
from hcongr.document import Document


def export(document: Document, budget: Budget | None = None) -> str:
    """So far it only says how each goal fared."""
    document.check(budget=budget)
    return "".join(f"(* line {goal.line}: {goal.status} *)\n" for goal in document.goals)
