"""Infers the most general universe parameters for a declaration that uses section variables.

After `variable {A B : Sort _}`, both types lie in one universe, so that any goal may relate them.
A declaration that does not need that is made more general, as it is in Lean: every occurrence of
the level becomes a hole, and typing the declaration again shows which of them must agree.
"""

import re
from typing import Final

from hcongr.context.holes import Finisher
from hcongr.context.index import conclusion_of
from hcongr.context.unify import Unifier
from hcongr.kernel import levels
from hcongr.kernel.errors import KernelError
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate, level_variables
from hcongr.kernel.terms import App, Binder, Const, Local, Pi, Sort, Term, app, const, sort

_INFERRED: Final = re.compile(r"u_\d+")  # as `Signature.finish` names them
_MAX_SIZE: Final = 5_000  # it works on trees, and a larger declaration stays as it is


def separated(section: list[Local], type: Term, value: Term) -> tuple[Term, Term]:
    """A declaration's closed type and value, with separate universes where they allow it."""
    sorts = [s for v in section if isinstance(s := conclusion_of(v.type), Sort)]
    names = [name for each in sorts for name in each.level.variables]
    shared = [n for n in dict.fromkeys(names) if names.count(n) > 1 and _INFERRED.fullmatch(n)]
    if not shared or type.size + value.size > _MAX_SIZE:
        return type, value
    try:
        return _Retyping(shared).run(type, value)
    except KernelError:
        return type, value


class _Retyping(Unifier):
    def __init__(self, shared: list[str]) -> None:
        super().__init__()
        self.shared = shared

    def run(self, type: Term, value: Term) -> tuple[Term, Term]:
        type, value = self._copy(type), self._copy(value)
        self._require(self.type_of(value), type)
        stuck, self.stuck_levels = self.stuck_levels, []
        if not all(self.unify_levels(a, b) for a, b in stuck) or self.stuck_levels:
            raise KernelError("the levels have no most general solution")
        self.name_levels(level_variables([self.fill(type), self.fill(value)]))
        finisher = Finisher(self)
        return finisher.finish(type), finisher.finish(value)

    def _require(self, actual: Term, expected: Term) -> None:
        if not self.unify(actual, expected):
            raise KernelError("the copy is ill-typed")

    def _level(self, level: Level) -> Level:
        return levels.substitute(level, {name: self.fresh_level() for name in self.shared})

    def _copy(self, term: Term) -> Term:
        if isinstance(term, Sort):
            return sort(self._level(term.level))
        if isinstance(term, Const):
            return const(term.declaration, [self._level(level) for level in term.levels])
        with meter:
            if isinstance(term, Binder):
                local = self.open(term.name, self._copy(term.domain), term.mode)
                body = self._copy(instantiate(term.body, [local]))
                return self.bind([local], body, isinstance(term, Pi))
            if not isinstance(term, App):
                return term
            fn, arg = self._copy(term.fn), self._copy(term.arg)
            function_type = self.whnf(self.type_of(fn))
            if not isinstance(function_type, Pi):
                raise KernelError("the copy is ill-typed")
            self._require(self.type_of(arg), function_type.domain)
            return app(fn, arg)
