"""The subterms that a reader sees. Implicit arguments and raw recursors are not among them."""

from collections.abc import Iterable
from typing import Final

from hcongr.context.cases import Matcher
from hcongr.context.constants import PRELUDE, builtin
from hcongr.context.context import generic
from hcongr.kernel.declarations import Definition, Recursor
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import (
    EXPLICIT,
    App,
    Binder,
    Const,
    Lambda,
    Local,
    Pi,
    Term,
    args_of,
    declaration_of,
    head_of,
)

_NUMERAL: Final = builtin("OfNat.ofNat")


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


def have_same_visible_parts(a: Term, b: Term) -> bool:
    """Whether two terms differ at most in what is not printed."""
    seen: set[tuple[Term, Term]] = set()
    todo = [(a, b)]
    while todo:
        meter.tick()
        pair = a, b = todo.pop()
        if a is not b and pair not in seen:
            seen.add(pair)
            left, right = visible_parts(a), visible_parts(b)
            if isinstance(a, Const) and isinstance(b, Const):
                is_alike = a.declaration is b.declaration
            else:
                is_alike = type(a) is type(b) and len(left) == len(right) > 0
            if not is_alike or (len(left) == 1 and declaration_of(a) is _NUMERAL):
                return False
            todo += zip(left, right, strict=True)
    return True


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


def is_unfolding_residue(term: Term) -> bool:
    """Whether it is what unfolding leaves: a recursor, a redex, or an operator's own function."""
    head = head_of(term)
    if isinstance(head, Const):
        declaration = head.declaration
        is_native = isinstance(declaration, Definition) and bool(declaration.native)
        return is_native or isinstance(declaration, Recursor)
    return isinstance(head, Lambda) and head is not term


def own_definition(term: Term) -> str | None:
    """The name of the definition at the head of `term`, if the document names it."""
    declaration = declaration_of(term)
    if not isinstance(declaration, Definition) or isinstance(declaration, Matcher):
        return None
    builtin = PRELUDE.get(declaration.name)
    return None if builtin and builtin.stands_for(generic(declaration)) else declaration.name
