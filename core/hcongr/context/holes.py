"""Metavariables: the parts of a term that are yet to be inferred.

A metavariable may mention the variables that were opened before it was made. When such a
variable is bound, an unsolved `?m` becomes `?m' x`, so that its solution can still mention `x`.
"""

from typing import Final

from hcongr.context.positions import TokenRange
from hcongr.context.shifting import open_beta
from hcongr.kernel import levels
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import naturals
from hcongr.kernel.errors import KernelError
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import (
    Rewriter,
    beta,
    forall,
    function,
    instantiate,
    instantiate_levels,
    replace,
)
from hcongr.kernel.terms import (
    EXPLICIT,
    HAS_HOLE,
    App,
    Binder,
    Const,
    Lambda,
    Local,
    Pi,
    Sort,
    Term,
    apply,
    args_of,
    const,
    head_of,
    sort,
)

_NOWHERE: Final = TokenRange(0, 1)


class Meta(Term):
    __slots__ = ("name", "stamp", "type", "value", "weight", "what", "where")

    def __init__(self, type: Term, stamp: int, where: TokenRange, what: str) -> None:
        super().__init__(HAS_HOLE, 0, 1)
        self.name = "_"  # in messages
        self.type = type
        self.stamp = stamp  # it may mention the variables that were opened before this time
        self.value: Term | None = None
        self.weight = 1  # about how many stand for it; the lighter of two is solved first
        self.where = where
        self.what = what


class Holes(Rewriter):
    """Makes metavariables and records their solutions. As a rewriter, it fills them in."""

    def __init__(self) -> None:
        self.births: dict[Term, int] = {}
        self.level_values: dict[str, Level] = {}
        self.solved: list[Meta] = []
        self._level_count = 0
        self._filled: dict[Term, Term] | None = None  # during a call of `fill`

    def fresh(self, type: Term, where: TokenRange = _NOWHERE, what: str = "this") -> Meta:
        return Meta(type, len(self.births), where, what)

    def fresh_level(self) -> Level:
        self._level_count += 1
        return levels.variable(f"{levels.HOLE_PREFIX}{self._level_count}")

    def name_levels(self, names: list[str]) -> None:
        """Make each hole among these level variables a parameter, `u_1`, `u_2` and so on."""
        count = 0
        for name in names:
            if name.startswith(levels.HOLE_PREFIX) and name not in self.level_values:
                count += 1
                while f"u_{count}" in names:
                    count += 1
                self.level_values[name] = levels.variable(f"u_{count}")

    def fresh_type(self, where: TokenRange, what: str) -> Meta:
        return self.fresh(sort(self.fresh_level()), where, what)

    def fresh_instance_of(self, term: Term) -> Term:
        """A constant at universe levels that are yet to be inferred."""
        if isinstance(term, Const) and term.levels:
            return const(term.declaration, [self.fresh_level() for _ in term.levels])
        return term

    def open(self, name: str, type: Term, mode: int = EXPLICIT) -> Local:
        local = Local(name, self.fill(type), mode)
        self.births[local] = len(self.births)
        return local

    def solve(self, meta: Meta, value: Term) -> None:
        meta.value = value
        self.solved.append(meta)

    def fill(self, term: Term) -> Term:
        """Solutions mention each other as a DAG, so one call fills each of them only once."""
        if not term.flags & HAS_HOLE:
            return term
        filled = self._filled
        if filled is not None:
            if term not in filled:
                filled[term] = self.rewrite(term)
            return filled[term]
        self._filled = {}
        try:
            return self.rewrite(term)
        finally:
            self._filled = None

    def fill_level(self, level: Level) -> Level:
        while level.has_hole:
            filled = levels.substitute(level, self.level_values)
            if filled is level:
                break
            level = filled
        return level

    def replace(self, term: Term, binders: int) -> Term | None:
        if not term.flags & HAS_HOLE:
            return term
        if isinstance(term, Sort):
            return sort(self.fill_level(term.level))
        if isinstance(term, Const):
            return const(term.declaration, [self.fill_level(level) for level in term.levels])
        head = head_of(term)
        if isinstance(head, Meta) and head.value is not None:
            with meter:
                return open_beta(self.fill(head.value), [self.fill(a) for a in args_of(term)])
        return None

    def resolve(self, term: Term) -> Term:
        """Fill in and β-reduce at the head only."""
        while True:
            head = head_of(term)
            if isinstance(head, Meta) and head.value is not None:
                term = beta(head.value, args_of(term))
            elif isinstance(head, Lambda) and head is not term:
                term = beta(head, args_of(term))
            else:
                return term
            meter.tick()

    def whnf(self, term: Term) -> Term:
        if isinstance(term, (Pi, Local)):
            return term
        return Reducer().whnf(self.fill(term))

    def is_unknown(self, term: Term) -> bool:
        return bool(term.flags & HAS_HOLE) and isinstance(head_of(self.resolve(term)), Meta)

    def unsolved(self, term: Term) -> list[Meta]:
        return [leaf for leaf in leaves_with(self.fill(term), HAS_HOLE) if isinstance(leaf, Meta)]

    def bind(self, variables: list[Local], body: Term, as_pi: bool) -> Term:
        close = forall if as_pi else function
        if not body.flags & HAS_HOLE and not any(v.flags & HAS_HOLE for v in variables):
            return close(variables, body)
        renamed: dict[Term, Term] = {}
        filled: list[Local] = []
        for local in variables:
            type = replace(self._lift(local.type, variables), renamed)
            filled.append(local if type is local.type else Local(local.name, type, local.mode))
            if filled[-1] is not local:
                renamed[local] = filled[-1]
        return close(filled, replace(self._lift(body, variables), renamed))

    def _lift(self, term: Term, variables: list[Local]) -> Term:
        """Make each unsolved metavariable of `term` a function of the variables it may mention."""
        for meta in self.unsolved(term):
            visible = [v for v in variables if 0 <= self.births.get(v, -1) < meta.stamp]
            if visible and meta.value is None:
                with meter:
                    type = self.bind(visible, meta.type, True)
                lifted = Meta(type, self.births[visible[0]], meta.where, meta.what)
                self.solve(meta, apply(lifted, list(visible)))
        return self.fill(term)

    def type_of(self, term: Term) -> Term:
        """The type of a term that is taken to have one."""
        if isinstance(term, (Local, Meta)):
            return term.type
        if not term.flags & HAS_HOLE:
            return infer(term)
        if isinstance(term, Const):
            declaration = term.declaration
            return instantiate_levels(declaration.type, declaration.universes, term.levels)
        if isinstance(term, Sort):
            return sort(levels.plus(term.level, 1))
        with meter:
            if isinstance(term, Binder):
                return self._type_of_binder(term)
            type = self.type_of(head_of(term))
            given: list[Term] = []
            for arg in args_of(term):
                if not isinstance(type, Pi):
                    type = self.whnf(instantiate(type, given))
                    if not isinstance(type, Pi):
                        raise KernelError("a term that is not a function is applied")
                given.append(arg)
                type = type.body
            return instantiate(type, given)

    def _type_of_binder(self, term: Binder) -> Term:
        local = self.open(term.name, term.domain, term.mode)
        body = instantiate(term.body, [local])
        if isinstance(term, Lambda):
            return self.bind([local], self.type_of(body), True)
        return sort(levels.imax(self.level_of(local.type), self.level_of(body)))

    def level_of(self, type: Term) -> Level:
        """The `u` such that `type : Sort u`."""
        if naturals.adopted and type is naturals.type:
            return levels.ONE
        kind = self.type_of(type)
        if not isinstance(kind, Sort):
            kind = self.whnf(kind)
        if isinstance(kind, Sort):
            return self.fill_level(kind.level)
        level = self.fresh_level()
        if isinstance(kind, Meta):
            self.solve(kind, sort(level))
        return level


def leaves_with(root: Term, flags: int) -> list[Term]:
    """The leaves that have one of `flags`, from left to right, without looking into their types."""
    found: list[Term] = []
    seen: set[Term] = set()
    todo = [root]
    while todo:
        meter.tick()
        term = todo.pop()
        if term.flags & flags and term not in seen:
            seen.add(term)
            if isinstance(term, App):
                todo += [term.arg, term.fn]
            elif isinstance(term, Binder):
                todo += [term.body, term.domain]
            else:
                found.append(term)
    return found


class Finisher(Rewriter):
    """Fills in a term for good. A variable whose type had holes is replaced by one without."""

    def __init__(self, holes: Holes) -> None:
        self.holes = holes
        self._variables: dict[Term, Term] = {}

    def finish(self, term: Term) -> Term:
        return self.rewrite(self.holes.fill(term)) if term.flags & HAS_HOLE else term

    def replace(self, term: Term, binders: int) -> Term | None:
        if not term.flags & HAS_HOLE:
            return term
        if isinstance(term, Local):
            if term not in self._variables:
                with meter:
                    finished = Local(term.name, self.finish(term.type), term.mode)
                self._variables.setdefault(term, finished)  # threads share an editor's notes
            return self._variables[term]
        return None
