"""Applying a function: implicit arguments, instances, and the motives of recursors."""

from typing import Final

from hcongr.context.holes import Meta
from hcongr.context.shifting import mentions
from hcongr.elab.elaborator import Elaborator
from hcongr.kernel import levels
from hcongr.kernel.declarations import Recursor
from hcongr.kernel.errors import KernelError
from hcongr.kernel.substitution import instantiate, replace
from hcongr.kernel.terms import (
    EXPLICIT,
    HAS_HOLE,
    IMPLICIT,
    INSTANCE,
    PROP,
    App,
    Local,
    Pi,
    Sort,
    Term,
    Var,
    app,
    apply,
    args_of,
    arrow,
    declaration_of,
    head_of,
)
from hcongr.syntax.tree import Abstraction, Expr, Hole, NamedArgument, Syntax

# Each application finishes a little of the waiting work, so that most terms never hold a hole.
# Doing all of it would take quadratic time on a deep term.
_RECENT: Final = 8
_SMALL: Final = 200


def apply_to(
    e: Elaborator,
    fn: Term,
    args: list[Expr],
    expected: Term | None,
    where: Syntax,
    explicit: bool = False,
) -> Term:
    """With `explicit`, as after `@`, the implicit arguments are among `args`."""
    type = e.type_of(fn)
    named = _named(args)
    if named:
        args = [arg for arg in args if not isinstance(arg, NamedArgument)]
    elif not explicit and expected is not None and isinstance(type, Pi):
        motive = _motive_position(type, len(args))
        if motive >= 0 and not e.is_unknown(expected):
            return _Elimination(e, fn, args, where).run(motive, expected)
    waiting = len(e.postponed)
    given: list[Term] = []
    open_metas: list[Meta] = []
    skipped: list[Local] = []  # explicit parameters before a named one, that get no argument
    used = 0
    while True:
        if not isinstance(type, Pi):
            if used < len(args):
                type = _as_function(e, apply(fn, given), instantiate(type, given), args[used])
            elif named:
                type = _with_parameter(e, fn, instantiate(type, given), next(iter(named.values())))
            else:
                break
        domain = instantiate(type.domain, given)
        if named and type.name in named:
            given.append(e.check(named.pop(type.name).value, domain))
        elif type.mode != EXPLICIT and not explicit:
            if used == len(args) and not named and _wants_binder(e, expected):
                break
            given.append(_implicit(e, type, domain, where))
            if type.mode == IMPLICIT and isinstance(given[-1], Meta):
                open_metas.append(given[-1])
        elif used < len(args):
            if open_metas and used == 0 and expected is not None and not named:
                _propagate(e, type, given, len(args), expected, open_metas)
            arg = args[used]
            if type.mode == INSTANCE and isinstance(arg, Hole):
                given.append(e.instance(domain, arg))
            else:
                given.append(e.check(arg, domain))
            used += 1
        elif named:
            skipped.append(e.open(type.name, domain))
            given.append(skipped[-1])
        else:
            break
        type = type.body
    if not args and open_metas and expected is not None and not skipped:
        e.unify(instantiate(type, given), expected)
    resume_recent(e, waiting)
    result = e.fill(fn) if given else fn
    for value in given:
        result = app(result, fill_if_small(e, value))
    return e.bind(skipped, result, False) if skipped else result


def resume_recent(e: Elaborator, waiting: int) -> None:
    if len(e.postponed) > waiting:
        e.resume(False, max(waiting, len(e.postponed) - _RECENT))


def fill_if_small(e: Elaborator, term: Term) -> Term:
    return e.fill(term) if term.size < _SMALL else term


def _named(args: list[Expr]) -> dict[str, NamedArgument]:
    found: dict[str, NamedArgument] = {}
    for arg in args:
        if isinstance(arg, NamedArgument) and found.setdefault(arg.name.text, arg) is not arg:
            raise arg.name.error(f"the argument `{arg.name.text}` is given twice")
    return found


def _with_parameter(e: Elaborator, fn: Term, type: Term, wanted: NamedArgument) -> Pi:
    reduced = e.whnf(type)
    if not isinstance(reduced, Pi):
        raise wanted.error(f"`{e.show(fn)}` has no parameter `{wanted.name.text}`")
    return reduced


def _implicit(e: Elaborator, binder: Pi, domain: Term, where: Syntax) -> Term:
    if binder.mode == INSTANCE:
        return e.instance(domain, where)
    meta = e.fresh(domain, where, f"the implicit argument `{binder.name}`; give it with `@`")
    meta.name = binder.name
    return meta


def _wants_binder(e: Elaborator, expected: Term | None) -> bool:
    type = None if expected is None else e.resolve(expected)
    return isinstance(type, Pi) and type.mode != EXPLICIT


def _as_function(e: Elaborator, fn: Term, type: Term, arg: Expr) -> Pi:
    reduced = e.whnf(type)
    if not isinstance(reduced, Pi) and e.is_unknown(reduced):
        guess = arrow(e.fresh_type(arg, "this argument's type"), e.fresh_type(arg, "a type here"))
        if e.unify(reduced, guess):
            reduced = guess
    elif not isinstance(reduced, Pi) and e.postponed:
        e.resume(True)
        reduced = e.whnf(type)
    if not isinstance(reduced, Pi):
        found = f"`{e.show(fn)}` has type `{e.show(type)}`"
        raise arg.error(f"too many arguments: expected a function, but {found}")
    return reduced


def _propagate(
    e: Elaborator, type: Term, given: list[Term], count: int, expected: Term, metas: list[Meta]
) -> None:
    """Let the expected type decide the implicit arguments before the explicit ones are read.

    For data it decides only types: `n + (m + 1)` is expected where `(n + m) + 1` may be given.
    """
    skipped = 0
    while isinstance(type, Pi) and (count or type.mode != EXPLICIT):
        count -= type.mode == EXPLICIT
        skipped += 1
        type = type.body
    if count or any(mentions(type, i) for i in range(skipped)) or e.is_unknown(expected):
        return
    if expected is PROP:  # the result may be a `Bool`, to be coerced as a whole
        return
    mark = e.mark()
    if not e.unify(instantiate(type, given + [expected] * skipped), expected):
        return
    types = [meta for meta in metas if _is_type_family(meta.type)]
    if len(types) < len(metas) and e.level_of(expected) is not levels.ZERO:
        values = [e.fill(meta) for meta in types]
        e.restore(mark)
        for meta, value in zip(types, values, strict=True):
            e.unify(meta, value)


def _is_type_family(type: Term) -> bool:
    while isinstance(type, Pi):
        type = type.body
    return isinstance(type, Sort)


def _motive_position(type: Term, count: int) -> int:
    """Where a function like a recursor takes the implicit head of its result type, or -1."""
    if not isinstance(type, Pi) or type.mode == EXPLICIT:
        return -1
    binders: list[Pi] = []
    while isinstance(type, Pi):
        binders.append(type)
        type = type.body
    head = head_of(type)
    if not isinstance(type, App) or not isinstance(head, Var) or not count:
        return -1
    position = len(binders) - head.index - 1
    motive = binders[position]
    if motive.mode != IMPLICIT or not all(isinstance(arg, Var) for arg in args_of(type)):
        return -1
    # A projection such as `Sigma.snd` learns its motive from the type of an argument.
    for i in range(position + 1, len(binders)):
        domain = binders[i].domain
        is_rigid = isinstance(domain, App) and not isinstance(head_of(domain), Var)
        if is_rigid and mentions(domain, i - position - 1):
            return -1
    return position


class _Elimination:
    """The motive is the expected type with the major premise and its indices abstracted."""

    def __init__(self, e: Elaborator, fn: Term, args: list[Expr], where: Syntax) -> None:
        self.e = e
        self.fn = fn
        self.args = args
        self.where = where

    def run(self, position: int, expected: Term) -> Term:
        e, args = self.e, list(reversed(self.args))
        type = e.type_of(self.fn)
        given: list[Term] = []
        minors: list[tuple[Meta, Expr]] = []
        missing: list[Local] = []
        while isinstance(type, Pi):
            domain = instantiate(type.domain, given)
            if len(given) == position and self._gives_motive():
                given.append(e.check(args.pop(), domain))
            elif type.mode != EXPLICIT:
                given.append(_implicit(e, type, domain, self.where))
            elif not args:
                expected = self._peel(domain, expected, missing)
                given.append(missing[-1])
            elif len(given) > position and mentions(type.domain, len(given) - position - 1):
                minors.append((e.fresh(domain, args[-1]), args.pop()))
                given.append(minors[-1][0])
            else:
                given.append(e.check(args.pop(), domain))
            type = type.body
        extra = [e.term(arg, None) for arg in reversed(args)]
        for value in reversed(extra):
            expected = arrow(e.type_of(value), expected)
        e.resume(False)
        self._set_motive(given[position], args_of(instantiate(type, given)), expected)
        for meta, syntax in minors:
            if not e.unify(meta, e.check(syntax, meta.type)):
                raise syntax.error("this case does not fit the others")
        return e.fill(apply(self.fn, given[: len(given) - len(missing)] + extra))

    def _gives_motive(self) -> bool:
        """Lean writes `False.rec _ h`: without minor premises, the motive is explicit."""
        recursor, first = declaration_of(self.fn), self.args[0]
        is_empty = isinstance(recursor, Recursor) and not recursor.rules
        return is_empty and len(self.args) > 1 and isinstance(first, (Hole, Abstraction))

    def _peel(self, domain: Term, expected: Term, missing: list[Local]) -> Term:
        e = self.e
        function = e.whnf(expected)
        if not isinstance(function, Pi) or not e.unify(function.domain, domain):
            raise self.where.error(f"too few arguments to make a term of `{e.show(expected)}`")
        missing.append(e.open(function.name, function.domain))
        return instantiate(function.body, [missing[-1]])

    def _set_motive(self, motive: Term, targets: list[Term], expected: Term) -> None:
        e = self.e
        if not e.is_unknown(motive):
            return
        variables: list[Local] = []
        type = e.type_of(motive)
        for _ in targets:
            type = e.whnf(type)
            assert isinstance(type, Pi)
            variables.append(e.open(type.name, type.domain))
            type = instantiate(type.body, [variables[-1]])
        body = e.fill(expected)
        for target, variable in reversed(list(zip(targets, variables, strict=True))):
            body = replace(body, {e.fill(target): variable})
        value = e.bind(variables, body, False)
        if value.flags & HAS_HOLE or _is_well_typed(e, value):
            if e.unify(motive, value):
                return
            if not e.unify(e.type_of(body), type):
                goal = f"`{e.show(expected)}`"
                raise self.where.error(f"this can only prove a proposition, and {goal} is not one")
        raise self.where.error(f"the motive `{e.show(value)}` is ill-typed; give one with `@`")


def _is_well_typed(e: Elaborator, term: Term) -> bool:
    try:
        e.type_of(term)
    except KernelError:
        return False
    return True
