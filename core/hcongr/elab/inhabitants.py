"""Finds a member of a type, so that an `opaque` constant assumes nothing."""

from typing import Final

from hcongr.context.constants import PRELUDE
from hcongr.context.index import ContextIndex
from hcongr.kernel import levels
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer, convertible, whnf
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import function
from hcongr.kernel.terms import (
    Const,
    Local,
    Pi,
    Sort,
    Term,
    app,
    apply,
    args_of,
    const,
    head_of,
    sort,
)

_DEPTH: Final = 6  # of constructors


def inhabitant(
    index: ContextIndex, type: Term, variables: list[Local], depth: int = _DEPTH
) -> Term | None:
    """A function that ignores its arguments, a type, a constructor, or one of `variables`."""
    meter.tick()
    arguments, result = Reducer().telescope(type)
    variables, result = variables + arguments, whnf(result)
    if isinstance(result, Sort):
        found = _some_type(result)
    else:
        found = _constructed(index, result, variables, depth) if depth else None
    found = found or next((v for v in variables if convertible(v.type, result)), None)
    return None if found is None else function(arguments, found)


def _some_type(universe: Sort) -> Term | None:
    if universe.level is levels.ZERO:
        return PRELUDE["True"].term
    below = levels.minus(universe.level, 1)
    return None if below is None else sort(below)


def _constructed(
    index: ContextIndex, type: Term, variables: list[Local], depth: int
) -> Term | None:
    head = head_of(type)
    datatype = index.datatype(head.declaration) if isinstance(head, Const) else None
    if datatype is None or not isinstance(head, Const):
        return None
    params = args_of(type)[: datatype.family.inductive.params]
    for constructor in sorted(datatype.family.constructors, key=lambda c: c.fields):
        term = apply(const(constructor, head.levels), params)
        while isinstance(rest := whnf(infer(term)), Pi):
            field = inhabitant(index, rest.domain, variables, depth - 1)
            if field is None:
                break
            term = app(term, field)
        if convertible(rest, type):
            return term
    return None
