"""The matches that have been found. Those of the lowest generation are instantiated first."""

from hcongr.closure.nodes import Node
from hcongr.closure.trail import Trail, Undoable
from hcongr.ematch.matcher import Match
from hcongr.ematch.schemes import Scheme
from hcongr.kernel.meter import meter


class Candidate(Undoable):
    """A match that waits to become an instance. On the trail, it stands for being done with."""

    def __init__(self, scheme: Scheme, match: Match, cost: int) -> None:
        self.scheme = scheme
        self.match = match
        self.is_done = False
        newest = 0
        for node, _ in match.used:
            newest = max(newest, node.cause.generation)
        self.generation = cost + newest

    def undo(self) -> None:
        self.is_done = False

    def key(self) -> object:
        """Matches that agree up to equality give instances that do."""
        parts: list[object] = [self.scheme]
        for value in self.match.values:
            parts.append(None if value is None else value.root)
        for _, node in self.match.binders:
            parts.append(node.root)
        return tuple(parts)


class _Lowering(Undoable):
    """On the trail, stands for a candidate's move to an earlier generation."""

    def __init__(self, candidate: Candidate) -> None:
        self.candidate = candidate
        self.before = candidate.generation

    def undo(self) -> None:
        self.candidate.generation = self.before


class _Taking(Undoable):
    """On the trail, stands for emptying a list."""

    def __init__(self, queue: list[Candidate]) -> None:
        self.queue = queue
        self.items = list(queue)
        queue.clear()

    def undo(self) -> None:
        self.queue.extend(self.items)


class Agenda:
    """A queue of candidates for each generation. No match is queued twice."""

    def __init__(self, trail: Trail) -> None:
        self.candidates: list[Candidate] = []
        # As in the congruence table, a key whose classes have been merged away does no harm.
        self.seen: dict[object, Candidate] = {}
        self._trail = trail
        self._by_value: dict[Node, list[Candidate]] = {}  # by the roots in their keys
        self._queues: list[list[Candidate]] = []  # by generation
        self._blocked: list[Candidate] = []  # they lack a proof, an instance or a value

    def offer(self, candidate: Candidate) -> None:
        key = candidate.key()
        earlier = self.seen.get(key)
        if earlier is None:
            match = candidate.match = candidate.match.copy()
            self._trail.insert(self.seen, key, candidate)
            self._trail.append(self.candidates, candidate)
            for value in match.values:
                if value is not None:
                    self._list(value.root, candidate)
            for _, node in match.binders:
                self._list(node.root, candidate)
            self._enqueue(candidate)
        elif candidate.generation < earlier.generation and not earlier.is_done:
            self._trail.record(_Lowering(earlier))
            earlier.generation = candidate.generation
            self._enqueue(earlier)

    def _list(self, root: Node, candidate: Candidate) -> None:
        listed = self._by_value.get(root)
        if listed is None:
            self._trail.insert(self._by_value, root, [candidate])
        else:
            self._trail.append(listed, candidate)

    def _enqueue(self, candidate: Candidate) -> None:
        while len(self._queues) <= candidate.generation:
            self._queues.append([])
        self._trail.append(self._queues[candidate.generation], candidate)

    def rekey(self, absorbed: Node) -> None:
        """After the class with this root was merged, some candidates may have become one."""
        for candidate in self._by_value.get(absorbed, ()):
            meter.tick()
            key = candidate.key()
            other = self.seen.get(key)
            if other is None:
                self._trail.insert(self.seen, key, candidate)
            elif other is not candidate:
                is_ahead = candidate.is_done or candidate.generation < other.generation
                self.finish(other if is_ahead and not other.is_done else candidate)
            self._list(absorbed.root, candidate)

    def finish(self, candidate: Candidate) -> None:
        if not candidate.is_done:
            candidate.is_done = True
            self._trail.record(candidate)

    def block(self, candidate: Candidate) -> None:
        self._trail.append(self._blocked, candidate)

    def lowest(self) -> int | None:
        """The lowest generation in which a candidate waits."""
        for generation, queue in enumerate(self._queues):
            if queue:
                if not all(c.is_done or c.generation != generation for c in queue):
                    return generation
                self._trail.record(_Taking(queue))
        return None

    def take(self, max_generation: int) -> list[Candidate]:
        """The blocked candidates, to try again, and those of the lowest generation."""
        lowest, found = self.lowest(), list(self._blocked)
        if found:
            self._trail.record(_Taking(self._blocked))
        if lowest is not None and lowest <= max_generation:
            found += self._queues[lowest]
            self._trail.record(_Taking(self._queues[lowest]))
        return [candidate for candidate in dict.fromkeys(found) if not candidate.is_done]
