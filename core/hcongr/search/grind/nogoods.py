"""Learned clauses. A nogood is a set of cases from which the goal follows, with its proof.

It is not a clause "one of these cases fails", which would need the goal to be `False`. That is
what keeps the search constructive.
"""

import itertools
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Chain
from hcongr.kernel.meter import meter
from hcongr.search.grind.assumptions import Case
from hcongr.search.grind.splits import Split
from hcongr.search.problem import Derivation

_serials: Final = itertools.count()


class Nogood:
    """The goal follows from the `cases`."""

    def __init__(self, cases: list[Case], parts: "list[Nogood]") -> None:
        self.cases = list(dict.fromkeys(cases))
        self.parts = parts  # the nogoods that it is derived from
        self.serial = next(_serials)


class Leaf(Nogood):
    """The closure reached the goal."""

    def __init__(self, cases: list[Case], derivation: Derivation) -> None:
        super().__init__(cases, [])
        self.derivation = derivation


class Resolvent(Nogood):
    """The goal follows in each case of a split, by the part at the same position."""

    def __init__(
        self, cases: list[Case], split: Split, disjunction: Derivation, parts: list[Nogood]
    ) -> None:
        super().__init__(cases, parts)
        self.split = split
        self.disjunction = disjunction


class Cut(Nogood):
    """A nogood made from another, some of whose cases the closure has proved."""

    def __init__(self, cases: list[Case], part: Nogood, chains: dict[Case, Chain]) -> None:
        super().__init__(cases, [part])
        self.chains = chains


class Learned:
    """The nogoods of one search. Each watches its first two cases, as a SAT solver's clauses do.

    A case is no node of the closure, which forgets terms as it backtracks. So the watched cases
    are polled, and a nogood is visited only when one of them has come to hold.
    """

    def __init__(self, closure: Closure) -> None:
        self.excluded: dict[Case, Nogood] = {}  # each would complete its nogood on this branch
        self.newly_excluded: list[Case] = []
        self._closure = closure
        self._nogoods: set[Nogood] = set()
        self._watchers: dict[Case, list[Nogood]] = {}
        self._late: list[tuple[int, Case, Nogood]] = []  # made above the level that they are due
        self._visited: dict[Case, None] = {}  # on this branch

    def add(self, nogood: Nogood, cases: list[Case], since: int, level: int) -> None:
        """After a jump back to `level`, its `cases` hold but the first, and have `since` a level.

        If the jump stopped short of that, the next one undoes the exclusion, so it is made again.
        """
        if nogood not in self._nogoods:
            self._nogoods.add(nogood)
            nogood.cases = cases
            for case in cases[:2]:
                self._watchers.setdefault(case, []).append(nogood)
        self._late.append((since, cases[0], nogood))
        self.restore(level)

    def restore(self, level: int) -> None:
        for since, case, nogood in self._late:
            meter.tick()
            if since <= level:
                self._exclude(case, nogood)
        self._late = [exclusion for exclusion in self._late if exclusion[0] < level]

    def _exclude(self, case: Case, nogood: Nogood) -> None:
        if case not in self.excluded:
            self._closure.trail.insert(self.excluded, case, nogood)
            self.newly_excluded.append(case)

    def propagate(self) -> Nogood | None:
        """Exclude each case that alone is missing from a nogood. Return one that misses none."""
        closure = self._closure
        for case in list(self._watchers):
            meter.tick()
            if case not in self._visited and case.holds(closure):
                closure.trail.insert(self._visited, case, None)
                complete = self._visit(case)
                if complete is not None:
                    return complete
        return None

    def _visit(self, case: Case) -> Nogood | None:
        complete: Nogood | None = None
        staying: list[Nogood] = []
        for nogood in self._watchers.pop(case):
            meter.tick()
            cases = nogood.cases
            if cases[0] is case and len(cases) > 1:
                cases[0], cases[1] = cases[1], case
            if complete is None and self._move_watch(nogood):
                continue
            staying.append(nogood)
            if complete is None and cases[0].holds(self._closure):
                complete = nogood
            elif complete is None:
                self._exclude(cases[0], nogood)
        if staying:
            self._watchers[case] = staying
        return complete

    def _move_watch(self, nogood: Nogood) -> bool:
        """Watch a case that does not hold in place of the second, if there is one."""
        cases = nogood.cases
        for position in range(2, len(cases)):
            if not cases[position].holds(self._closure):
                cases[1], cases[position] = cases[position], cases[1]
                self._watchers.setdefault(cases[1], []).append(nogood)
                return True
        return False
