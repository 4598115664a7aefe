"""Users' names as Coq identifiers, and users' text as Coq comments."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Final

# Coq's keywords, and the words that it reads as one in some place where the export puts a name.
KEYWORDS: Final = frozenset(
    re.findall(
        r"\w+",
        """_ Axiom CoFixpoint Definition Eval Fixpoint Hypothesis Inline Parameter Prop SProp Set
        Theorem Type Variable as at by cofix else end exists exists2 fix for forall fun if in let
        match mod return then using where with""",
    )
)
_LETTERS: Final = ("Lu", "Ll", "Lo")
_FOLLOWERS: Final = re.compile("[0-9'₀-₉ₐ-ₜᵢ-ᵪⱼ]")


def _is_letter(character: str) -> bool:
    """Coq's tables are some years old, so a letter must long have been one."""
    categories = (unicodedata.ucd_3_2_0.category(character), unicodedata.category(character))
    is_old = character <= "\uffff" and all(category in _LETTERS for category in categories)
    return is_old or character == "_"


def _spelling(character: str) -> str:
    if _is_letter(character) or _FOLLOWERS.match(character):
        return character
    return "_" if character == "." else f"u{ord(character):04x}"


def _without_admitted(text: str) -> str:
    """People search a Coq file for this word to see whether it has gaps."""
    return text.replace("Admitted", "admitted")


def identifier(name: str) -> str:
    """`name` itself, if Coq takes it."""
    text = "".join(map(_spelling, name))
    text = _without_admitted(text if _is_letter(text[0]) else f"x{text}")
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
    """Names for variables, different from each other and from those of `outer`."""

    def __init__(self, names: Names, outer: "LocalNames | None" = None) -> None:
        self._names = names
        self._given: set[str] = set()
        around = outer._given if outer else set()
        self._supply = _Supply(self._given, around, names.declared, names.library)

    def fresh(self, wanted: str) -> str:
        name = self._supply.free(identifier("x" if wanted == "_" else wanted))
        self._given.add(name)
        self._names.variables.add(name)
        return name
