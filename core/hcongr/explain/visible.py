"""The parts of a term that a reader sees: not the implicit arguments, and not the plumbing."""

from collections.abc import Iterable

from hcongr.elab import prelude
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import (
    EXPLICIT,
    App,
    Binder,
    Const,
    Local,
    Pi,
    Term,
    args_of,
    head_of,
)

_NUMERAL = prelude.declaration("OfNat.ofNat")


def explicitness(term: Term) -> list[bool]:
    """For each argument of an application, whether it is printed."""
    head, count = head_of(term), len(args_of(term))
    type: Term | None = None
    if isinstance(head, Const):
        if head.declaration is _NUMERAL:
            return [False] * count
        type = head.declaration.type
    elif isinstance(head, Local):
        type = head.type
    modes: list[bool] = []
    while isinstance(type, Pi) and len(modes) < count:
        modes.append(type.mode == EXPLICIT)
        type = type.body
    return modes + [True] * (count - len(modes))


def visible_parts(term: Term) -> list[Term]:
    if isinstance(term, App):
        shown = zip(args_of(term), explicitness(term), strict=True)
        return [head_of(term), *[arg for arg, is_explicit in shown if is_explicit]]
    return [term.domain, term.body] if isinstance(term, Binder) else []


def visible_subterms(roots: Iterable[Term]) -> list[Term]:
    """The closed ones, each once, in the order in which a reader meets them."""
    found: dict[Term, None] = {}
    for root in roots:
        todo = [root]
        while todo:
            meter.tick()
            term = todo.pop()
            if term not in found:
                found[term] = None
                todo += reversed(visible_parts(term))
    return [term for term in found if not term.loose]
