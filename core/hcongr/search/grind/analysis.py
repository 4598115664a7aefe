"""Conflict analysis: from a branch that reached the goal to a nogood that is worth learning.

The cases that a proof rests on are read off its term. A theory may hide a case's hypothesis in a
proof, or even in a term, where no premise shows it.
"""

from functools import partial

from hcongr.closure.derivation import Chain, Extractor, Hop
from hcongr.closure.nodes import Edge, Node, Pair, path
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term, app, apply
from hcongr.proof import logic
from hcongr.proof.equations import EQ, FAILS, HEQ, HOLDS, IFF
from hcongr.search.conclusion import Extraction, conclude, from_contradiction
from hcongr.search.grind.assumptions import Assumptions, Case
from hcongr.search.grind.branch import Branch, Choice
from hcongr.search.grind.nogoods import Cut, Leaf, Nogood, Resolvent
from hcongr.search.grind.splits import Split


class Analysis:
    """Derives nogoods for one goal from the state of its branch."""

    def __init__(self, branch: Branch, assumptions: Assumptions, goal: Term) -> None:
        # Whether to stop at what earlier levels derived, and not go on to the cases behind it.
        # That gives more general nogoods, about atoms that may be new, and less readable proofs.
        self.generalises = False
        self.resolved: list[Split] = []  # by the last call of `learn`
        self._branch = branch
        self._closure = branch.closure
        self._assumptions = assumptions
        self._goal = goal

    def leaf(self, target: Pair, extraction: Extraction = Extractor) -> Nogood:
        """Why the target is reached, or the closure contradictory."""
        level = self._branch.level
        extractor = self._extractor(level) if self.generalises else extraction(self._closure)
        found = conclude(extractor, self._branch.base, self._goal, target)
        return Leaf(self._used_by([found.proof]), found)

    def resolve(self, split: Split, nogoods: dict[Case, Nogood], level: int) -> Nogood:
        """Join the nogoods of the cases. A case that has none is false in the closure."""
        extractor = self._extractor(level)
        parts = [nogoods.get(case) or self._refuted(case, extractor) for case in split.cases]
        disjunction = split.derive(extractor, self._branch.base)
        cases = self._used_by([disjunction.statement, disjunction.proof])
        for own, part in zip(split.cases, parts, strict=True):
            cases += [case for case in part.cases if case is not own]
        return Resolvent(cases, split, disjunction, parts)

    def learn(self, nogood: Nogood) -> tuple[Nogood, list[Case], list[int]]:
        """Resolve until one case is left of the last level: the first unique implication point.

        The answer is the nogood, its cases from the latest to the earliest, and their levels.
        A nogood without cases is a proof of the goal.
        """
        branch = self._branch
        levels: dict[Case, int] = {}
        self.resolved = []
        while nogood.cases:
            meter.tick()
            for case in nogood.cases:
                if case not in levels:
                    levels[case] = branch.level_of(case)
            level = max([levels[case] for case in nogood.cases])
            latest = [case for case in nogood.cases if levels[case] == level]
            derived = [case for case in latest if case not in branch.choices]
            if derived:
                nogood = self._cut(nogood, derived, level)
                continue
            choice = max([branch.choices[case] for case in latest], key=_position)
            if level > 0 and len(latest) == 1 and len(choice.split.cases) > 1:
                cases = sorted(nogood.cases, key=levels.__getitem__, reverse=True)
                return nogood, cases, [levels[case] for case in cases]
            self.resolved.append(choice.split)
            nogood = self.resolve(choice.split, {**choice.exclusions, choice.case: nogood}, level)
        return nogood, [], []

    def _used_by(self, terms: list[Term]) -> list[Case]:
        cases = self._assumptions.used_by(terms)
        return [case for case in cases if not self._branch.is_inherited(case)]

    def _refuted(self, case: Case, extractor: Extractor) -> Nogood:
        denial = extractor.chain(self._closure.false, self._closure.nodes[case.statement])
        chain = Chain(logic.FALSE, logic.TRUE)
        chain.hops = [*denial.hops, Hop(case.statement, logic.TRUE, case.reason())]
        found = from_contradiction(self._branch.base, self._goal, chain)
        return Leaf(self._used_by([found.proof]), found)

    def _cut(self, nogood: Nogood, derived: list[Case], level: int) -> Nogood:
        extractor = self._extractor(level)
        chains = {case: extractor.chain(*case.reading.pair(self._closure)) for case in derived}
        cases = [case for case in nogood.cases if case not in chains]
        cases += self._used_by([chain.equation().proof for chain in chains.values()])
        return Cut(cases, nogood, chains)

    def _extractor(self, level: int) -> Extractor:
        if not self.generalises or level < 2:
            return Extractor(self._closure)
        return Extractor(self._closure, partial(self._route, self._branch.times[level - 1]))

    def _route(self, start: int, a: Node, b: Node, before: int) -> list[Edge]:
        """The forest's path, with one edge for each stretch that is older than the time `start`."""
        closure = self._closure
        edges: list[Edge] = []
        stretch: list[Edge] = []
        first = at = a
        for edge in path(a, b):
            meter.tick()
            is_old = edge.time <= start
            if not is_old or at is closure.true or at is closure.false:
                edges += self._summary(first, at, stretch)
                stretch, first = [], at if is_old else edge.other(at)
            (stretch if is_old else edges).append(edge)
            at = edge.other(at)
        return edges + self._summary(first, at, stretch)

    def _summary(self, a: Node, b: Node, stretch: list[Edge]) -> list[Edge]:
        """An edge that assumes what the stretch shows, unless it needed no decision."""
        closure, time = self._closure, max([edge.time for edge in stretch], default=0)
        if self._branch.level_at(time) == 0 or a.type.holds_proofs or b.type.holds_proofs:
            return stretch
        if a is closure.true or a is closure.false:
            a, b = b, a
        if b is closure.true:
            statement, form = a.term, HOLDS
        elif b is closure.false:
            statement, form = app(logic.NOT, a.term), FAILS
        elif a.type.holds_propositions and b.type.holds_propositions:
            statement, form = apply(logic.IFF, [a.term, b.term]), IFF
        else:
            statement = logic.equality(a.term, b.term)
            form = EQ if logic.same_type(a.term, b.term) else HEQ
        case = self._assumptions.case(statement)
        if case.reading.lhs not in closure.nodes or case.reading.rhs not in closure.nodes:
            return stretch
        reason = case.reason()
        reason.form = form
        edge = Edge(a, b, reason)
        edge.time = time
        return [edge]


def _position(choice: Choice) -> int:
    return choice.position
