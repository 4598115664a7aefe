"""The theory of acyclicity: `t = a :: t` is false, as is any cycle through constructors."""

from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair, Use
from hcongr.closure.reasons import Rule
from hcongr.closure.tasks import Task
from hcongr.closure.theory import Theory
from hcongr.kernel.conversion import whnf
from hcongr.kernel.inductive import Family
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import head_of
from hcongr.proof import no_confusion
from hcongr.proof.equations import Equation, absurd
from hcongr.theories.constructors import (
    Value,
    constructors_of,
    is_value,
    type_arguments,
)

WORDS: Final = "acyclicity: no term is a part of itself"


class _Vertex(Use):
    """A vertex of the graph of values: a term with its type's arguments, keyed as a `Value` is."""

    def __init__(self, theory: "Acyclicity", node: Node, owner: "_Vertex | None") -> None:
        self.theory = theory
        self.tag = head_of(whnf(node.type.term))
        self.parts = [*type_arguments(theory.closure, node), node]
        self.owner = owner  # the constructor application that it is a field of
        self.fields: list[_Vertex] = []

    def key(self) -> object:
        return (self.tag, *[part.root for part in self.parts])

    def wake(self) -> None:
        self.theory.closure.tasks.add(_Search(self))


class _Search(Task):
    """The task of looking for a cycle through a vertex whose class has grown."""

    def __init__(self, start: _Vertex) -> None:
        self.start = start

    def run(self) -> str | None:
        self.start.theory.search(self.start)
        return None


class Acyclicity(Theory):
    """Refutes a cycle in the graph from constructor applications to their fields."""

    def __init__(self, closure: Closure) -> None:
        super().__init__(closure)
        self._constructors = constructors_of(closure)
        self._vertices: dict[Node, _Vertex] = {}
        # About the searches since the last merge, which was at `_time`.
        self._time = -1
        self._steps = 0
        self._is_acyclic = False
        self._searched: set[object] = set()

    def on_term(self, node: Node) -> None:
        family = self._constructors.family_of(node) if node.arg and is_value(node) else None
        fields = [] if family is None else no_confusion.recursive_fields(family, node.term)
        if fields:
            closure, value = self.closure, _Vertex(self, node, None)
            value.fields = [_Vertex(self, closure.nodes[field], value) for field in fields]
            closure.trail.insert(self._vertices, node, value)
            for vertex in (value, *value.fields):
                for part in vertex.parts:
                    closure.watch(part, vertex)
            if node.root.size > 1:
                value.wake()

    def _value(self, vertex: _Vertex) -> Value | None:
        """The constructor application in the vertex's class. By injectivity, one will do."""
        value = self.closure.table.get(vertex.key())
        return value if isinstance(value, Value) and value.owner in self._vertices else None

    def search(self, start: _Vertex) -> None:
        """Go down from `start`, and up as well: the first to run out shows there is no cycle."""
        goal, first = start.key(), self._value(start)
        if first is None or self._is_cleared(goal):
            return
        self._searched.add(goal)
        came_by: dict[Value, _Vertex] = {}
        down = [first]
        up, seen = [(start, 0)], {goal}
        closes = False
        while down and (up or closes):
            meter.tick()
            self._steps += 1
            for field in self._vertices[down.pop().owner].fields:
                value = self._value(field)
                if value is not None and value not in came_by:
                    came_by[value] = field
                    down.append(value)
            if first in came_by:
                self._refute(first, came_by)
                return
            closes = closes or self._climb(up, seen, goal)

    def _is_cleared(self, key: object) -> bool:
        """Whether the key is known to be on no cycle since the last merge.

        Many merges at once make many searches, and then one sort of the whole graph is cheaper.
        """
        if self._time != self.closure.clock:
            self._time, self._steps, self._is_acyclic = self.closure.clock, 0, False
            self._searched = set()
        if self._steps > len(self._vertices):
            self._steps, self._is_acyclic = 0, self._can_be_sorted()
        return self._is_acyclic or key in self._searched

    def _can_be_sorted(self) -> bool:
        """Whether the graph has a topological order, by Kahn's algorithm."""
        fields: dict[Value, list[Value]] = {}
        parents: dict[Value, int] = {}
        for node, vertex in self._vertices.items():
            meter.tick()
            value = self._value(vertex)
            if value is not None and value.owner is node:
                fields[value] = [v for f in vertex.fields if (v := self._value(f)) is not None]
                for field in fields[value]:
                    parents[field] = parents.get(field, 0) + 1
        free = [value for value in fields if value not in parents]
        for value in free:  # it grows meanwhile
            meter.tick()
            for field in fields[value]:
                parents[field] -= 1
                if parents[field] == 0:
                    free.append(field)
        return len(free) == len(fields)

    def _climb(self, up: list[tuple[_Vertex, int]], seen: set[object], goal: object) -> bool:
        """Look at one more use of a class on the way up. Say if it leads back to the start."""
        vertex, position = up.pop()
        uses = vertex.parts[-1].root.uses
        if position < len(uses):
            up.append((vertex, position + 1))
            use = uses[position]
            if isinstance(use, _Vertex) and use.owner is not None and use.key() == vertex.key():
                key = use.owner.key()
                if key == goal:
                    return True
                if key not in seen:
                    seen.add(key)
                    up.append((use.owner, 0))
        return False

    def _refute(self, first: Value, came_by: dict[Value, _Vertex]) -> None:
        turns: list[list[Pair]] = []
        value: Value | None = first
        while value is not None and (not turns or value is not first):
            field = came_by[value]
            turns.append(list(zip(field.parts, value.parts, strict=True)))
            assert field.owner is not None
            value = self._value(field.owner)
        premises = [pair for turn in reversed(turns) for pair in turn]
        build = partial(_cycle, first.family, len(first.parts))
        closure = self.closure
        closure.merge(closure.false, closure.true, Rule("acyclicity", WORDS, premises, build))


def _cycle(family: Family, width: int, premises: list[Equation]) -> Equation:
    turns = [premises[i : i + width] for i in range(0, len(premises), width)]
    return absurd(no_confusion.acyclicity(family, turns))
