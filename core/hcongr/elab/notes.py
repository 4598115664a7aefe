"""What the elaborator notes down for an editor. Positions are token numbers."""

from hcongr.context.context import Binding, Context
from hcongr.context.holes import Finisher, Holes
from hcongr.context.variables import variable_like
from hcongr.context.versions import Entry, Link
from hcongr.kernel.terms import HAS_HOLE, Local, Term
from hcongr.syntax.tree import Expr


class Occurrence:
    """A piece of syntax, what it means, and the binders around it."""

    def __init__(self, syntax: Expr, term: Term, link: Link) -> None:
        self.syntax = syntax
        self.term = term
        self.link = link


class Mention:
    """An occurrence of a name.

    `text`, which starts `offset` characters into a token, names `binding` or declares it.
    """

    def __init__(
        self, token: int, offset: int, text: str, binding: Binding, declares: bool
    ) -> None:
        self.token = token
        self.offset = offset
        self.text = text
        self.binding = binding
        self.declares = declares


class Region:
    """From the token `start` on, until the next region starts, these binders are in scope."""

    def __init__(self, start: int, link: Link) -> None:
        self.start = start
        self.link = link


class Notes:
    def __init__(self) -> None:
        self.occurrences: list[Occurrence] = []  # the parts of a term come before it
        self.mentions: list[Mention] = []
        self.regions: list[Region] = []
        self.has_gaps = False  # an error kept the elaborator from some of the command
        self._base: Link | None = None
        self._finisher = Finisher(Holes())
        self._bindings: dict[Entry, Binding] = {}
        # Asked again, it gives the same context, so that a closure need not move.
        self._latest: tuple[Link, Context, Context] | None = None

    def begin(self, holes: Holes, base: Link) -> None:
        self._finisher = Finisher(holes)
        self._base = base

    def size(self) -> tuple[int, int, int]:
        return len(self.occurrences), len(self.mentions), len(self.regions)

    def truncate(self, size: tuple[int, int, int]) -> None:
        """Forget all that was noted since they had this `size`."""
        del self.occurrences[size[0] :]
        del self.mentions[size[1] :]
        del self.regions[size[2] :]

    def finished(self, term: Term) -> Term | None:
        """A noted term as `context_at` has it, unless an error left a hole in it."""
        term = self._finisher.finish(term)
        return None if term.flags & HAS_HOLE else term

    def link_at(self, token: int) -> Link | None:
        found: Region | None = None
        for region in self.regions:
            if region.start <= token and (found is None or region.start >= found.start):
                found = region
        return None if found is None else found.link

    def context_at(self, link: Link | None, before: Context) -> Context:
        """The context `before` the command, with the binders that are in scope at `link`."""
        if link is None or self._base is None:
            return before
        latest = self._latest
        if latest is not None and latest[0] is link and latest[1] is before:
            return latest[2]
        entries: list[Entry] = []
        for entry in link.since(self._base):
            assert isinstance(entry, Binding)
            if entry not in self._bindings:
                term = self.finished(entry.term)
                if term is None:
                    continue
                if entry.is_variable and isinstance(term, Local):
                    self._bindings[entry] = variable_like(entry, term)
                else:
                    fresh = Binding(entry.name, entry.role, term, entry.origin, entry.token)
                    self._bindings[entry] = fresh
            entries.append(self._bindings[entry])
        self._latest = (link, before, before.extended(entries))
        return self._latest[2]
