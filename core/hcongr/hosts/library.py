"""The declarations that one connection has sent. Each is translated when it is first needed."""

from typing import Final

from hcongr.context.context import EMPTY, Context, Datatype
from hcongr.context.index import PRELUDE_INDEX
from hcongr.hosts.families import datatype_of
from hcongr.hosts.host import Families, Host
from hcongr.hosts.reader import Constants, Reader
from hcongr.hosts.wire import BadRequest, Declared, Node
from hcongr.kernel import declare
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Declaration, Term, const, declaration_of

MAX_DECLARATIONS: Final = 500_000


class Library(Constants):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.context: Context = EMPTY  # the datatypes that have been translated
        self.literals: dict[Declaration, str] = {}
        self.origins: dict[Declaration, int] = {}  # the id of each that has been translated
        self._sent: dict[int, tuple[Declared, list[Node]]] = {}
        self._members: dict[int, list[Declared]] = {}  # by the id of their inductive
        self._translated: dict[int, Declaration] = {}
        self._datatypes: dict[int, Datatype] = {}
        self._by_former: Families = {}
        self._refused: dict[int, str] = {}
        self._open: set[int] = set()  # being translated
        self._by_text: dict[tuple[str, Term], Declaration] = {}

    def keep(self, declarations: list[Declared], nodes: list[Node]) -> None:
        """Take in a request's declarations. It runs none of the core, so any thread may call it."""
        if len(self._sent) + len(declarations) > MAX_DECLARATIONS:
            raise BadRequest(f"past the limit of {MAX_DECLARATIONS:,} declarations")
        for declared in declarations:
            if declared.id not in self._sent:
                self._sent[declared.id] = (declared, nodes)
                if declared.of is not None:
                    self._members.setdefault(declared.of, []).append(declared)

    def reader(self, nodes: list[Node]) -> Reader:
        return Reader(self, nodes)

    def constant(self, id: int, at: list[Level]) -> Term:
        return const(self.declaration(id), at)

    def literal(self, text: str, type: Term) -> Term:
        found = self._by_text.get((text, type))
        if found is None:
            found = self._by_text[text, type] = declare.axiom(text, [], type)
            self.literals[found] = text
        return const(found, [])

    def declaration(self, id: int) -> Declaration:
        """The translation of a declaration that the host has sent.

        Raises `KernelError` if not even its type translates.
        """
        found = self._translated.get(id)
        if found is not None:
            return found
        declared, nodes = self.lookup(id)
        if id in self._open:
            raise KernelError(f"`{declared.name}` is declared in terms of itself")
        if id not in self._refused:
            self._open.add(id)
            try:
                with meter:
                    return self._record(id, self.translate(declared, nodes))
            except KernelError as error:
                self._refused[id] = f"{error}, in `{declared.name}`"
            finally:
                self._open.discard(id)
        raise KernelError(self._refused[id])

    def lookup(self, id: int) -> tuple[Declared, list[Node]]:
        if id not in self._sent:
            raise BadRequest(f"no declaration has the id {id}")
        return self._sent[id]

    def _record(self, id: int, declaration: Declaration) -> Declaration:
        self._translated[id] = declaration
        self.origins.setdefault(declaration, id)
        return declaration

    def translate(self, declared: Declared, nodes: list[Node]) -> Declaration:
        shared = self.host.shared(declared.name)
        if shared is not None:
            if declared.kind == "inductive" and shared in PRELUDE_INDEX.datatypes:
                self._add_datatype(declared, PRELUDE_INDEX.datatypes[shared])
            return shared
        if declared.of is not None:
            self.declaration(declared.of)
            member = self._member(declared)
            if member is not None:
                return member
        reader = self.reader(nodes)
        type = reader.type(declared.type)
        try:
            if declared.kind == "inductive":
                return self._family(declared, type)
            if declared.value is not None:
                value = self.repairs.at(reader.untyped(declared.value), type)
                checked = declare.definition(declared.name, declared.universes, type, value)
                return self.host.read_definition(checked, self._by_former)
        except (KernelError, LimitError):
            pass  # congruence still holds of it
        return declare.axiom(declared.name, declared.universes, type)

    def _family(self, declared: Declared, type: Term) -> Declaration:
        sent = [self.lookup(id) for id in declared.constructors]
        datatype = datatype_of(declared, type, [(c, Reader(self, nodes)) for c, nodes in sent])
        self._add_datatype(declared, datatype)
        self.context = self.context.extended([datatype])
        # A proof may cite these though the goal does not.
        for member in self._members.get(declared.id, []):
            found = self._member(member)
            if found is not None:
                self._record(member.id, found)
        return datatype.family.inductive

    def _add_datatype(self, declared: Declared, datatype: Datatype) -> None:
        self._datatypes[declared.id] = datatype
        self._by_former[datatype.family.inductive] = datatype.family

    def _member(self, declared: Declared) -> Declaration | None:
        """A constructor, recursor or projection, unless its type has become opaque."""
        if declared.of is None or declared.of not in self._datatypes:
            return None
        datatype, siblings = self._datatypes[declared.of], self.lookup(declared.of)[0].constructors
        constructors = datatype.family.constructors
        if declared.kind == "recursor":
            recursor = datatype.family.recursor
            return recursor if len(recursor.universes) == len(declared.universes) else None
        if declared.kind == "projection" and declared.position < len(datatype.projections):
            return declaration_of(datatype.projections[declared.position].term)
        if declared.id in siblings and len(siblings) == len(constructors):
            return constructors[siblings.index(declared.id)]
        return None
