"""Unification: higher-order patterns, then first-order guesses, unfolding only when it must."""

from typing import Final

from hcongr.context.cases import as_offset, plus
from hcongr.context.holes import Holes, Meta, leaves_with
from hcongr.context.shifting import eta
from hcongr.kernel import levels
from hcongr.kernel.conversion import Reducer, as_constructor
from hcongr.kernel.declarations import Definition, naturals
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate
from hcongr.kernel.terms import (
    HAS_HOLE,
    HAS_LOCAL,
    App,
    Binder,
    Const,
    Lambda,
    Local,
    Numeral,
    Sort,
    Term,
    app,
    args_of,
    declaration_of,
    head_of,
)

Mark = tuple[int, int, int]

# When a definition that is not reducible is unfolded.
ALWAYS: Final = 2
WITHOUT_HOLES: Final = 1  # only to compare two terms that have no holes
NEVER: Final = 0


class Unifier(Holes):
    def __init__(self) -> None:
        super().__init__()
        self.transparency = ALWAYS
        self.kept_folded: dict[Definition, None] = {}  # what `NEVER` has not unfolded
        self.stuck_levels: list[tuple[Level, Level]] = []
        self._reducer: Reducer | None = None
        self._level_weights: dict[str, int] = {}  # as `Meta.weight`

    def mark(self) -> Mark:
        return len(self.solved), len(self.level_values), len(self.stuck_levels)

    def restore(self, mark: Mark) -> None:
        while len(self.solved) > mark[0]:
            self.solved.pop().value = None
        while len(self.level_values) > mark[1]:
            self.level_values.popitem()
        del self.stuck_levels[mark[2] :]

    def unify(self, a: Term, b: Term) -> bool:
        """Make the terms convertible, or change nothing."""
        if a is b:
            return True
        outer, self._reducer = self._reducer, Reducer()
        try:
            mark = self.mark()
            return self._unify(a, b) or self._give_up(mark)
        finally:
            self._reducer = outer

    def _give_up(self, mark: Mark) -> bool:
        self.restore(mark)
        return False

    def _unify(self, a: Term, b: Term) -> bool:
        reducer = self._reducer
        assert reducer is not None
        with meter:
            while a is not b:
                if not (a.flags | b.flags) & HAS_HOLE and self.transparency != NEVER:
                    return reducer.convertible(a, b)
                reducer.spend()
                a, b = self.resolve(a), self.resolve(b)
                mark = self.mark()
                if a is b or self._structurally(a, b):
                    break
                self.restore(mark)
                reduced = self._reduce(reducer, a, b)
                if reduced is None:
                    return self._guess(a, b) or self._give_up(mark) or self._guess(b, a)
                a, b = reduced
        return True

    def _structurally(self, a: Term, b: Term) -> bool:
        f, g = head_of(a), head_of(b)
        if isinstance(f, Meta) or isinstance(g, Meta):
            if isinstance(g, Meta) and (not isinstance(f, Meta) or _gives_way(g, f)):
                a, b = b, a
            mark = self.mark()
            if self._pattern(a, b) or self._give_up(mark) or self._pattern(b, a):
                return True
            self.restore(mark)
            if isinstance(a, App) and isinstance(b, App):
                return self._unify(a.fn, b.fn) and self._unify(a.arg, b.arg)
            return False
        if isinstance(a, Sort) and isinstance(b, Sort):
            return self.unify_levels(a.level, b.level)
        if isinstance(a, Binder) and isinstance(b, Binder):
            if type(a) is not type(b) or not self._unify(a.domain, b.domain):
                return False
            x: list[Term] = [self.open(a.name, a.domain)]
            return self._unify(instantiate(a.body, x), instantiate(b.body, x))
        if isinstance(a, Lambda) or isinstance(b, Lambda):  # η
            fn = a if isinstance(a, Lambda) else b
            assert isinstance(fn, Lambda)
            y = self.open(fn.name, fn.domain)
            return self._unify(app(a, y), app(b, y))
        if isinstance(a, Numeral) != isinstance(b, Numeral):
            a, b = as_constructor(a), as_constructor(b)
            f, g = head_of(a), head_of(b)
        elif self.transparency != ALWAYS and (f is naturals.succ) != (g is naturals.succ):
            a, b = _as_successor(a), _as_successor(b)
            f, g = head_of(a), head_of(b)
        xs, ys = args_of(a), args_of(b)
        if len(xs) != len(ys) or not self._same_head(f, g):
            return False
        return all(self._unify(xs[i], ys[i]) for i in range(len(xs)))

    def _same_head(self, f: Term, g: Term) -> bool:
        if isinstance(f, Const) and isinstance(g, Const) and f.declaration is g.declaration:
            return all(self.unify_levels(f.levels[i], g.levels[i]) for i in range(len(f.levels)))
        return f is g

    def _reduce(self, reducer: Reducer, a: Term, b: Term) -> tuple[Term, Term] | None:
        """The same problem one step on, if either side reduces."""
        a, b = self.fill(a), self.fill(b)
        if not (a.flags | b.flags) & HAS_HOLE and self.transparency != NEVER:
            return a, b
        x, y = reducer.contract(a), reducer.contract(b)
        if x is not a or y is not b:
            return x, y
        ages = [self._age(a), self._age(b)]
        if max(ages) < 0:
            return None
        x = (reducer.unfold(a) or a) if ages[0] >= ages[1] else a
        y = (reducer.unfold(b) or b) if ages[1] >= ages[0] else b
        return x, y

    def _age(self, term: Term) -> int:
        declaration = declaration_of(term)
        if not isinstance(declaration, Definition):
            return -1
        if self.transparency == ALWAYS or declaration.is_reducible:
            return declaration.age
        if self.transparency == NEVER:
            self.kept_folded[declaration] = None
        return -1

    def _pattern(self, flexible: Term, other: Term) -> bool:
        """`?m x y = t` for distinct variables that `?m` cannot mention: `?m := fun x y => t`."""
        meta = head_of(flexible)
        if not isinstance(meta, Meta):
            return False
        variables: list[Local] = []
        for arg in args_of(flexible):
            if not isinstance(arg, Local) or arg in variables:
                return False
            if self.births.get(arg, -1) < meta.stamp:
                return False
            variables.append(arg)
        return self._assign(meta, self.bind(variables, other, False) if variables else other)

    def _guess(self, flexible: Term, other: Term) -> bool:
        """`?m a b = t` in general: abstract the arguments that are variables, ignore the rest."""
        flexible = self.resolve(flexible)
        meta = head_of(flexible)
        if not isinstance(meta, Meta):
            return False
        variables: list[Local] = []
        for arg in args_of(flexible):
            arg = self.resolve(arg)
            if not isinstance(arg, Local) or arg in variables:
                arg = self.open("_", self.type_of(arg))
            variables.append(arg)
        if not variables:
            # `?m = ?n x` where `?m` cannot mention `x`, and the like, are left to the other side.
            return False
        return self._assign(meta, self.bind(variables, other, False))

    def _assign(self, meta: Meta, value: Term) -> bool:
        if meta.value is not None:  # binding the variables lifted it
            return self._unify(meta, value)
        value = eta(self.fill(value))
        may_escape = len(self.births) > meta.stamp
        for leaf in leaves_with(value, HAS_HOLE | (HAS_LOCAL if may_escape else 0)):
            if leaf is meta or self.births.get(leaf, -1) >= meta.stamp:
                return False
            if isinstance(leaf, Meta) and leaf.stamp > meta.stamp and leaf.value is None:
                self.solve(leaf, Meta(leaf.type, meta.stamp, leaf.where, leaf.what))
        self.solve(meta, value)
        if isinstance(value, Meta):
            value.weight += meta.weight
        return self._unify(meta.type, self.type_of(value))

    def unify_levels(self, a: Level, b: Level) -> bool:
        a, b = self.fill_level(a), self.fill_level(b)
        if not a.has_hole and not b.has_hole:
            return levels.equivalent(a, b)
        if self._level_weight(b) < self._level_weight(a):
            a, b = b, a
        if a is b or self._assign_level(a, b) or self._assign_level(b, a):
            return True
        if (a.least > b.least and not b.variables) or (b.least > a.least and not a.variables):
            return False
        self.stuck_levels.append((a, b))
        return True

    def _assign_level(self, flexible: Level, other: Level) -> bool:
        """`?u + k = v`."""
        if flexible.floor or len(flexible.offsets) != 1:
            return False
        atom, k = flexible.offsets[0]
        if not atom.name.startswith(levels.HOLE_PREFIX) or atom.name in other.variables:
            return False
        value = levels.minus(other, k)
        if value is not None:
            self.level_values[atom.name] = value
            if len(value.variables) == 1:
                weight = self._level_weight(flexible) + self._level_weight(value)
                self._level_weights[value.variables[0]] = weight
        return value is not None

    def _level_weight(self, level: Level) -> int:
        return self._level_weights.get(level.variables[0], 1) if level.variables else 1

    def settle_levels(self) -> bool:
        """Solve the equations that had no one solution, by a guess where nothing has decided."""
        while self.stuck_levels:
            stuck, self.stuck_levels = self.stuck_levels, []
            solved = len(self.level_values)
            if not all(self.unify_levels(a, b) for a, b in stuck):
                return False
            if self.stuck_levels and len(self.level_values) == solved:
                a, b = self.stuck_levels[0]
                self._guess_level(*((a, b) if a.has_hole else (b, a)))
        return True

    def _guess_level(self, flexible: Level, other: Level) -> None:
        name = next(n for n in flexible.variables if n.startswith(levels.HOLE_PREFIX))
        k = max([k for atom, k in flexible.offsets if atom.name == name], default=0)
        value = None if name in other.variables else levels.minus(other, k)
        self.level_values[name] = value or levels.ZERO


def _as_successor(term: Term) -> Term:
    """`n + 2` as `Nat.succ (n + 1)`, without unfolding anything."""
    base, amount = as_offset(term)
    return app(naturals.succ, plus(base, amount - 1)) if amount else term


def _gives_way(a: Meta, b: Meta) -> bool:
    """The younger may mention more. Between equals, union by weight keeps solutions shallow."""
    return a.stamp > b.stamp or (a.stamp == b.stamp and a.weight < b.weight)
