"""Conversion as Coq does it, where `nat` is unary and large numerals are opaque."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Final

from hcongr.kernel.conversion import Reducer, as_constructor, whnf
from hcongr.kernel.declarations import Constructor, Definition, Recursor, naturals
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, forall, function, instantiate, instantiate_levels
from hcongr.kernel.terms import (
    HAS_LOCAL,
    App,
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
    numeral,
    rebind,
)

MAX_UNARY: Final = 5_000
_MAX_DIVIDEND: Final = 50  # unary division takes quadratic time
_GLANCE: Final = 2_000  # reductions
HOLE: Final = Local("n", naturals.type)


@dataclass(frozen=True)
class Step:
    """To go on, `before` must become `after` where `context` has its hole."""

    context: Term
    before: Term
    after: Term
    is_left: bool = True

    def inside(self, wrap: Callable[[Term], Term]) -> "Step":
        return Step(wrap(self.context), self.before, self.after, self.is_left)

    def on_right(self) -> "Step":
        return Step(self.context, self.before, self.after, False)


def _with_argument(term: Term, position: int, arg: Term) -> Term:
    args = args_of(term)
    return apply(head_of(term), [*args[:position], arg, *args[position + 1 :]])


def _counted_down(term: Term) -> Term | Step:
    if isinstance(term, Numeral) and term.value > MAX_UNARY:
        return Step(HOLE, term, as_constructor(term))
    return as_constructor(term)


class UnaryConversion:
    """Follows a conversion that our kernel accepts, up to the first step that Coq cannot take."""

    def __init__(self) -> None:
        self._reducer = Reducer()
        self._met: set[tuple[Term, Term]] = set()

    def obstacle(self, a: Term, b: Term) -> Step | None:
        if a is b or (a, b) in self._met:
            return None
        with meter:
            step = self._compare(a, b)
        if step is None:
            self._met.add((a, b))
        return step

    def _compare(self, a: Term, b: Term) -> Step | None:
        while a is not b:
            if _are_alike(a, b):
                return self._in_arguments(a, b)
            is_left = _urgency(a) >= _urgency(b)
            reduced = self._reduce(a if is_left else b)
            if reduced is None:
                is_left = not is_left
                reduced = self._reduce(a if is_left else b)
            if reduced is None:
                return self._in_normal_forms(a, b)
            if isinstance(reduced, Step):
                return reduced if is_left else reduced.on_right()
            a, b = (reduced, b) if is_left else (a, reduced)
        return None

    def _in_normal_forms(self, a: Term, b: Term) -> Step | None:
        if isinstance(a, Numeral) or isinstance(b, Numeral):
            left, right = _counted_down(a), _counted_down(b)
            if isinstance(left, Step):
                return left
            return right.on_right() if isinstance(right, Step) else self.obstacle(left, right)
        binder = a if isinstance(a, Binder) else b
        if not isinstance(binder, Binder):
            return self._in_arguments(a, b)
        if isinstance(a, Binder) and isinstance(b, Binder):
            step = self.obstacle(a.domain, b.domain)
            if step is not None:
                side = a if step.is_left else b
                return step.inside(lambda domain: rebind(side, domain, side.body))
        x = Local(binder.name, binder.domain)
        a, b = (instantiate(t.body, [x]) if isinstance(t, Binder) else app(t, x) for t in (a, b))
        step = self.obstacle(a, b)
        return step and step.inside(partial(forall if isinstance(binder, Pi) else function, [x]))

    def _in_arguments(self, a: Term, b: Term) -> Step | None:
        for position, (x, y) in enumerate(zip(args_of(a), args_of(b), strict=True)):
            if (step := self.obstacle(x, y)) is not None:
                return step.inside(partial(_with_argument, a if step.is_left else b, position))
        return None

    def _reduce(self, term: Term) -> Term | Step | None:
        """One step at the head, if there is one."""
        self._reducer.spend()
        head, args = head_of(term), args_of(term)
        if isinstance(head, Lambda):
            return beta(head, args) if args else None
        if not isinstance(head, Const):
            return None
        declaration = head.declaration
        if isinstance(declaration, Recursor) and len(args) > declaration.major:
            return self._iota(term, head, declaration)
        if isinstance(declaration, Definition) and declaration.native and len(args) == 2:
            values = [None if term.flags & HAS_LOCAL else self._reducer.evaluate(x) for x in args]
            if values[0] is not None and values[1] is not None:
                return self._calculate(term, [values[0], values[1]])
        return self._reducer.unfold(term)

    def _calculate(self, term: Term, values: list[int]) -> Term | Step:
        for position, (arg, value) in enumerate(zip(args_of(term), values, strict=True)):
            if (step := self._evaluate(arg, value)) is not None:
                return step.inside(partial(_with_argument, term, position))
        sum = apply(head_of(term), [numeral(value) for value in values])
        result = whnf(sum)
        assert isinstance(result, Numeral)
        is_slow = operation_of(sum) == "div" and values[0] > _MAX_DIVIDEND
        is_large = max(*values, result.value) > MAX_UNARY
        return Step(HOLE, sum, result) if is_slow or is_large else result

    def _evaluate(self, term: Term, value: int) -> Step | None:
        """A step that brings `term` nearer to its numeral, even where the numeral is what moves."""
        step = self.obstacle(term, numeral(value))
        if step is None or step.is_left:
            return step
        head = self._head_form(term)
        assert isinstance(head, App)
        inner = self._evaluate(head.arg, value - 1)
        if inner is None:
            return Step(HOLE, app(naturals.succ, numeral(value - 1)), numeral(value))
        return inner.inside(partial(app, naturals.succ))

    def _head_form(self, term: Term) -> Term | Step:
        with meter:
            while (reduced := self._reduce(term)) is not None:
                if isinstance(reduced, Step):
                    return reduced
                term = reduced
        return term

    def _iota(self, term: Term, head: Const, recursor: Recursor) -> Term | Step | None:
        args = args_of(term)
        major = self._head_form(args[recursor.major])
        major = major if isinstance(major, Step) else _counted_down(major)
        if isinstance(major, Step):
            return major.inside(partial(_with_argument, term, recursor.major))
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


def operation_of(term: Term) -> str:
    declaration = declaration_of(term)
    assert declaration is not None
    return declaration.name.removeprefix("Nat.")
