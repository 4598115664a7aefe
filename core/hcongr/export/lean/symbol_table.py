"""What each declaration is called in one Lean file."""

from collections.abc import Callable
from typing import Final

from hcongr.export.fresh_names import FileNames, NameSupply
from hcongr.export.implicits import Hiding, hiding_of
from hcongr.export.lean import counterparts, identifiers
from hcongr.export.walks import binders_of
from hcongr.kernel.declarations import Constructor, Inductive, Recursor
from hcongr.kernel.terms import EXPLICIT, Declaration, Pi

COPIES: Final = "Hcongr"  # the namespace of what comes from the prelude or the prover
SHADOWING: Final = "Document"  # and that of the document's names that Lean may have too


class SymbolTable:
    """The names of the declarations in one Lean file.

    `own` are the document's declarations. `is_copied` vetoes a counterpart.
    """

    def __init__(self, own: dict[Declaration, str], is_copied: Callable[[Declaration], bool]):
        self.own = own
        self._is_copied = is_copied
        self._names: dict[Declaration, str] = {}
        self._hidings: dict[Declaration, Hiding] = {}
        self._own_names: set[str] = set()
        self._supply = NameSupply(self._own_names)
        # Of two that want one name, the `example` gives way.
        for declaration in sorted(own, key=lambda d: own[d] != d.name):
            self.name(declaration)
        roots = {name.partition(".")[0] for name in self._own_names} | {COPIES, SHADOWING}
        library = {name.partition(".")[0] for name in counterparts.NAMES.values()}
        self.names = FileNames(library | roots, identifiers.variable)
        self._namespaces = {
            ".".join(parts[:count])
            for parts in (name.split(".") for name in self._own_names)
            for count in range(1, len(parts) + 1)
        }
        self._copies: set[str] = set()
        self._copy_supply = NameSupply(self._copies, self.names.library, identifiers.KEYWORDS)

    def counterpart(self, declaration: Declaration) -> str | None:
        found = counterparts.counterpart(declaration)
        return None if found is None or self._is_copied(declaration) else found

    def name(self, declaration: Declaration) -> str:
        """A declaration's full name, without `«»`."""
        if declaration not in self._names:
            self._names[declaration] = self.counterpart(declaration) or self._choose(declaration)
        return self._names[declaration]

    def _choose(self, declaration: Declaration) -> str:
        if isinstance(declaration, Recursor):
            return f"{self.name(declaration.inductive)}.rec"
        if isinstance(declaration, Constructor):
            last = declaration.name.rpartition(".")[2]
            last += "'" * (identifiers.is_generated(last) and last not in ("elim", "inj"))
            wanted = f"{self.name(declaration.inductive)}.{last}"
        elif declaration in self.own:
            wanted = self.own[declaration]
            root, last = wanted.partition(".")[0], wanted.rpartition(".")[2]
            is_taken = root in identifiers.ROOT_NAMES or root in (COPIES, SHADOWING)
            is_taken = is_taken or root.startswith("_") or identifiers.is_generated(last)
            wanted = f"{SHADOWING}.{wanted}" if is_taken else wanted
        else:
            name = self._copy_supply.free(identifiers.variable(declaration.name))
            self._copies.add(name)
            return f"{COPIES}.{name}"
        name = self._supply.free(wanted)
        self._own_names.add(name)
        return name

    def reference(self, declaration: Declaration, inside: Declaration) -> str:
        """Lean looks a name up in the namespaces of the declaration that it stands in, too."""
        parts, around = self.name(declaration).split("."), self.name(inside).split(".")
        nearer = [".".join([*around[:count], parts[0]]) for count in range(1, len(around))]
        is_hidden = any(name in self._namespaces for name in nearer)
        return "_root_." * is_hidden + ".".join(map(identifiers.component, parts))

    def hiding(self, declaration: Declaration) -> Hiding | None:
        """Which of a declaration's arguments are left for Lean to infer.

        None if it must be written with `@`, as Lean might not infer all that is implicit.
        """
        if declaration not in self._hidings:
            self._hidings[declaration] = hiding_of(declaration.type)
        hiding = self._hidings[declaration]
        binders = binders_of(declaration.type, Pi)
        implicit = tuple(i for i, binder in enumerate(binders) if binder.mode != EXPLICIT)
        if isinstance(declaration, Constructor):  # Lean makes each parameter implicit
            implicit = tuple(sorted({*implicit, *range(declaration.inductive.params)}))
        if isinstance(declaration, Inductive) and self.counterpart(declaration) is None:
            # Its indices are all explicit in Lean.
            implicit = tuple(i for i in implicit if i < declaration.params)
        is_safe = hiding.positions == implicit and hiding.is_rigid_in_result
        return hiding if is_safe and not isinstance(declaration, Recursor) else None
