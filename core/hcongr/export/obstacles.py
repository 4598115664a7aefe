"""Follows a conversion of our kernel's up to the first step that another prover cannot take."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Final

from hcongr.export.walks import InexpressibleError
from hcongr.kernel.conversion import Reducer, as_constructor
from hcongr.kernel.declarations import Constructor, Definition, Recursor
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import (
    beta,
    forall,
    free_variables,
    function,
    instantiate,
    instantiate_levels,
)
from hcongr.kernel.terms import (
    Binder,
    Const,
    Lambda,
    Local,
    Numeral,
    Pi,
    Term,
    app,
    apply,
    args_of,
    declaration_of,
    head_of,
    rebind,
)

_GLANCE: Final = 2_000  # reductions


class UnderBinderError(InexpressibleError):
    """The term to rewrite mentions a bound variable."""


@dataclass(frozen=True)
class Obstacle:
    """To go on, `before` must be rewritten to `after` at the place of `hole` in `context`."""

    hole: Local
    context: Term
    before: Term
    after: Term
    is_left: bool = True

    def inside(self, wrap: Callable[[Term], Term]) -> "Obstacle":
        return replace(self, context=wrap(self.context))

    def in_argument(self, term: Term, position: int) -> "Obstacle":
        args = args_of(term)
        args[position] = self.context
        return replace(self, context=apply(head_of(term), args))

    def on_right(self) -> "Obstacle":
        return replace(self, is_left=False)


def obstacle_at(before: Term, after: Term, type: Term) -> Obstacle:
    hole = Local("x", type)
    return Obstacle(hole, hole, before, after)


class ForeignConversion:
    """βδηι-conversion, one step at a time. A subclass says where its prover differs from ours."""

    def __init__(self) -> None:
        self.reducer = Reducer()
        self._met: set[tuple[Term, Term]] = set()
        self._head_forms: dict[Term, Term] = {}

    def unfold(self, term: Term) -> Term | Obstacle | None:
        """One δ step at the head, if the other prover has one."""
        return self.reducer.unfold(term)

    def as_constructor(self, term: Term) -> Term | Obstacle:
        return as_constructor(term)

    def stuck(self, term: Term) -> Obstacle | None:
        """What would let a term reduce that only our kernel reduces."""
        return None

    def obstacle(self, a: Term, b: Term) -> Obstacle | None:
        if a is b or (a, b) in self._met:
            return None
        with meter:
            found = self._compare(a, b)
        if found is None:
            self._met.add((a, b))
        return found

    def _compare(self, a: Term, b: Term) -> Obstacle | None:
        while a is not b:
            if _are_alike(a, b):
                return self._in_arguments(a, b)
            is_left = _urgency(a) >= _urgency(b)
            reduced = self.reduce(a if is_left else b)
            if reduced is None:
                is_left = not is_left
                reduced = self.reduce(a if is_left else b)
            if reduced is None:
                return self._in_normal_forms(a, b)
            if isinstance(reduced, Obstacle):
                return reduced if is_left else reduced.on_right()
            a, b = (reduced, b) if is_left else (a, reduced)
        return None

    def _in_normal_forms(self, a: Term, b: Term) -> Obstacle | None:
        if (found := self.stuck(a)) is not None:
            return found
        if (found := self.stuck(b)) is not None:
            return found.on_right()
        if isinstance(a, Numeral) or isinstance(b, Numeral):
            left, right = self.as_constructor(a), self.as_constructor(b)
            if isinstance(left, Obstacle):
                return left
            return right.on_right() if isinstance(right, Obstacle) else self.obstacle(left, right)
        binder = a if isinstance(a, Binder) else b
        if isinstance(binder, Binder):
            return self._under_binder(binder, a, b)
        return self._in_arguments(a, b)

    def _under_binder(self, binder: Binder, a: Term, b: Term) -> Obstacle | None:
        if isinstance(a, Binder) and isinstance(b, Binder):
            found = self.obstacle(a.domain, b.domain)
            if found is not None:
                side = a if found.is_left else b
                return found.inside(lambda domain: rebind(side, domain, side.body))
        x = Local(binder.name, binder.domain)
        a, b = (instantiate(t.body, [x]) if isinstance(t, Binder) else app(t, x) for t in (a, b))
        found = self.obstacle(a, b)
        if found is not None and x in free_variables([found.before]):
            raise UnderBinderError("it needs a rewrite under a binder")
        return found and found.inside(partial(forall if isinstance(binder, Pi) else function, [x]))

    def _in_arguments(self, a: Term, b: Term) -> Obstacle | None:
        for position, (x, y) in enumerate(zip(args_of(a), args_of(b), strict=True)):
            if (found := self.obstacle(x, y)) is not None:
                return found.in_argument(a if found.is_left else b, position)
        return None

    def reduce(self, term: Term) -> Term | Obstacle | None:
        """One step at the head, if there is one."""
        self.reducer.spend()
        head, args = head_of(term), args_of(term)
        if isinstance(head, Lambda):
            return beta(head, args) if args else None
        if not isinstance(head, Const):
            return None
        if isinstance(head.declaration, Recursor) and len(args) > head.declaration.major:
            return self._iota(term, head, head.declaration)
        return self.unfold(term)

    def head_form(self, term: Term) -> Term | Obstacle:
        start = term
        if start not in self._head_forms:
            with meter:
                while (reduced := self.reduce(term)) is not None:
                    if isinstance(reduced, Obstacle):
                        return reduced
                    term = reduced
            self._head_forms[start] = term
        return self._head_forms[start]

    def _iota(self, term: Term, head: Const, recursor: Recursor) -> Term | Obstacle | None:
        args = args_of(term)
        major = self.head_form(args[recursor.major])
        major = major if isinstance(major, Obstacle) else self.as_constructor(major)
        if isinstance(major, Obstacle):
            return major.in_argument(term, recursor.major)
        constructor = declaration_of(major)
        if not isinstance(constructor, Constructor):
            return None
        rule = instantiate_levels(recursor.rules[constructor.tag], recursor.universes, head.levels)
        fields = args_of(major)[recursor.inductive.params :]
        before, after = args[: recursor.first_index], args[recursor.major + 1 :]
        return beta(rule, [head, *before, *fields, *after])


def _are_alike(a: Term, b: Term) -> bool:
    """Whether they apply one constant to arguments that are soon seen to be convertible."""
    xs, ys = args_of(a), args_of(b)
    if not isinstance(head_of(a), Const) or head_of(a) is not head_of(b) or len(xs) != len(ys):
        return False
    if not isinstance(declaration_of(a), (Definition, Recursor)):
        return True
    try:
        return all(map(Reducer(_GLANCE).convertible, xs, ys))
    except LimitError:
        return False


def _urgency(term: Term) -> float:
    """Of two terms, the more urgent is reduced first."""
    declaration = declaration_of(term)
    return declaration.age if isinstance(declaration, Definition) else float("inf")
