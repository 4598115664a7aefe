"""The matches that have been found. Those of the lowest generation are instantiated first."""

from hcongr.ematch.matcher import Match
from hcongr.ematch.schemes import Scheme
from hcongr.kernel.meter import meter


class Candidate:
    def __init__(self, scheme: Scheme, match: Match, cost: int) -> None:
        self.scheme = scheme
        self.match = match
        self.generation = cost + max([node.cause.generation for node, _ in match.used], default=0)
        self.is_superseded = False

    def key(self) -> object:
        """Matches that agree up to equality give instances that do."""
        values = [None if node is None else node.root for node in self.match.values]
        return (self.scheme, *values, *[node.root for _, node in self.match.binders])


class Agenda:
    def __init__(self) -> None:
        self.seen: dict[object, Candidate] = {}
        self.waiting: list[Candidate] = []
        self.blocked: list[Candidate] = []  # they lack a proof, an instance or a value

    def offer(self, candidate: Candidate) -> None:
        earlier = self.seen.setdefault(candidate.key(), candidate)
        if earlier is candidate:
            candidate.match = candidate.match.copy()
            self.waiting.append(candidate)
        else:
            earlier.generation = min(earlier.generation, candidate.generation)

    def refresh(self) -> None:
        """After merges, some candidates have become one."""
        earlier, self.seen = self.seen, {}
        for candidate in earlier.values():
            meter.tick()
            if self.seen.setdefault(candidate.key(), candidate) is not candidate:
                candidate.is_superseded = True

    def has_any_up_to(self, generation: int) -> bool:
        return any(candidate.generation <= generation for candidate in self.waiting)

    def take(self, max_generation: int) -> list[Candidate]:
        """The blocked candidates, to try again, and those of the lowest generation."""
        waiting = [candidate for candidate in self.waiting if not candidate.is_superseded]
        lowest = min([max_generation, *[candidate.generation for candidate in waiting]])
        ready = [candidate for candidate in self.blocked if not candidate.is_superseded]
        self.waiting = [candidate for candidate in waiting if candidate.generation > lowest]
        self.blocked = []
        return ready + [candidate for candidate in waiting if candidate.generation <= lowest]
