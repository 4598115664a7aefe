"""Patterns: the terms of a trigger, compiled for matching."""

from typing import Final

from hcongr.context.constants import builtin
from hcongr.context.shifting import eta
from hcongr.ematch.schemes import Scheme
from hcongr.ematch.triggers import Trigger
from hcongr.kernel.checker import infer, is_proof
from hcongr.kernel.conversion import Reducer, convertible, whnf
from hcongr.kernel.declarations import naturals
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import level_variables
from hcongr.kernel.terms import (
    EXPLICIT,
    HAS_LEVEL_VARIABLE,
    HAS_LOCAL,
    INSTANCE,
    App,
    Binder,
    Const,
    Declaration,
    Lambda,
    Pi,
    Term,
    apply,
    args_of,
    declaration_of,
    lam,
)
from hcongr.proof.sums import ADD

_SUMS: Final = (builtin("Add.add"), builtin("Nat.add"))


class Pattern:
    """A part of a trigger."""

    def __init__(self) -> None:
        self.ground: Term | None = None  # the term, if it has no variable
        self.size = 1  # as a tree


class Anything(Pattern):
    """An argument that matches any term, as the other arguments determine it."""


class Variable(Pattern):
    """The variable of the lemma with this `index`."""

    def __init__(self, index: int) -> None:
        super().__init__()
        self.index = index


class Ground(Pattern):
    """A term without variables, which matches the members of its class."""

    def __init__(self, term: Term) -> None:
        super().__init__()
        self.ground = term


class Constant(Pattern):
    """A constant, at any universe levels."""

    def __init__(self, declaration: Declaration) -> None:
        super().__init__()
        self.declaration = declaration


class Application(Pattern):
    """A function applied to one argument."""

    def __init__(self, fn: Pattern, arg: Pattern, ground: Term | None) -> None:
        super().__init__()
        self.fn = fn
        self.arg = arg
        self.ground = ground
        self.size = 1 + fn.size + arg.size


class Offset(Pattern):
    """An offset: `Nat.succ n` or `n + k`. It matches a numeral of at least `k` too."""

    def __init__(self, base: Pattern, amount: int) -> None:
        super().__init__()
        self.base = base
        self.amount = amount
        self._less: dict[int, Pattern] = {amount: base}

    def less(self, amount: int) -> Pattern:
        if amount not in self._less:
            self._less[amount] = Offset(self.base, self.amount - amount)
        return self._less[amount]


class Abstraction(Pattern):
    """A binder with variables in it, which is left to unification."""

    def __init__(self, term: Term) -> None:
        super().__init__()
        self.term = term


class CompiledTrigger:
    """Patterns that must all match for a lemma to fire."""

    def __init__(self, scheme: Scheme, trigger: Trigger) -> None:
        self.scheme = scheme
        self.cost = trigger.cost
        self._occurrences = [0] * len(scheme.variables)
        self.patterns = [_Compiler(scheme, t, self._occurrences).compile() for t in trigger.terms]

    def constrains(self, pattern: Pattern) -> bool:
        """Whether a merge can make this part match a term that it did not match before."""
        if isinstance(pattern, Variable):
            return self._occurrences[pattern.index] > 1
        return not isinstance(pattern, Anything)


class _Compiler:
    """Turns one term into a pattern, and counts the occurrences of each variable."""

    def __init__(self, scheme: Scheme, root: Term, occurrences: list[int]) -> None:
        self._occurrences = occurrences
        self._scheme = scheme
        self._root = root

    def compile(self) -> Pattern:
        root = self._root
        return self._application(root) if isinstance(root, App) else self._argument(root)

    def _is_ground(self, term: Term) -> bool:
        scheme = self._scheme
        if scheme.universes and term.flags & HAS_LEVEL_VARIABLE and level_variables([term]):
            return False
        return not scheme.covered(term)

    def _argument(self, term: Term) -> Pattern:
        while isinstance(term, Lambda) and (reduced := _eta_inside(term)) is not term:
            term = reduced
        if term in self._scheme.positions:
            self._occurrences[self._scheme.positions[term]] += 1
            return Variable(self._scheme.positions[term])
        if self._is_ground(term):
            return Ground(term)
        if isinstance(term, Const):
            return Constant(term.declaration)
        if isinstance(term, Binder):
            return Abstraction(term)
        if not isinstance(term, App):
            return Anything()
        with meter:
            offset = _as_offset(term)
            if offset is not None:
                base = self._argument(offset[0])
                return Offset(base, offset[1]) if offset[1] else base
            return self._application(term)

    def _application(self, term: Term) -> Pattern:
        if not isinstance(term, App):
            return self._argument(term)
        with meter:
            fn = self._application(term.fn)
        arg = Anything() if self._is_determined(term) else self._argument(term.arg)
        return Application(fn, arg, term if self._is_ground(term) else None)

    def _is_determined(self, term: App) -> bool:
        """A proof, an instance, or an index such as the `n + 1` in `@rev A (n + 1) (x :: v)`."""
        arg, binder = term.arg, whnf(infer(term.fn))
        assert isinstance(binder, Pi)
        if arg in self._scheme.positions:
            return False
        if is_proof(arg):
            return True
        if binder.mode == EXPLICIT or self._is_ground(arg):
            return False
        if binder.mode == INSTANCE:
            return True
        return self._scheme.covered(arg) <= self._explicitly_covered(self._root)

    def _explicitly_covered(self, term: Term) -> set[int]:
        if term in self._scheme.positions:
            return {self._scheme.positions[term]}
        found: set[int] = set()
        while isinstance(term, App):
            binder = whnf(infer(term.fn))
            is_explicit = isinstance(binder, Pi) and binder.mode == EXPLICIT
            if term.arg in self._scheme.positions or (is_explicit and not is_proof(term.arg)):
                with meter:
                    found |= self._explicitly_covered(term.arg)
            term = term.fn
        return found


def _eta_inside(term: Lambda) -> Term:
    with meter:
        body = _eta_inside(term.body) if isinstance(term.body, Lambda) else term.body
    return eta(lam(term.name, term.domain, body, term.mode))


def _as_offset(term: App) -> tuple[Term, int] | None:
    if term.fn is naturals.succ:
        return term.arg, 1
    if declaration_of(term) not in _SUMS or whnf(infer(term)) is not naturals.type:
        return None
    base, offset = args_of(term)[-2:]
    amount = None if offset.flags & HAS_LOCAL else Reducer().evaluate(offset)
    # Another instance of `Add Nat` may mean something else.
    if amount is None or not convertible(term, apply(ADD, [base, offset])):
        return None
    return base, amount
