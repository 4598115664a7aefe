"""Substitution under binders. The kernel needs none: it only ever substitutes closed terms."""

from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import Rewriter
from hcongr.kernel.terms import App, Binder, Lambda, Term, Var, apply, var


class _Shifter(Rewriter):
    """Adds a constant to each loose de Bruijn index."""

    def __init__(self, distance: int) -> None:
        self.distance = distance

    def replace(self, term: Term, binders: int) -> Term | None:
        if term.loose <= binders:
            return term
        return var(term.index + self.distance) if isinstance(term, Var) else None


def shift(term: Term, distance: int) -> Term:
    return _Shifter(distance).rewrite(term) if term.loose and distance else term


class _Substituter(Rewriter):
    """Puts values, which may have loose variables, for bound variables."""

    def __init__(self, values: list[Term]) -> None:
        self.values = values

    def replace(self, term: Term, binders: int) -> Term | None:
        if term.loose <= binders:
            return term
        if not isinstance(term, Var):
            return None
        position = term.index - binders
        if position >= len(self.values):
            return var(term.index - len(self.values))
        return shift(self.values[-position - 1], binders)


def open_beta(fn: Term, args: list[Term]) -> Term:
    """β-reduce where the function and the arguments may have loose variables."""
    taken = 0
    while taken < len(args) and isinstance(fn, Lambda):
        fn = fn.body
        taken += 1
    return apply(_Substituter(args[:taken]).rewrite(fn) if taken else fn, args[taken:])


def mentions(body: Term, index: int = 0) -> bool:
    """Whether the loose variable `index` occurs in `body`."""
    if body.loose <= index + 1:
        return body.loose == index + 1
    seen: set[tuple[Term, int]] = set()
    todo = [(body, index)]
    while todo:
        meter.tick()
        term, index = todo.pop()
        if term.loose == index + 1:
            return True
        if term.loose > index and (term, index) not in seen:
            seen.add((term, index))
            if isinstance(term, App):
                todo += [(term.fn, index), (term.arg, index)]
            elif isinstance(term, Binder):
                todo += [(term.body, index + 1), (term.domain, index)]
    return False


def eta(term: Term) -> Term:
    """`fun x => f x` as `f`; any other term as it is."""
    if isinstance(term, Lambda):
        body = term.body
        if isinstance(body, App) and body.arg is var(0) and not mentions(body.fn):
            return shift(body.fn, -1)
    return term
