"""A host: a prover that sends us goals, and its spelling of the constants that we share."""

from collections.abc import Callable
from typing import Final

from hcongr.context.constants import PRELUDE, builtin, is_builtin
from hcongr.context.index import PRELUDE_INDEX
from hcongr.kernel.declarations import Axiom, Constructor, Definition, Recursor
from hcongr.kernel.inductive import Family
from hcongr.kernel.levels import Level
from hcongr.kernel.terms import TYPE, Declaration, Term, app, apply, const, numeral
from hcongr.search.problem import Derivation

Show = Callable[[Term, int], str]
Families = dict[Declaration, Family]  # by type former

_FOREIGN: Final[dict[str, Declaration]] = {}


def foreign(name: str, levels: list[Level]) -> Term:
    """The host's constant of that name. It has no type here: it is only good for writing out."""
    return const(_FOREIGN.setdefault(name, Axiom(name, [], TYPE, 0)), levels)


BARE: Final = foreign("", [])  # applied to a numeral, it has that written as a `nat` node


def bare(value: int) -> Term:
    return app(BARE, numeral(value))


class Host:
    """The constants that a prover shares with the prelude, and how it spells terms differently.

    Both tables go from our names to the host's, and an entry must take the same universes and
    arguments on both sides. `constants` holds in both directions, and an inductive type there
    brings its constructors, recursor and projections. `lemmas` is only for the way back.
    """

    def __init__(self, constants: dict[str, str], lemmas: dict[str, str]) -> None:
        self.constants = constants
        self.lemmas = lemmas
        self._ours = {theirs: ours for ours, theirs in constants.items()}

    def shared(self, name: str) -> Declaration | None:
        """The prelude's counterpart of the host's constant."""
        ours = self._ours.get(name)
        return None if ours is None or PRELUDE.get(ours) is None else builtin(ours)

    def name_of(self, declaration: Declaration) -> str | None:
        """The host's name for a declaration of the prelude, if it has one."""
        name = declaration.name
        if _FOREIGN.get(name) is declaration:
            return name
        if not is_builtin(declaration):
            return None
        found = self.constants.get(name) or self.lemmas.get(name)
        inductive = None if found else _inductive_of(declaration)
        if inductive is not None and inductive.name in self.constants:
            return self.constants[inductive.name] + name.removeprefix(inductive.name)
        return found

    def read_application(self, head: Term, args: list[Term]) -> Term:
        """An application as we spell it. The host must hold the two equal by computation."""
        return apply(head, args)

    def read_definition(self, checked: Definition, families: Families) -> Definition:
        """A definition that our kernel has accepted, with whatever else the search should know."""
        return checked

    def respell(self, term: Term) -> Term | None:
        """A constant, application or numeral as the host spells it, if that is another way."""
        return None

    def scripts(
        self, proof: Term, derivation: Derivation | None, taken: set[str], show: Show
    ) -> list[str]:
        """Proofs in the host's language. `show(term, precedence)` stands for a printed term."""
        return []


def _inductive_of(declaration: Declaration) -> Declaration | None:
    if isinstance(declaration, (Constructor, Recursor)):
        return declaration.inductive
    datatype = PRELUDE_INDEX.datatypes.get(declaration)
    return None if datatype is None else datatype.family.inductive
