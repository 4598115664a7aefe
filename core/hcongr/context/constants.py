"""The prelude's constants, by name. A document may shadow any of them.

`prelude/loader.py` fills the table a module at a time, when a name is first looked up. So the
prover cites lemmas by name, and never sees their text.
"""

from collections.abc import Callable
from typing import Final

from hcongr.context.context import Binding
from hcongr.kernel.terms import FIRST_AXIOM_MARK, Const, Declaration, Term

AXIOMS: Final = ("eq_of_heq", "proof_irrel", "propext", "funext", "Classical.em")
ALIASES: Final[dict[str, str]] = {}  # such as `Bool.true` to `true`, from the `export` lines
SOURCES: Final[dict[str, str]] = {}  # the text that declares each loaded name
# Each makes the members of an endless family of names, such as `hcongr_3`.
SYNTHESISERS: Final[list[Callable[[str], Binding | None]]] = []


class Library:
    """Where the constants come from."""

    def load_name(self, name: str) -> None:
        """Load the module that declares `name`, if there is one."""

    def load_instances(self, class_name: str) -> None:
        """Load the modules that say that they have instances of a class."""

    def names(self) -> list[str]:
        """The names that the modules declare, found without loading any."""
        return []

    def load_all(self) -> list[str]:
        """Load every module. The answer is all their names, in a fixed order."""
        return []


class Prelude:
    """A table from names to bindings that loads what it is asked for."""

    def __init__(self) -> None:
        self.library = Library()
        self.loaded: dict[str, Binding] = {}

    def get(self, name: str) -> Binding | None:
        found = self.loaded.get(name)
        if found is None:
            self.library.load_name(name)
            found = self.loaded.get(name)
            for synthesise in SYNTHESISERS:
                found = found or synthesise(name)
        return found

    def __getitem__(self, name: str) -> Binding:
        found = self.get(name)
        if found is None:
            raise KeyError(name)
        return found

    def everything(self) -> dict[str, Binding]:
        """Every name but the synthesised ones. This loads all modules."""
        return {name: self.loaded[name] for name in self.library.load_all()}


PRELUDE: Final = Prelude()


def builtin(name: str) -> Declaration:
    term = PRELUDE[name].term
    assert isinstance(term, Const)
    return term.declaration


def is_builtin(declaration: Declaration) -> bool:
    """False for a document's own declaration, even one with the name of the prelude's."""
    binding = PRELUDE.loaded.get(declaration.name)
    return binding is not None and binding.declares(declaration)


def axioms_of(term: Term) -> list[str]:
    """The logic's axioms that `term` rests on, however indirectly."""
    return [name for i, name in enumerate(AXIOMS) if term.flags & (FIRST_AXIOM_MARK << i)]
