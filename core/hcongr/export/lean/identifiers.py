"""Users' names as Lean identifiers, and the names that Lean has taken."""

import re
from importlib import resources
from typing import Final


def _words(file_name: str) -> frozenset[str]:
    return frozenset(resources.files(__package__).joinpath(file_name).read_text("utf-8").split())


# `tests/export/Reserved.lean` writes both lists, from the library that every Lean file imports.
KEYWORDS: Final = _words("keywords.txt") | {"max", "imax"}
ROOT_NAMES: Final = _words("root_names.txt")

# The last components of what Lean declares beside a type, a constructor or a definition.
_GENERATED: Final = re.compile(
    r"rec|recOn|casesOn|below|brecOn|noConfusion(Type)?|(to)?[cC]torIdx|ctorElim(Type)?|elim"
    r"|inj|injEq|hinj|sizeOf_spec|eq_\d+|eq_def|eq_unfold|induct\w*|fun_cases\w*|congr_simp"
    r"|hcongr_\d+|_.*"
)
_LETTER: Final = "A-Za-z_α-κμ-ωΑ-ΟΡΤ-Ω℀-⅏"
_PLAIN: Final = re.compile(f"[{_LETTER}][{_LETTER}0-9'₀-₉ₐ-ₜ]*")


def component(text: str) -> str:
    """One part of a name, in `«»` unless Lean takes it as it is.

    >>> print(component("h₁"), component("from"), component("λόγος"))
    h₁ «from» «λόγος»
    """
    return text if _PLAIN.fullmatch(text) and text not in KEYWORDS else f"«{text}»"


def variable(name: str) -> str:
    """A variable's name has one component, and none that Lean treats specially."""
    plain = name.replace(".", "_").replace("✝", "'")
    plain = f"x{plain}" if plain.startswith("_") else plain
    return plain if _PLAIN.fullmatch(plain) and plain not in KEYWORDS else _spelled(plain)


def _spelled(name: str) -> str:
    if name in KEYWORDS and name.isidentifier():
        return f"{name}_"
    kept = "".join(c for c in name if _PLAIN.fullmatch(f"x{c}"))
    return kept if _PLAIN.fullmatch(kept) and kept not in KEYWORDS else f"x{kept}"


def is_generated(last: str) -> bool:
    return _GENERATED.fullmatch(last) is not None
