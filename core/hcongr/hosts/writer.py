"""Writes terms as a host's nodes. A term that the host sent is written as a reference to it."""

from hcongr.hosts.host import BARE
from hcongr.hosts.library import Library
from hcongr.hosts.wire import Auxiliary, Node
from hcongr.kernel import levels
from hcongr.kernel.declarations import Definition, Theorem
from hcongr.kernel.errors import KernelError
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate_levels
from hcongr.kernel.terms import (
    App,
    Binder,
    Const,
    Declaration,
    Local,
    Numeral,
    Pi,
    Sort,
    Term,
    Var,
)


class Writer:
    """Writes one reply, whose nodes are numbered from `first`.

    `known` has the positions of what the request holds, and `ids` numbers the connection's
    auxiliaries, of which the client has kept those in `held`.
    """

    def __init__(
        self,
        library: Library,
        first: int,
        known: dict[object, int],
        ids: dict[Declaration, int],
        held: list[int],
    ) -> None:
        self.library = library
        self.nodes: list[Node] = []
        self.auxiliaries: list[Auxiliary] = []
        self._first = first
        self._positions = dict(known)
        self._ids = ids
        self._held = set(held)

    def term(self, root: Term) -> int:
        positions = self._positions
        # Each term is visited twice: to list its parts, and to be written once they are.
        todo: list[tuple[Term, list[Term] | None, bool]] = [(root, None, False)]
        while todo:
            meter.tick()
            term, parts, is_respelt = todo.pop()
            if parts is not None:
                written = [positions[part] for part in parts]
                positions[term] = written[0] if is_respelt else self._add(self._node(term, written))
            elif term not in positions:
                other = self._respelt(term)
                parts = self._parts(term) if other is None else [other]
                todo.append((term, parts, other is not None))
                todo += [(part, None, False) for part in reversed(parts) if part not in positions]
        return positions[root]

    def _respelt(self, term: Term) -> Term | None:
        repairs = self.library.repairs
        if isinstance(term, Const) and (witness := repairs.witnesses.get(term.declaration)):
            return instantiate_levels(witness, term.declaration.universes, term.levels)
        if isinstance(term, (App, Const, Numeral)):
            return repairs.uncast(term) or self.library.host.respell(term)
        return None

    def _parts(self, term: Term) -> list[Term]:
        if isinstance(term, App) and term.fn is not BARE:
            parts, fn = [term.arg], term.fn
            while isinstance(fn, App) and fn not in self._positions:
                parts.append(fn.arg)
                fn = fn.fn
            parts.append(fn)
            parts.reverse()
            return parts
        if isinstance(term, Binder):
            return [term.domain, term.body]
        if isinstance(term, Local):
            return [term.type]
        if isinstance(term, Const) and term.declaration in self.library.literals:
            return [term.declaration.type]
        return []

    def _node(self, term: Term, parts: list[int]) -> Node:
        if isinstance(term, App):
            return ["app", parts[0], parts[1:]] if parts else self._node(term.arg, parts)
        if isinstance(term, Const):
            if parts:
                return ["literal", self.library.literals[term.declaration], parts[0]]
            return self._constant(term.declaration, [self.level(u) for u in term.levels])
        if isinstance(term, Var):
            return ["var", term.index]
        if isinstance(term, Binder):
            return ["pi" if isinstance(term, Pi) else "fun", term.name, *parts, term.mode]
        if isinstance(term, Sort):
            return ["sort", self.level(term.level)]
        if isinstance(term, Local):
            return ["local", term.name, parts[0], term.mode]
        if isinstance(term, Numeral):
            return ["nat", str(term.value)]
        raise KernelError("the term has an unsolved `_`")

    def _constant(self, declaration: Declaration, at: list[int]) -> Node:
        name = self.library.host.name_of(declaration)
        if name is not None:
            return ["named", name, at]
        id = self.library.origins.get(declaration)
        if id is not None:
            return ["const", id, at]
        return ["auxiliary", self._auxiliary(declaration), at]

    def _auxiliary(self, declaration: Declaration) -> int:
        if not isinstance(declaration, (Theorem, Definition)):
            raise KernelError(f"the proof needs `{declaration.name}`, which the host lacks")
        id = self._ids.setdefault(declaration, len(self._ids))
        if id not in self._held:
            with meter:
                type, value = self.term(declaration.type), self.term(declaration.value)
            kind = "theorem" if isinstance(declaration, Theorem) else "definition"
            self.auxiliaries.append(
                Auxiliary(id, kind, declaration.name, declaration.universes, type, value)
            )
            self._held.add(id)
        return id

    def level(self, level: Level) -> int:
        position = self._positions.get(level)
        if position is None:
            with meter:
                position = self._positions[level] = self._new_level(level)
        return position

    def _new_level(self, level: Level) -> int:
        parts = [self._add(["level", level.floor])] if level.floor or not level.offsets else []
        for atom, offset in level.offsets:
            if atom.operands is not None:
                part = self._add(["imax", *[self.level(side) for side in atom.operands]])
            elif level is levels.variable(atom.name):
                part = self._add(["param", atom.name])
            else:
                part = self.level(levels.variable(atom.name))
            for _ in range(offset):
                part = self._add(["succ", part])
            parts.append(part)
        position = parts.pop()
        while parts:
            position = self._add(["max", parts.pop(), position])
        return position

    def _add(self, node: Node) -> int:
        self.nodes.append(node)
        return self._first + len(self.nodes) - 1
