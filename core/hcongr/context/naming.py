"""How names are read at a point of a document: its namespaces, and two settings."""

from typing import Final, NamedTuple

ROOT_PREFIX: Final = "_root_."
AUTO_IMPLICIT: Final = "autoImplicit"
SOFT_KEYWORDS: Final = ("if", "bif")  # keywords, unless a document declares them as names


class Opened(NamedTuple):
    """`open N`, `open N (only these)` or `open N hiding these`."""

    namespace: str
    only: tuple[str, ...] = ()
    hiding: tuple[str, ...] = ()


class Naming(NamedTuple):
    namespace: str = ""
    opened: tuple[Opened, ...] = ()
    keywords_taken: frozenset[str] = frozenset()  # the soft keywords that are names here
    auto_implicit: bool = False
    in_mutual: bool = False  # a refused `mutual` block, whose declarations are skipped


def qualified(namespace: str, name: str) -> str:
    """The full name that a declaration of `name` gets inside `namespace`."""
    if name.startswith(ROOT_PREFIX):
        return name[len(ROOT_PREFIX) :]
    return f"{namespace}.{name}" if namespace else name


def enclosing(namespace: str) -> list[str]:
    """`A.B.C`, `A.B` and `A`."""
    found: list[str] = []
    while namespace:
        found.append(namespace)
        namespace = namespace.rpartition(".")[0]
    return found
