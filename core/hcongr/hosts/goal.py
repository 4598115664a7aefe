"""Translates a host's goal, hypotheses and lemmas into a search problem."""

from contextlib import suppress

from hcongr.context.context import THEOREM, TYPE_FORMER, Binding, Context, Lemma, Tag, generic
from hcongr.context.options import changed
from hcongr.context.scope import Scope
from hcongr.context.variables import variable
from hcongr.context.versions import Entry
from hcongr.hosts.library import Library
from hcongr.hosts.wire import BadRequest, Request
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.terms import Const, Local, Term
from hcongr.search.lemmas import is_lemma
from hcongr.search.problem import Problem, opened


class Goal:
    """A host's goal, with its hypotheses and lemmas, in our terms.

    Raises `KernelError` if the statement does not translate. Anything else is just left out.
    """

    def __init__(self, library: Library, scope: Scope, request: Request) -> None:
        self.request = request
        self.reader = library.reader(request.nodes)
        self.positions: dict[Binding, int] = {}  # of the nodes that the bindings come from
        self.omitted: list[tuple[int, str]] = []
        self.named: list[Binding] = []  # the lemmas that are hypotheses too
        self._scope = scope
        self._entries: list[Entry] = []
        self._locals: dict[int, Binding] = {}
        try:
            self.options = changed(library.context.options, request.options)
        except ValueError as error:
            raise BadRequest(str(error)) from None
        for position, node in enumerate(request.nodes):
            if node[0] == "local":
                self._add_local(position)
        for position in request.instances:
            self._add_instance(position)
        for position, patterns in request.lemmas:
            self._add_lemma(position, patterns)
        for id in request.splits:
            self._add_split(library, id)
        self.statement = self.reader.type(request.goal)
        # Only now does the library have all the datatypes that these terms mention.
        self.context: Context = library.context.extended(self._entries)

    def problem(self, statement: Term) -> Problem:
        opening = opened(self._scope, self.context, statement, False)
        return Problem(opening, self.request.tactic, self.named, None, self.options)

    def _read(self, position: int) -> Term | None:
        try:
            return self.reader.term(position)
        except (KernelError, LimitError) as error:
            self.omitted.append((position, str(error)))
            return None

    def _add_local(self, position: int) -> None:
        local = self._read(position)
        if isinstance(local, Local):
            binding = self._locals[position] = variable(self._scope, local.name, local)
            self.positions[binding] = position
            self._entries.append(binding)

    def _binding(self, position: int) -> Binding | None:
        """For a local, or for a constant at any levels."""
        if position in self._locals:
            return self._locals[position]
        term = None if any(position == other for other, _ in self.omitted) else self._read(position)
        if term is None:
            return None
        if not isinstance(term, Const):
            raise BadRequest(f"node {position} is neither a `const` nor a `local`")
        binding = Binding(term.declaration.name, THEOREM, generic(term.declaration))
        self.positions[binding] = position
        return binding

    def _add_instance(self, position: int) -> None:
        binding = self._binding(position)
        if binding is not None:
            binding.is_instance = True
            if not binding.is_variable:
                self._entries.append(binding)

    def _add_split(self, library: Library, id: int) -> None:
        with suppress(KernelError, LimitError):  # then no hypothesis of that family is left either
            family = library.declaration(id)
            self._entries.append(Tag("cases", Binding(family.name, TYPE_FORMER, generic(family))))

    def _add_lemma(self, position: int, patterns: list[list[int]]) -> None:
        binding = self._binding(position)
        if binding is None:
            return
        if not is_proposition(infer(binding.term)):
            self.omitted.append((position, "it is not a proof"))
            return
        read: list[list[Term]] = []
        for pattern in patterns:
            try:
                read.append([self.reader.term(part) for part in pattern])
            except (KernelError, LimitError):
                continue  # the others will do, or else those that the search infers
        if read or (not self.request.assume_lemmas and is_lemma(binding)):
            self._entries.append(Lemma(binding, read))
        else:
            self.named.append(binding)
