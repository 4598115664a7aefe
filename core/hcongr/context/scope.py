"""The names of a context, as a table."""

from hcongr.context.constants import PRELUDE
from hcongr.context.context import CLASS, NOWHERE, SHADOWED, Binding
from hcongr.context.index import ContextIndex
from hcongr.context.versions import Cursor, Link
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Declaration, Term


class Reads:
    """What a command took from its context. While that is unchanged, so is its outcome."""

    def __init__(self) -> None:
        self.names: dict[str, Binding | None] = {}
        self.spelling = False  # which names there are
        self.section = False  # which one is open
        self.facts = False
        self.lemmas = False

    def note(self, name: str, binding: Binding | None) -> None:
        self.names[name] = binding
        if binding is not None:
            binding.was_read = True


class Scope(Cursor):
    def __init__(self) -> None:
        super().__init__()
        self.names: dict[str, Binding] = {}
        self.variables: dict[Term, Link] = {}
        self.index = ContextIndex(with_hypotheses=True)
        self.origin = NOWHERE  # of the command at hand
        self.reads: Reads | None = None
        self._hides: dict[Binding, Binding] = {}

    def enter(self, link: Link) -> None:
        binding = link.entry
        if isinstance(binding, Binding):
            hidden = self.names.get(binding.name)
            if hidden is not None:
                self._hides[binding] = hidden
            self.names[binding.name] = binding
            if binding.is_variable:
                self.variables[binding.term] = link

    def leave(self, link: Link) -> None:
        binding = link.entry
        if isinstance(binding, Binding):
            if binding in self._hides:
                self.names[binding.name] = self._hides.pop(binding)
            else:
                del self.names[binding.name]
            if binding.is_variable:
                del self.variables[binding.term]

    def find(self, name: str) -> Binding | None:
        found = self.names.get(name)
        if found is None and name.endswith(SHADOWED):
            plain = name.rstrip(SHADOWED)
            behind = self.homonyms(plain)[len(name) - len(plain) :]
            return behind[0] if behind else None
        if self.reads is not None and (found is None or found.origin != self.origin):
            self.reads.note(name, found)
        return found or PRELUDE.get(name)

    def homonyms(self, name: str) -> list[Binding]:
        """All that is called `name`, the visible one first."""
        found: list[Binding] = []
        binding = self.names.get(name)
        while binding is not None:
            found.append(binding)
            binding = self._hides.get(binding)
        if self.reads is not None:
            outer: list[Binding | None] = [b for b in found if b.origin != self.origin]
            for depth, binding in enumerate([*outer, None]):
                self.reads.note(name + SHADOWED * depth, binding)
        last = PRELUDE.get(name)
        return [*found, last] if last else found

    def holds(self, binding: Binding) -> bool:
        """Whether it is in scope, even if another of its name hides it."""
        found = self.names.get(binding.name)
        while found is not None and found is not binding:
            found = self._hides.get(found)
        return found is binding

    def still_has(self, reads: Reads) -> bool:
        for name, expected in reads.names.items():
            found = self.names.get(name)
            if found is None and name.endswith(SHADOWED):
                plain = name.rstrip(SHADOWED)
                found = self.names.get(plain)
                for _ in range(len(name) - len(plain)):
                    found = None if found is None else self._hides.get(found)
            if found is not expected:
                return False
        return True

    def spell(self, binding: Binding) -> str:
        """The name that finds `binding` here."""
        meter.tick()
        if self.find(binding.name) is binding:
            return binding.name
        return self.spell_term(binding.name, binding.term)

    def spell_term(self, name: str, term: Term) -> str:
        for depth, binding in enumerate(self.homonyms(name)):
            if binding.stands_for(term):
                return name + SHADOWED * depth
        return name

    def binding_of(self, variable: Term) -> Binding | None:
        link = self.variables.get(variable)
        return link.entry if link is not None and isinstance(link.entry, Binding) else None

    def unused(self, stem: str, start: int = 1) -> str:
        """The first of `stem_start`, `stem_{start + 1}`, … that names nothing."""
        while self.find(f"{stem}_{start}") is not None:
            meter.tick()
            start += 1
        return f"{stem}_{start}"

    def is_class(self, declaration: Declaration) -> bool:
        binding = self.names.get(declaration.name) or PRELUDE.get(declaration.name)
        return binding is not None and binding.role == CLASS
