"""The instances, hypotheses and datatypes of a context, indexed for search."""

from typing import Final

from hcongr.context.constants import PRELUDE
from hcongr.context.context import HYPOTHESIS, Binding, Datatype
from hcongr.context.reducible import unfold_reducible
from hcongr.context.versions import Cursor, Entry, Link
from hcongr.kernel.checker import infer
from hcongr.kernel.terms import ADMITTED, Const, Declaration, Pi, Term, args_of, head_of


def conclusion_of(type: Term) -> Term:
    while isinstance(type := unfold_reducible(type), Pi):
        type = type.body
    return type


def key_of(type: Term) -> object:
    """What `type` concludes with: a declaration, a variable, or some other head."""
    head = head_of(conclusion_of(type))
    return head.declaration if isinstance(head, Const) else head


class Index:
    def __init__(self) -> None:
        self.instances: dict[object, list[Binding]] = {}
        self.hypotheses: dict[object, list[Binding]] = {}
        self.datatypes: dict[Declaration, Datatype] = {}  # by type former and by projection
        self._ranks: dict[Binding, int] = {}

    def _table(self, binding: Binding) -> dict[object, list[Binding]]:
        return self.instances if binding.is_instance else self.hypotheses

    def add(self, entry: Entry) -> None:
        if isinstance(entry, Datatype):
            for declaration in _declarations(entry):
                self.datatypes[declaration] = entry
        elif isinstance(entry, Binding) and (entry.is_instance or entry.role == HYPOTHESIS):
            key = key_of(infer(entry.term))
            self._table(entry).setdefault(key, []).append(entry)

    def add_ranked(self, key: object, instance: Binding, rank: int) -> None:
        """Add an instance in the order of `rank`, whatever the order in which modules load."""
        found = self.instances.setdefault(key, [])
        self._ranks[instance] = rank
        found.append(instance)
        found.sort(key=self._ranks.__getitem__)

    def remove(self, entry: Entry) -> None:
        if isinstance(entry, Datatype):
            for declaration in _declarations(entry):
                del self.datatypes[declaration]
        elif isinstance(entry, Binding) and (entry.is_instance or entry.role == HYPOTHESIS):
            key, table = key_of(infer(entry.term)), self._table(entry)
            table[key].pop()
            if not table[key]:
                del table[key]


def _declarations(datatype: Datatype) -> list[Declaration]:
    terms = [projection.term for projection in datatype.projections]
    return [datatype.family.inductive, *[t.declaration for t in terms if isinstance(t, Const)]]


PRELUDE_INDEX: Final = Index()


class ContextIndex(Cursor):
    """Follows a context's `facts`, but only when it is asked something."""

    def __init__(
        self, with_hypotheses: bool, only: set[Binding] | None = None, takes_admitted: bool = True
    ) -> None:
        super().__init__()
        self._takes_admitted = takes_admitted  # instances that rest on `sorry`
        self._only = only  # the instances that count, beside the ambient ones
        self._with_hypotheses = with_hypotheses
        self._wanted = self.link
        self.consulted = False
        self._index = Index()

    def follow(self, link: Link) -> None:
        self._wanted = link
        if link.depth < self.link.depth:
            self.move(link)  # so as not to keep a longer version alive

    def enter(self, link: Link) -> None:
        if self._is_indexed(link.entry):
            self._index.add(link.entry)

    def leave(self, link: Link) -> None:
        if self._is_indexed(link.entry):
            self._index.remove(link.entry)

    def _is_indexed(self, entry: Entry) -> bool:
        if self._with_hypotheses or not isinstance(entry, Binding):
            return True
        if not entry.is_instance or (not self._takes_admitted and entry.term.flags & ADMITTED):
            return False
        return self._only is None or entry.is_ambient or entry in self._only

    def _current(self) -> Index:
        self.consulted = True
        self.move(self._wanted)
        return self._index

    def instances(self, key: object) -> list[Binding]:
        """The variables first, then the declarations; of each the newest first."""
        if isinstance(key, Declaration):
            PRELUDE.library.load_instances(key.name)
        found = [*PRELUDE_INDEX.instances.get(key, []), *self._current().instances.get(key, [])]
        found.sort(key=lambda instance: instance.is_variable)
        found.reverse()
        return found

    def has_instances(self, key: object) -> bool:
        """Whether the document itself gives `key` an instance."""
        return key in self._current().instances

    def has_any_instances(self) -> bool:
        """Whether the document itself gives any class an instance."""
        return bool(self._current().instances)

    def has_instances_for(self, type: Term) -> bool:
        """Whether the document gives some class an instance at the head of `type`."""
        return any(
            key_of(arg) is key_of(type)
            for found in self._current().instances.values()
            for instance in found
            for arg in args_of(conclusion_of(infer(instance.term)))
        )

    def has_named_instances(self) -> bool:
        return any(not b.is_ambient for found in self._current().instances.values() for b in found)

    def hypotheses(self, key: object) -> list[Binding]:
        return self._current().hypotheses.get(key, [])

    def datatype(self, declaration: Declaration) -> Datatype | None:
        """The datatype that `declaration` is the former or a projection of."""
        found = PRELUDE_INDEX.datatypes.get(declaration)
        return found or self._current().datatypes.get(declaration)
