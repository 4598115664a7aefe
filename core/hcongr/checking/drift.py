"""How a context differs from the one in which a command was last checked.

An edit to a goal gives all later commands a new context, which differs in one name. Knowing that
name settles each of them with one look-up.
"""

from typing import Final

from hcongr.elab.context import Binding
from hcongr.elab.scope import Reads
from hcongr.kernel.meter import meter
from hcongr.versions import ROOT, Link

_FEW: Final = 16


class Drift:
    """Follows two versions at once. Those bindings that both have must come in the same order."""

    def __init__(self) -> None:
        self._old = ROOT
        self._new = ROOT
        self._bindings: dict[Binding, None] = {}  # that only one of them has
        self._names: list[str] | None = []  # theirs, if they are few

    def spares(self, reads: Reads, old: Link, new: Link) -> bool:
        """True only if each name that was read in `old` means the same in `new`."""
        if not (old.parent is self._old and new.parent is self._new and old.entry is new.entry):
            if self._old is self._new:
                self._toggle_between(old, new)
            else:
                self._toggle_between(self._old, old)
                self._toggle_between(self._new, new)
            self._names = [b.name for b in self._bindings] if len(self._bindings) <= _FEW else None
        self._old, self._new = old, new
        return self._names is not None and not any(name in reads.names for name in self._names)

    def _toggle_between(self, a: Link, b: Link) -> None:
        while a is not b:
            meter.tick()
            if a.depth < b.depth:
                a, b = b, a
            entry, a = a.entry, a.parent
            if isinstance(entry, Binding):
                if entry in self._bindings:
                    del self._bindings[entry]
                else:
                    self._bindings[entry] = None
