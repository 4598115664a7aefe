"""The current branch: the cases that are assumed, in order, and the levels to jump back to."""

from bisect import bisect_left

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import path
from hcongr.context.context import Context
from hcongr.context.versions import Entry
from hcongr.search.grind.assumptions import Case, assume
from hcongr.search.grind.nogoods import Nogood
from hcongr.search.grind.splits import Split


class Choice:
    """A case that is assumed, by decision or as the only one left of its split."""

    def __init__(self, split: Split, case: Case, exclusions: dict[Case, Nogood]) -> None:
        self.split = split
        self.case = case
        self.exclusions = exclusions  # of the other cases; those not here are false in the closure
        self.level = 0
        self.position = 0


class Branch:
    """One search's part of `choices`. Those before it are of the searches that it is nested in."""

    def __init__(self, closure: Closure, context: Context, choices: dict[Case, Choice]) -> None:
        self.closure = closure
        self.base = context  # with the outer searches' cases
        self.choices = choices
        self.marks: list[int] = []  # of the trail, before each decision
        self.times: list[int] = []  # of the closure's clock, likewise
        self._inherited = len(choices)

    @property
    def level(self) -> int:
        """The number of decisions."""
        return len(self.marks)

    def decide(self, choice: Choice) -> None:
        self.marks.append(self.closure.trail.mark())
        self.times.append(self.closure.clock)
        self.force(choice)

    def force(self, choice: Choice) -> None:
        choice.level, choice.position = self.level, len(self.choices)
        choice.split.latest = choice.case
        self.closure.trail.insert(self.choices, choice.case, choice)
        assume(self.closure, choice.case.bindings(), choice.split.generation)

    def jump_back(self, level: int) -> None:
        if level < self.level:
            self.closure.drop_work()
            self.closure.trail.unwind_to(self.marks[level])
            del self.marks[level:], self.times[level:]

    def is_inherited(self, case: Case) -> bool:
        choice = self.choices.get(case)
        return choice is not None and choice.position < self._inherited

    def level_at(self, time: int) -> int:
        return bisect_left(self.times, time)

    def level_of(self, case: Case) -> int:
        """Where a case that holds came to."""
        choice = self.choices.get(case)
        if choice is not None:
            return choice.level
        lhs, rhs = case.reading.pair(self.closure)
        return self.level_at(max([edge.time for edge in path(lhs, rhs)], default=0))

    def own_choices(self) -> list[Choice]:
        return list(self.choices.values())[self._inherited :]

    def context(self) -> Context:
        entries: list[Entry] = [b for choice in self.own_choices() for b in choice.case.bindings()]
        return self.base.extended(entries)
