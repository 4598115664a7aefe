"""Sends each `match` and each form of proof to the module that elaborates it."""

from hcongr.elab.definitions import match_patterns, matching
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.proofs import calc, inner_proofs
from hcongr.kernel.terms import Term
from hcongr.syntax.matches import Alias, Equations, Match
from hcongr.syntax.proofs import Calc, Have
from hcongr.syntax.tree import Expr


def block(e: Elaborator, syntax: Expr, expected: Term | None) -> Term:
    if isinstance(syntax, Match):
        return matching.match(e, syntax, expected)
    if isinstance(syntax, Equations):
        return matching.equations(e, syntax, expected)
    if isinstance(syntax, match_patterns.NumberPattern):
        return match_patterns.number(e, syntax, expected)
    if isinstance(syntax, Alias):
        raise syntax.error("`@` needs a name after it, or else a name before it in a pattern")
    if isinstance(syntax, Have):
        return inner_proofs.have(e, syntax, expected)
    if isinstance(syntax, Calc):
        return calc.calc(e, syntax, expected)
    return inner_proofs.by(e, syntax, expected)
