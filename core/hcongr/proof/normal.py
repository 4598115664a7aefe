"""Normal forms, so that convertible terms can be told by identity."""

from typing import Final

from hcongr.context.shifting import eta
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import Definition, Recursor, naturals
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import Rewriter, forall, function, instantiate
from hcongr.kernel.terms import (
    SMALL,
    App,
    Binder,
    Const,
    Local,
    Numeral,
    Pi,
    Sort,
    Term,
    Var,
    app,
    args_of,
    arrow,
    head_of,
    lam,
    numeral,
    pi,
)

ALLOWANCE: Final = 2_000  # reductions


def normal_form(term: Term, reducer: Reducer | None = None, inert: set[Term] | None = None) -> Term:
    """The normal form. Convertible terms share it, if it is reached within the allowance.

    `inert` collects large terms that are their own normal form, so that later calls skip them.
    """
    normaliser = _Normaliser(reducer or Reducer(ALLOWANCE), set() if inert is None else inert)
    try:
        return normaliser.normal(term)
    except LimitError:
        return anonymous(term)


def head_after_reduction(term: Term) -> Term:
    """The head of the weak head normal form, or the term's own if that costs too much."""
    try:
        return head_of(Reducer(ALLOWANCE).whnf(term))
    except LimitError:
        return head_of(term)


def anonymous(term: Term) -> Term:
    """`term` without the names and modes of its binders."""
    if term.size > SMALL:
        return _Anonymiser().rewrite(term)
    if isinstance(term, App):
        return app(anonymous(term.fn), anonymous(term.arg))
    if isinstance(term, Binder):
        return _unnamed(term, anonymous(term.domain), anonymous(term.body))
    return term


def _unnamed(binder: Binder, domain: Term, body: Term) -> Term:
    return pi("_", domain, body) if isinstance(binder, Pi) else lam("_", domain, body)


class _Normaliser:
    """Reduces a term everywhere, and each shared subterm once."""

    def __init__(self, reducer: Reducer, inert: set[Term]) -> None:
        self._reducer = reducer
        self._inert = inert
        self._done: dict[Term, Term] = {}

    def normal(self, term: Term) -> Term:
        if isinstance(term, Local) or term in self._inert:
            return term
        result = self._done.get(term)
        if result is None:
            with meter:
                result = self._done[term] = self._parts(self._reducer.whnf(term))
            if result is term and term.size > SMALL:
                self._inert.add(term)
        return result

    def _parts(self, term: Term) -> Term:
        if isinstance(term, Pi) and not term.body.loose:
            return arrow(self.normal(term.domain), self.normal(term.body))
        if isinstance(term, Binder):
            self._reducer.spend()
            if term.size <= SMALL and _is_plainly_normal(term):
                return anonymous(term)
            x = Local("_", self.normal(term.domain))
            body = self.normal(instantiate(term.body, [x]))
            return forall([x], body) if isinstance(term, Pi) else eta(function([x], body))
        if not isinstance(term, App):
            return numeral(0) if term is naturals.zero else term
        result = head_of(term)
        for arg in args_of(term):
            arg = self.normal(arg)
            if result is naturals.succ and isinstance(arg, Numeral):
                return numeral(arg.value + 1)
            result = app(result, arg)
        return result


def _is_plainly_normal(term: Term) -> bool:
    """Whether a small term plainly has nothing to reduce: no `fun`, definition or number."""
    if isinstance(term, App):
        return _is_plainly_normal(term.fn) and _is_plainly_normal(term.arg)
    if isinstance(term, Pi):
        return _is_plainly_normal(term.domain) and _is_plainly_normal(term.body)
    if isinstance(term, Const):
        is_number = term is naturals.zero or term is naturals.succ
        return not is_number and not isinstance(term.declaration, (Definition, Recursor))
    return isinstance(term, (Var, Local, Sort))


class _Anonymiser(Rewriter):
    """`anonymous`, for a large term."""

    def __init__(self) -> None:
        self._done: dict[Term, Term] = {}

    def replace(self, term: Term, binders: int) -> Term | None:
        if not isinstance(term, Binder):
            return None
        if term not in self._done:
            with meter:
                domain, body = self.rewrite(term.domain), self.rewrite(term.body)
            self._done[term] = _unnamed(term, domain, body)
        return self._done[term]
