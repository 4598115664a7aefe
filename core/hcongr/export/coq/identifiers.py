"""Users' names as Coq identifiers, and users' text as Coq comments."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Final

from hcongr.export.fresh_names import FileNames, NameSupply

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


class Names(FileNames):
    """Chooses the names of a Coq file's constants. None is named like a variable."""

    def __init__(self, library: Iterable[str]) -> None:
        super().__init__(set(library), identifier)
        self._own = NameSupply(self.declared)
        self._auxiliary = NameSupply(self.declared, self.library, self.variables)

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
