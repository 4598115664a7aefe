"""Describes a branch on which nothing more follows."""

from hcongr.kernel.substitution import leaves
from hcongr.kernel.terms import HAS_LOCAL, Const, Term
from hcongr.proof import logic
from hcongr.search.grind.branch import Branch
from hcongr.search.problem import Failure


def describe(branch: Branch, failure: Failure) -> None:
    """Give the failure the branch's cases, first those that share variables with its goal."""
    cases = [
        part
        for choice in branch.own_choices()
        for part in logic.operands(logic.AND, choice.case.statement)
    ]
    variables = set(leaves([failure.goal], HAS_LOCAL))

    def distance(case: Term) -> int:
        return len([leaf for leaf in leaves([case], HAS_LOCAL) if leaf not in variables])

    failure.branch = sorted(dict.fromkeys(cases), key=distance)
    failure.branch_context = branch.context()
    failure.symbols = [t.declaration for t in branch.closure.nodes if isinstance(t, Const)]
