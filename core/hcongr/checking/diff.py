"""How a context differs from the one in which a command was last checked.

An edit to a goal gives all later commands a new context, which differs in one name. Knowing that
name settles each of them with one look-up.
"""

from typing import Final

from hcongr.context.context import Binding, Context
from hcongr.context.scope import Reads
from hcongr.context.versions import ROOT, Entry, Link
from hcongr.kernel.meter import meter

_FEW: Final = 16


class ContextDiff:
    """The names that an edit added to or removed from a command's context.

    The bindings that both versions have must come in the same order.
    """

    def __init__(self) -> None:
        self._old = ROOT
        self._new = ROOT
        self._bindings: dict[Binding, None] = {}  # that only one of them has
        self._names: list[str] | None = []  # theirs, if they are few

    def affects(self, reads: Reads, old: Link, new: Link) -> bool:
        """Whether a name that was read in `old` may mean something else in `new`."""
        if not (old.parent is self._old and new.parent is self._new and old.entry is new.entry):
            if self._old is self._new:
                self._toggle_between(old, new)
            else:
                self._toggle_between(self._old, old)
                self._toggle_between(self._new, new)
            self._names = [b.name for b in self._bindings] if len(self._bindings) <= _FEW else None
        self._old, self._new = old, new
        return self._names is None or any(name in reads.names for name in self._names)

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


def looks_the_same(old: Context, new: Context) -> bool:
    """Whether it is certain that no command checked after `old` can tell it from `new`."""
    if old.facts is not new.facts or old.lemmas is not new.lemmas or old.outer is not new.outer:
        return False
    if old.notations is not new.notations or old.section != new.section:
        return False
    a, b = old.entries, new.entries
    while a is not b:
        meter.tick()
        if a.depth != b.depth or not (a.entry is b.entry or _replaces_unread(b.entry, a.entry)):
            return False
        a, b = a.parent, b.parent
    return old.options == new.options


def _replaces_unread(new: Entry, old: Entry) -> bool:
    if not isinstance(old, Binding) or not isinstance(new, Binding):
        return False
    return old.name == new.name and old.lasting == new.lasting and not old.was_read
