"""Users' names as Coq identifiers, and users' text as Coq comments."""

import re
from collections.abc import Iterable
from typing import Final

# Coq's keywords, and the words that it reads as one in some place where the export puts a name.
KEYWORDS: Final = frozenset(
    re.findall(
        r"\w+",
        """_ Axiom CoFixpoint Definition Eval Fixpoint Hypothesis IF Inline Parameter Prop SProp Set
        Theorem Type Variable as at by cofix else end exists exists2 fix for forall fun if in
        lazymatch let ltac match measure mod multimatch return struct then using wf where with""",
    )
)
_LETTERS: Final = "A-Za-z_À-ÖØ-öø-ÿΑ-ΡΣ-Ωα-ω"
_FOREIGN: Final = re.compile(f"[^{_LETTERS}0-9₀-₉']")
_INITIAL: Final = re.compile(f"[{_LETTERS}]")


def _without_admitted(text: str) -> str:
    """People search a Coq file for this word to see whether it has gaps."""
    return text.replace("Admitted", "admitted")


def identifier(name: str) -> str:
    """`name` itself, if Coq takes it."""
    text = _FOREIGN.sub(lambda match: f"u{ord(match[0]):04x}", name.replace(".", "_"))
    text = _without_admitted(text if _INITIAL.match(text) else f"x{text}")
    return f"{text}_" if text in KEYWORDS else text


def comment(text: str) -> str:
    """Coq's comments nest, and it reads strings inside them."""
    text = _without_admitted(text).replace('"', "''").replace("(*", "( *").replace("*)", "* )")
    lines = ["".join(c if c.isprintable() else " " for c in line) for line in text.splitlines()]
    return "(* " + "\n".join(f"   {line}".rstrip() for line in lines).lstrip() + " *)"


class _Supply:
    """Numbers a name until it is free. Each numbering goes on from the last."""

    def __init__(self, *avoided: set[str]) -> None:
        self._avoided = avoided
        self._counts: dict[str, int] = {}

    def free(self, wanted: str) -> str:
        name = wanted
        while any(name in names for names in self._avoided):
            self._counts[wanted] = self._counts.get(wanted, 0) + 1
            name = f"{wanted}_{self._counts[wanted]}"
        return name


class Names:
    """The names of one file. No variable is named like a constant, so nothing is ever captured."""

    def __init__(self, library: Iterable[str]) -> None:
        self.declared: set[str] = set()
        self.library = set(library)  # the document may hide these, and nothing else may
        self.variables: set[str] = set()
        self._own = _Supply(self.declared)
        self._auxiliary = _Supply(self.declared, self.library, self.variables)

    def of_document(self, names: list[str]) -> list[str]:
        """Those that Coq takes as they are come first, so that they stay as they are."""
        given = [""] * len(names)
        for i in sorted(range(len(names)), key=lambda i: identifier(names[i]) != names[i]):
            given[i] = self._own.free(identifier(names[i]))
            self.declared.add(given[i])
        return given

    def auxiliary(self, wanted: str) -> str:
        name = self._auxiliary.free(identifier(wanted))
        self.declared.add(name)
        return name

    def of_library(self, path: str) -> str:
        """The last part of `path`, unless the document hides that."""
        short = path.rpartition(".")[2]
        return path if short in self.declared else short


class LocalNames:
    """The names of the variables of one declaration, each different."""

    def __init__(self, names: Names) -> None:
        self._names = names
        self._given: set[str] = set()
        self._supply = _Supply(self._given, names.declared, names.library)

    def fresh(self, wanted: str) -> str:
        name = self._supply.free(identifier(wanted))
        self._given.add(name)
        self._names.variables.add(name)
        return name
