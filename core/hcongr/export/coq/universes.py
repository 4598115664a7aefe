"""Universe polymorphism, by cumulativity where that is enough and by copying where it is not.

Coq cannot abstract over `Prop` and `Type` at once. But it takes a proposition or a small type
where a large type is asked for. So a level that only says how large an argument may be, as in
`congrArg`, is *loose*: one copy serves all its values. Any other level is *pinned*, and the
declaration is copied for each value that the document uses.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import cast

from hcongr.export.contents import Families
from hcongr.export.coq import counterparts
from hcongr.export.walks import binders_of, value_of
from hcongr.kernel import levels
from hcongr.kernel.checker import is_proposition, universe_of
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import Constructor, Inductive, Recursor
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate_levels, leaves
from hcongr.kernel.terms import (
    HAS_LEVEL_VARIABLE,
    Binder,
    Const,
    Declaration,
    Lambda,
    Pi,
    Sort,
    Term,
    const,
)


@dataclass(frozen=True)
class Instance:
    """One copy of a declaration."""

    declaration: Declaration
    levels: tuple[int, ...]

    def specialise(self, term: Term) -> Term:
        values = [levels.constant(level) for level in self.levels]
        return instantiate_levels(term, self.declaration.universes, values)

    @property
    def type(self) -> Term:
        return self.specialise(self.declaration.type)

    @property
    def term(self) -> Const:
        return cast(Const, const(self.declaration, [levels.constant(n) for n in self.levels]))


@dataclass(frozen=True)
class Polymorphism:
    usual: tuple[int, ...]  # the least levels that do not make a `Sort u` into `Prop`
    pinned: tuple[bool, ...]
    needs: int  # so many arguments must be given, since Coq has no cumulativity left of an arrow


class Universes:
    """Decides which universe levels a declaration needs a copy for.

    With `pins_heq`, `HEq` is copied too. Its recursor needs that: the universe of an index is
    fixed, so a `JMeq` that relates types cannot also give equalities between small types.
    """

    def __init__(self, families: Families, pins_heq: bool) -> None:
        self._families = families
        self._pins_heq = pins_heq
        self._known: dict[Declaration, Polymorphism] = {}

    def instance(self, constant: Const) -> Instance:
        """The copy that serves for a constant whose levels are numbers."""
        known = self.of(constant.declaration)
        choices = zip(constant.levels, known.usual, known.pinned, strict=True)
        chosen = [level.floor if is_pinned else usual for level, usual, is_pinned in choices]
        return Instance(constant.declaration, tuple(chosen))

    def usual(self, declaration: Declaration) -> Instance:
        return Instance(declaration, self.of(declaration).usual)

    def of(self, declaration: Declaration) -> Polymorphism:
        if declaration not in self._known:
            with meter:
                self._known[declaration] = self._study(declaration)
        return self._known[declaration]

    def _study(self, declaration: Declaration) -> Polymorphism:
        names = declaration.universes
        if not names:
            return Polymorphism((), (), 0)
        if isinstance(declaration, Constructor):
            family = self.of(declaration.inductive)
            needs = min(family.needs, declaration.inductive.params)
            return Polymorphism(family.usual, family.pinned, needs)
        counterpart = counterparts.counterpart(declaration)
        binders = binders_of(declaration.type, Pi)
        if isinstance(declaration, Inductive) and counterpart is None:
            binders = binders[: declaration.params]
        needs = max((i + 1 for i, b in enumerate(binders) if _takes_types(b.domain)), default=0)
        if counterpart is not None:
            pinned = set(
                names if self._pins_heq and counterparts.is_about_jmeq(declaration) else []
            )
        else:
            pinned = set(self._pinned_by(declaration, needs))
        if isinstance(declaration, Recursor) and self._may_free_data(declaration.inductive):
            pinned.update(names)
        usual = tuple(_usual_level(name, declaration.type) for name in names)
        return Polymorphism(usual, tuple(name in pinned for name in names), needs)

    def _pinned_by(self, declaration: Declaration, count: int) -> Iterator[str]:
        """The levels that occur anywhere but in the sorts of the first `count` arguments."""
        terms: list[Term] = []
        for binder in binders_of(declaration.type, Pi)[:count]:
            inner = binders_of(binder.domain, Pi)
            is_sort = _takes_types(binder.domain)
            terms += [b.domain for b in inner] if is_sort else [binder.domain]
        terms.append(_past(declaration.type, Pi, count))
        if (value := value_of(declaration)) is not None:
            terms.append(_past(value, Lambda, count))
        elif isinstance(declaration, Inductive):
            terms += [_past(c.type, Pi, count) for c in self._families[declaration].constructors]
        for leaf in leaves(terms, HAS_LEVEL_VARIABLE):
            if isinstance(leaf, Sort):
                yield from leaf.level.variables
            elif isinstance(leaf, Const) and leaf.declaration is not declaration:
                pinned = self.of(leaf.declaration).pinned
                for level, is_pinned in zip(leaf.levels, pinned, strict=True):
                    yield from level.variables if is_pinned else []

    def _may_free_data(self, inductive: Inductive) -> bool:
        family = self._families[inductive]
        types = [constructor.type for constructor in family.constructors]
        return family.eliminates_into_data and any(holds_data(t, inductive.params) for t in types)


def holds_data(constructor: Term, params: int) -> bool:
    """Whether a constructor of this type may build a proof from a field that is not one."""
    variables, result = Reducer().telescope(constructor)
    fields = variables[params:]
    return not universe_of(result).least and not all(is_proposition(f.type) for f in fields)


def _past(term: Term, kind: type[Binder], count: int) -> Term:
    binders = binders_of(term, kind)[:count]
    return binders[-1].body if binders else term


def _takes_types(domain: Term) -> bool:
    while isinstance(domain, Pi):
        domain = domain.body
    return isinstance(domain, Sort) and bool(domain.level.variables)


def _usual_level(name: str, type: Term) -> int:
    sorts = [leaf.level for leaf in leaves([type], HAS_LEVEL_VARIABLE) if isinstance(leaf, Sort)]
    mentioning = [level for level in sorts if name in level.variables]
    raised = [any(a.name == name and k for a, k in level.offsets) for level in mentioning]
    return 0 if raised and all(raised) else 1
