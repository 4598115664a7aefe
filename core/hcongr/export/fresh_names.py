"""Fresh names, so that no variable of an exported file captures another or hides a constant."""

from collections.abc import Callable, Container


class NameSupply:
    """Numbers a name until it is free. Each numbering goes on from the last."""

    def __init__(self, *avoided: Container[str]) -> None:
        self._avoided = avoided
        self._counts: dict[str, int] = {}

    def free(self, wanted: str) -> str:
        name = wanted
        while any(name in names for names in self._avoided):
            self._counts[wanted] = self._counts.get(wanted, 0) + 1
            name = f"{wanted}_{self._counts[wanted]}"
        return name


class FileNames:
    """The names of one file. `identifier` turns a user's name into one for a variable."""

    def __init__(self, library: set[str], identifier: Callable[[str], str]) -> None:
        self.library = library  # the document may hide these, and nothing else may
        self.declared: set[str] = set()
        self.variables: set[str] = set()
        self.identifier = identifier


class LocalNames:
    """Names for variables, different from each other, from those of `outer` and from constants."""

    def __init__(self, names: FileNames, outer: "LocalNames | None" = None) -> None:
        self._names = names
        self._given: set[str] = set()
        around = outer._given if outer else set()
        self._supply = NameSupply(self._given, around, names.declared, names.library)

    def inner(self) -> "LocalNames":
        return LocalNames(self._names, self)

    def fresh(self, wanted: str) -> str:
        name = self._supply.free(self._names.identifier("x" if wanted == "_" else wanted))
        self._given.add(name)
        self._names.variables.add(name)
        return name
