"""Unfolding only what is declared `abbrev` or `@[reducible]`."""

from hcongr.context.shifting import open_beta
from hcongr.kernel.declarations import Definition
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate_levels
from hcongr.kernel.terms import Const, Term, args_of, head_of


def unfold_reducible(term: Term) -> Term:
    """Unfold at the head for as long as it is reducible. The term may have loose variables."""
    while isinstance(head := head_of(term), Const):
        definition = head.declaration
        if not isinstance(definition, Definition) or not definition.is_reducible:
            break
        meter.tick()
        value = instantiate_levels(definition.value, definition.universes, head.levels)
        term = open_beta(value, args_of(term))
    return term
