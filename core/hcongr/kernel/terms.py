"""Interned terms, locally nameless: bound variables are indices and free ones are objects.

There is no node for `let`. A term is a DAG, so `let x := v; e` is `e` with `v` shared.
"""

import itertools
from typing import Final, cast

from hcongr.kernel.errors import LimitError
from hcongr.kernel.interning import enter, entries, table
from hcongr.kernel.levels import ONE, ZERO, Level

# What a term holds, as bits of `Term.flags`.
HAS_LOCAL: Final = 1
HAS_HOLE: Final = 2
HAS_LEVEL_VARIABLE: Final = 4
# These bits and all higher ones, which mark the logic's axioms, pass through declarations and
# the types of variables: they say what a term rests on, however indirectly.
ADMITTED: Final = 8
FIRST_AXIOM_MARK: Final = 16
RESTS_ON: Final = ~7

# How an argument is supplied in source text. The logic ignores it.
EXPLICIT: Final = 0
IMPLICIT: Final = 1
INSTANCE: Final = 2

MAX_NUMERAL_DIGITS: Final = 4_000
_NUMERAL_BOUND: Final[int] = 10**MAX_NUMERAL_DIGITS
SMALL: Final = 48  # up to this size, plain recursion on a term is safe and beats a memo table
_HUGE: Final = 1 << 30
_serials: Final = itertools.count(1)


class Term:
    """A term of the type theory, with facts about it that are worked out when it is built."""

    __slots__ = ("applied", "flags", "inferred", "loose", "newest", "size", "visit")

    def __init__(self, flags: int, loose: int, size: int) -> None:
        self.flags = flags
        self.loose = loose  # one more than its highest unbound index
        self.size = size if size < _HUGE else _HUGE  # as a tree
        self.newest = 0  # the serial number of its youngest free variable
        self.inferred: Term | None = None  # its type; only the checker sets it
        self.visit = 0  # the last walk that came by
        # Its interned applications: the only one, or else each by its argument.
        self.applied: App | dict[Term, App] | None = None


class Declaration:
    """What a constant stands for. `declare` and `inductive` make a document's, after checks."""

    def __init__(self, name: str, universes: list[str], type: Term, flags: int) -> None:
        self.name = name
        self.universes = universes
        self.type = type
        self.flags = (flags | type.flags) & RESTS_ON
        self.assumes: list[str] | None = None  # a cache for `context/user_axioms.py`


class Var(Term):
    """A bound variable, as a de Bruijn index: 0 is the nearest binder."""

    __slots__ = ("index",)

    def __init__(self, index: int) -> None:
        super().__init__(0, index + 1, 1)
        self.index = index


class Local(Term):
    """A free variable. Not interned: two with one name are two variables."""

    __slots__ = ("mode", "name", "type")

    def __init__(self, name: str, type: Term, mode: int = EXPLICIT) -> None:
        super().__init__(HAS_LOCAL | type.flags, 0, 1)
        self.newest = next(_serials)
        self.name = name
        self.type = type
        self.mode = mode


class Sort(Term):
    """`Sort u`. `Prop` is `Sort 0`, and `Type u` is `Sort (u + 1)`."""

    __slots__ = ("level",)

    def __init__(self, level: Level) -> None:
        super().__init__(_level_flags(level), 0, 1)
        self.level = level


class Const(Term):
    """A declaration at some universe levels."""

    __slots__ = ("bodies", "declaration", "levels")

    def __init__(self, declaration: Declaration, levels: list[Level]) -> None:
        flags = declaration.flags
        for level in levels:
            flags |= _level_flags(level)
        super().__init__(flags, 0, 1)
        self.declaration = declaration
        self.levels = levels
        self.bodies: list[Term] | None = None  # its value or its rules, at these levels


class Numeral(Term):
    """A natural number, which stands for so many `Nat.succ`s on `Nat.zero`."""

    __slots__ = ("value",)

    def __init__(self, value: int) -> None:
        super().__init__(0, 0, 1)
        self.value = value


class App(Term):
    """A function applied to one argument."""

    __slots__ = ("arg", "fn")

    def __init__(self, fn: Term, arg: Term) -> None:
        loose = fn.loose if fn.loose > arg.loose else arg.loose
        super().__init__(fn.flags | arg.flags, loose, fn.size + arg.size + 1)
        self.newest = fn.newest if fn.newest > arg.newest else arg.newest
        self.fn = fn
        self.arg = arg


class Binder(Term):
    """A `fun` or a `Π`. Its name and mode are for printing and elaboration only."""

    __slots__ = ("body", "domain", "mode", "name")

    def __init__(self, name: str, domain: Term, body: Term, mode: int) -> None:
        loose = max(domain.loose, body.loose - 1)
        super().__init__(domain.flags | body.flags, loose, domain.size + body.size + 1)
        self.newest = max(domain.newest, body.newest)
        self.name = name
        self.domain = domain
        self.body = body
        self.mode = mode


class Lambda(Binder):
    """`fun x : domain => body`."""

    __slots__ = ()


class Pi(Binder):
    """`(x : domain) → body`, which is also `∀`."""

    __slots__ = ()


def _level_flags(level: Level) -> int:
    return (HAS_LEVEL_VARIABLE if level.variables else 0) | (HAS_HOLE if level.has_hole else 0)


_FIRST_VARS: Final = [Var(index) for index in range(64)]


def var(index: int) -> Term:
    if 0 <= index < len(_FIRST_VARS):
        return _FIRST_VARS[index]
    key = ("var", index)
    return cast(Term, table.get(key) or enter(key, Var(index)))


def sort(level: Level) -> Term:
    key = ("sort", level)
    return cast(Term, table.get(key) or enter(key, Sort(level)))


def const(declaration: Declaration, levels: list[Level]) -> Term:
    # Both forms are the same tuple. The first, which is the commonest, needs no list to build.
    key: object = (declaration, levels[0]) if len(levels) == 1 else (declaration, *levels)
    return cast(Term, table.get(key) or enter(key, Const(declaration, list(levels))))


def numeral(value: int) -> Term:
    if not 0 <= value < _NUMERAL_BOUND:
        raise LimitError(f"a numeral is past the limit of {MAX_NUMERAL_DIGITS:,} digits")
    key = ("numeral", value)
    return cast(Term, table.get(key) or enter(key, Numeral(value)))


def app(fn: Term, arg: Term) -> Term:
    """The interned application. Most functions have only one, so most calls touch no table."""
    known = fn.applied
    if known is None:
        made = fn.applied = App(fn, arg)
    elif isinstance(known, App):
        if known.arg is arg:
            return known
        made = App(fn, arg)
        fn.applied = {known.arg: known, arg: made}
    elif (found := known.get(arg)) is not None:
        return found
    else:
        made = known[arg] = App(fn, arg)
    entries.append(made)
    return made


def apply(fn: Term, args: list[Term]) -> Term:
    for arg in args:
        fn = app(fn, arg)
    return fn


def apply_once(fn: Term, args: list[Term]) -> Term:
    """`apply` without interning, for proofs. No rule needs equal terms to be one object."""
    for arg in args:
        fn = App(fn, arg)
    return fn


def lam(name: str, domain: Term, body: Term, mode: int = EXPLICIT) -> Term:
    key: object = ("fun", name, domain, body, mode)
    return cast(Term, table.get(key) or enter(key, Lambda(name, domain, body, mode)))


def pi(name: str, domain: Term, body: Term, mode: int = EXPLICIT) -> Term:
    key: object = ("pi", name, domain, body, mode)
    return cast(Term, table.get(key) or enter(key, Pi(name, domain, body, mode)))


def arrow(domain: Term, codomain: Term) -> Term:
    return pi("_", domain, codomain)


def rebind(binder: Binder, domain: Term, body: Term) -> Term:
    """A binder like this one, with another domain and body."""
    if isinstance(binder, Pi):
        return pi(binder.name, domain, body, binder.mode)
    return lam(binder.name, domain, body, binder.mode)


def head_of(term: Term) -> Term:
    while isinstance(term, App):
        term = term.fn
    return term


def args_of(term: Term) -> list[Term]:
    args: list[Term] = []
    while isinstance(term, App):
        args.append(term.arg)
        term = term.fn
    args.reverse()
    return args


def declaration_of(term: Term) -> Declaration | None:
    """The declaration at the head of `term`."""
    head = head_of(term)
    return head.declaration if isinstance(head, Const) else None


PROP: Final = sort(ZERO)
TYPE: Final = sort(ONE)
