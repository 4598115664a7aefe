"""The kinds of declaration. Each points only at older ones, so none can cite itself."""

from collections.abc import Callable
from typing import Final

from hcongr.kernel.terms import Declaration, Term


class Axiom(Declaration):
    """A constant without a value. An `opaque` one has a `witness`, so it assumes nothing."""

    def __init__(self, name: str, universes: list[str], type: Term, flags: int) -> None:
        super().__init__(name, universes, type, flags)
        self.witness: Term | None = None


class Theorem(Declaration):
    """A proved proposition. Its proof is kept for export, and never unfolded."""

    def __init__(self, name: str, universes: list[str], type: Term, value: Term) -> None:
        super().__init__(name, universes, type, value.flags)
        self.value = value


class Definition(Declaration):
    """A constant that unfolds to its value."""

    def __init__(self, name: str, universes: list[str], type: Term, value: Term, age: int) -> None:
        super().__init__(name, universes, type, value.flags)
        self.value = value
        self.age = age  # of two definitions the younger is unfolded first, as it may use the other
        self.native: Callable[[int, int], int] | None = None  # set by `arithmetic.accelerate`
        self.is_reducible = False  # instance search unfolds it; the logic ignores this


class Inductive(Declaration):
    """The type former of an inductive family."""

    def __init__(
        self, name: str, universes: list[str], type: Term, flags: int, params: int, indices: int
    ) -> None:
        super().__init__(name, universes, type, flags)
        self.params = params
        self.indices = indices


class Constructor(Declaration):
    """A constructor. Its arguments are the family's parameters, and then its fields."""

    def __init__(self, name: str, type: Term, inductive: Inductive, tag: int, fields: int) -> None:
        super().__init__(name, inductive.universes, type, 0)
        self.inductive = inductive
        self.tag = tag  # its position among the constructors
        self.fields = fields


class Recursor(Declaration):
    """A family's eliminator: of parameters, motive, minor premises, indices and major premise."""

    def __init__(
        self, name: str, universes: list[str], type: Term, inductive: Inductive, rules: list[Term]
    ) -> None:
        super().__init__(name, universes, type, 0)
        self.inductive = inductive
        # By constructor: a function of the recursor itself, its arguments up to the minor
        # premises, and the constructor's fields.
        self.rules = rules
        self.first_index = inductive.params + 1 + len(rules)
        self.major = self.first_index + inductive.indices


class Naturals:
    """The type that numerals belong to. `arithmetic.adopt` fills this in, once."""

    type: Term
    zero: Term
    succ: Term

    def __init__(self) -> None:
        self.adopted = False


naturals: Final = Naturals()
