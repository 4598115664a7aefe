"""The main loop: split until the goal is reached, learn why it was, and jump back."""

from typing import Final

from hcongr.closure.nodes import Pair
from hcongr.context.context import Context
from hcongr.context.options import DEPTH
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.proof import logic
from hcongr.search.conclusion import reached_pair, target_of
from hcongr.search.grind.analysis import Analysis
from hcongr.search.grind.assembly import assemble
from hcongr.search.grind.assumptions import Case
from hcongr.search.grind.branch import Branch, Choice
from hcongr.search.grind.bridges import find_bridges, prove_bridge
from hcongr.search.grind.nogoods import Learned, Nogood
from hcongr.search.grind.shared import SharedState
from hcongr.search.grind.splits import (
    SPECULATIVE,
    VALUE,
    OnCounterexample,
    OnProposition,
    OnTheory,
    Split,
)
from hcongr.search.problem import Derivation, Lemma
from hcongr.theories.probing import refute_equations

_FIRST_ROUNDS: Final = 4  # of e-matching, before any split
_PLAIN_CONFLICTS: Final = 24  # up to so many, a proof is a plain tree of cases
_MIN_BRIDGES: Final = 3  # fewer are not worth a restart
_MAX_JUMP: Final = 32  # further back, redoing the decisions costs more than it gains
_SPECULATIVE_DEPTH: Final = 3  # no limit, but where guessing ends


class Search:
    """Proves one goal by cases, or finds a branch on which nothing more follows."""

    def __init__(self, shared: SharedState, context: Context, goal: Term) -> None:
        self.shared = shared
        self.closure = closure = shared.closure
        self.goal = goal
        self.target: Pair = target_of(closure, goal)
        self.branch = Branch(closure, context, shared.choices)
        self.is_refutation = goal is logic.FALSE  # then a split on any proposition is constructive
        self._analysis = Analysis(self.branch, shared.assumptions, goal)
        self._learned = Learned(closure)
        self._conflict: Nogood | None = None
        self._conflicts = 0
        self._bridged: set[Split] = set()
        self._checks_early = False  # a final check has found something, so it is not left to last

    def run(self) -> Derivation | None:
        """If there is no proof, the closure is left on the open branch."""
        self._start()
        while not self.shared.is_spent:
            meter.tick()
            self.closure.saturate(self.target)
            if self._is_reached():
                found = self._after_reaching()
            elif (nogood := self._conflict or self._learned.propagate()) is not None:
                found = self._after_conflict(nogood)
            elif self._advance():
                continue
            else:
                return None
            if found is not None:
                return found
        return None

    def extend(self) -> bool:
        """Find more on a branch where splits and e-matching have run out. True if it did."""
        return False

    def _is_reached(self) -> bool:
        return self.shared.solver.is_reached(self.target)

    def _start(self) -> None:
        shared = self.shared
        self.closure.add(self.goal, self.target[0].cause)
        self.closure.saturate(self.target)
        if self.is_refutation:
            for split in shared.undecidable:
                shared.ordering.add(split)
        for _ in range(_FIRST_ROUNDS):
            if self._is_reached() or not shared.instantiate(self.target):
                break

    # Going down

    def _advance(self) -> bool:
        """Make one move, the cheapest first."""
        shared, closure, target = self.shared, self.closure, self.target
        if not shared.is_current:
            shared.update()
            return True
        if self._propagate_exclusions():
            return True
        if self._checks_early and closure.final_check(target):
            return True
        if self._split(VALUE) or shared.extensionality.expand_structures():
            return True
        if shared.instantiate(target) or self._has_changed():
            return True
        if closure.final_check(target):
            self._checks_early = True
            return True
        shared.candidates.add_late_splits()
        if self._split(SPECULATIVE):
            return True
        if refute_equations(closure, shared.solver.connectives.equations, target):
            return True
        return self.extend() or self._has_changed()

    def _has_changed(self) -> bool:
        return self._is_reached() or not self.shared.is_current

    def _propagate_exclusions(self) -> bool:
        """Take up a split that nogoods have left with one case or none."""
        shared, excluded = self.shared, self._learned.newly_excluded
        while excluded:
            if self.is_refutation and self._analysis.generalises:
                shared.add_negation(excluded[-1])
            for split in shared.splits_with.get(excluded[-1], []):
                meter.tick()
                is_unit = shared.ordering.is_open(split) and len(self._viable(split)) <= 1
                if is_unit and self._is_allowed(split):
                    self._choose(split)
                    return True
            excluded.pop()
        return False

    def _split(self, last_tier: int) -> bool:
        shared = self.shared
        while (split := shared.ordering.first(last_tier)) is not None:
            if not self._is_allowed(split):
                shared.ordering.drop(split)
            elif not split.cases:
                shared.prepare(split)  # one of its cases may turn out to hold
            else:
                self._choose(split)
                return True
        return False

    def _is_allowed(self, split: Split) -> bool:
        shared = self.shared
        if isinstance(split, OnProposition) and not self.is_refutation:
            split.instance = split.instance or shared.decision_procedure(split.subject)
            if split.instance is None:
                self.closure.trail.append(shared.undecidable, split)
                return False
        elif isinstance(split, OnCounterexample) and not shared.is_classical:
            shared.wants_classical = True
            return False
        if split.makes_witnesses:
            depth = shared.assumptions.depth_of(split.subject)
            if split.tier == SPECULATIVE and depth >= _SPECULATIVE_DEPTH:
                return False
            if depth >= self.closure.options[DEPTH]:
                self.closure.trail.append(shared.too_deep, split)
                return False
        return True

    def _viable(self, split: Split) -> list[Case]:
        excluded = self._learned.excluded
        return [c for c in split.cases if c not in excluded and not c.fails(self.closure)]

    def _choose(self, split: Split) -> None:
        viable, excluded = self._viable(split), self._learned.excluded
        exclusions = {case: excluded[case] for case in split.cases if case in excluded}
        if not viable:
            self._conflict = self._analysis.resolve(split, exclusions, self.branch.level)
        elif len(viable) == 1:
            self.branch.force(Choice(split, viable[0], exclusions))
        else:
            case = split.latest if split.latest and split.latest in viable else viable[0]
            self.branch.decide(Choice(split, case, {}))
        if isinstance(split, OnTheory):  # a theory may ask for ever, with no conflict
            self.shared.spent += 1

    # Coming back

    def _after_reaching(self) -> Derivation | None:
        shared, reached = self.shared, reached_pair(self.closure, self.target)
        count = self._conflicts + 1
        bridges = find_bridges(self.branch, reached) if count & (count - 1) == 0 else {}
        equations = {
            split: logic.equality(lhs.term, rhs.term)
            for split, (lhs, rhs) in bridges.items()
            if split not in self._bridged
        }
        if len(equations) >= _MIN_BRIDGES:
            self._build_bridges(equations)
            return None
        shared.note_enablers(reached)
        return self._after_conflict(self._analysis.leaf(self.target, shared.extraction))

    def _build_bridges(self, equations: dict[Split, Term]) -> None:
        shared, closure = self.shared, self.closure
        self._bridged.update(equations)
        self.branch.jump_back(0)
        self._learned.restore(0)
        context = self.branch.context()
        for split, equation in equations.items():
            is_open = shared.ordering.is_open(split)
            found = prove_bridge(shared, context, split, equation) if is_open else None
            if found is None:
                continue
            closure.assume(found.statement, Lemma(found))
            closure.saturate(self.target)
            if split.needs_refutation and not self._is_reached():
                either = shared.split_on(equation)
                if shared.ordering.is_open(either):  # and only its first case is left
                    self.branch.force(Choice(either, either.cases[0], {}))
                    context = context.extended([either.cases[0].hypothesis])
                    closure.saturate(self.target)
            if self._is_reached():
                return

    def _after_conflict(self, conflict: Nogood) -> Derivation | None:
        shared, analysis = self.shared, self._analysis
        self._conflict = None
        nogood, cases, levels = analysis.learn(conflict)
        for split in analysis.resolved:
            if (node := self.closure.nodes.get(split.subject)) is not None:
                shared.note_enablers((node, node.root))
        if not cases:
            return assemble(nogood, self.branch.base, self.goal)
        shared.spent += 1
        if not shared.is_spent:
            involved = [split for case in cases for split in shared.splits_with.get(case, [])]
            shared.ordering.bump([*dict.fromkeys(analysis.resolved + involved)])
            level = levels[1] if len(levels) > 1 else 0
            self.branch.jump_back(level if levels[0] - level <= _MAX_JUMP else levels[0] - 1)
            self._learned.add(nogood, cases, level, self.branch.level)
            self._conflicts += 1
            analysis.generalises = self._conflicts >= _PLAIN_CONFLICTS
        return None
