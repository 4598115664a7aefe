"""Finds a proof from which no hypothesis can be dropped.

It starts from the hypotheses behind the instances that the first proof used. A search that lacks a
hypothesis which it needs would run to its limits, so each trial gets only about as many instances
and splits as the search with all of them takes.
"""

import time
from typing import Final

from hcongr.closure.derivation import Extractor
from hcongr.closure.nodes import Reason
from hcongr.closure.reasons import Given
from hcongr.context.constants import axioms_of
from hcongr.context.context import Binding, Context, Fact
from hcongr.context.options import INSTANCES, SPLITS, TIME
from hcongr.context.versions import ROOT, Entry, Link
from hcongr.ematch.instantiation import Instance
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.search.attempt import Attempt, attempt, follows
from hcongr.search.conclusion import Extraction
from hcongr.search.decomposition import Prover
from hcongr.search.engine import Engine
from hcongr.search.problem import Opening, Problem
from hcongr.search.solver import Filter, Solver

_FEW: Final = 8  # so many hypotheses are simply tried one at a time
_LEAST_ALLOWANCE: Final = 24  # instances, and splits
_SHARED_ALLOWANCE: Final = 240  # among the trials of a goal whose own search takes little
_MADE_PER_USED: Final = (
    5  # a first guess at the instances that a search makes for each that it uses
)
_FOR_UNCITED: Final = 4  # times the allowance, since an uncited hypothesis is only a short cut
_PER_SECOND: Final = 4_000  # with more than this, there is no hope of finishing in time


class _OutOfTime(Exception):
    pass


def minimised(
    engine: Engine, problem: Problem, first: Attempt, extraction: Extraction, seconds: float
) -> tuple[Attempt, bool]:
    """The attempt to show in place of `first`, and whether it needs all its hypotheses."""
    if len(first.hypotheses) > _PER_SECOND * seconds:
        return first, False
    search = _Search(engine, problem, first, seconds)
    is_minimal = search.run()
    is_same = search.kept == first.hypotheses
    if is_same and not _has_inner_proofs(first):
        return first, is_minimal
    second = attempt(engine, search.problem.restricted(search.kept), extraction)
    if second.proof is None or _strength(second) > _strength(first):
        # A hypothesis is a better price than an axiom, for a goal that congruence proves,
        # or than excluded middle.
        return first, is_minimal and is_same
    second.hypotheses = search.kept
    return second, is_minimal


def _strength(result: Attempt) -> int:
    """0 for a proof by congruence alone, 1 for a constructive one and 2 for a classical one."""
    assert result.proof is not None
    axioms = set(axioms_of(result.proof)) - {"eq_of_heq"}
    return bool(axioms) + ("Classical.em" in axioms)


def _reasons(result: Attempt) -> list[Reason]:
    chains = result.derivation.chains() if result.derivation else []
    return [hop.reason for chain in chains for hop in chain.all_hops()]


def _has_inner_proofs(result: Attempt) -> bool:
    """An instance holds the first proofs of its conditions, whichever routes its chains take."""
    return any(isinstance(reason, Given) and reason.support for reason in _reasons(result))


class _Search:
    def __init__(self, engine: Engine, problem: Problem, first: Attempt, seconds: float) -> None:
        self._deadline = time.thread_time() + seconds  # so that other load changes nothing
        self._is_hurried = seconds < 1
        self._engine = engine
        self._original = problem
        self.problem = _narrowed(problem, set(first.hypotheses))
        self.kept = first.hypotheses
        reasons = _reasons(first)
        self._cited = {reason.source for reason in reasons}
        used = len({reason for reason in reasons if isinstance(reason, Instance)})
        self._allowance = max(_LEAST_ALLOWANCE, _MADE_PER_USED * used)
        self._needed: set[Binding] = set()

    def run(self) -> bool:
        """Whether it got to the end in time. Either way, the goal follows from `kept`."""
        try:
            if not self._calibrate():
                self._widen()
                self._calibrate()
            if self.problem.tactic == "cc" and len(self.kept) > _FEW:
                self._find_needed()
            while len(self._needed) < len(self.kept):
                self._drop_one()
        except _OutOfTime:
            return not self.kept
        return True

    def _milliseconds_left(self) -> int:
        left = int(1000 * (self._deadline - time.thread_time()))
        if left <= 0:
            raise _OutOfTime
        return left

    def _follows(self, only: list[Binding], allowance: int | None = None) -> bool:
        trial, left = self.problem.restricted(only), self._milliseconds_left()
        limits = {} if allowance is None else {INSTANCES: allowance, SPLITS: allowance}
        limits |= {TIME: left} if self._is_hurried else {}
        lowered = {name: min(limit, trial.options[name]) for name, limit in limits.items()}
        trial.options = {**trial.options, **lowered}
        if follows(self._engine, trial):
            return True
        self._milliseconds_left()
        return False

    def _calibrate(self) -> bool:
        """Raise the allowance until the goal follows from `kept`. False if it never does."""
        options, least = self.problem.options, self._allowance
        most = 0 if self.problem.tactic == "cc" else max(options[INSTANCES], options[SPLITS])
        while not self._follows(self.kept, self._allowance):
            if self._allowance >= most:
                self._allowance = least
                return False
            self._allowance += self._allowance // 2
        return True

    def _drop_one(self) -> None:
        """Try those in doubt, the uncited first, until one can go."""
        doubted = [binding for binding in self.kept if binding not in self._needed]
        allowance = max(self._allowance, _SHARED_ALLOWANCE // len(self.kept))
        for binding in sorted(doubted, key=self._cited.__contains__):
            rest = [other for other in self.kept if other is not binding]
            if self._follows(rest, allowance * (1 if binding in self._cited else _FOR_UNCITED)):
                self.kept = rest
                if self.problem.tactic != "cc":
                    self._calibrate()
                return
            self._needed.add(binding)

    def _widen(self) -> None:
        """The search needs a term that only an uncited hypothesis has. Halving finds which."""
        original, cited = self._original, set(self.kept)
        facts = filter(None, map(_hypothesis, original.opening.inner.facts.since(ROOT)))
        allowed = None if original.only is None else {*original.only, *original.named}
        others = [*facts, *original.named, *(original.only or [])]
        self.problem = original
        self.kept = [
            b for b in dict.fromkeys(others + self.kept) if allowed is None or b in allowed
        ]
        size = len(self.kept)
        while size > 1:
            size = (size + 1) // 2
            spare = [binding for binding in self.kept if binding not in cited]
            for start in range(0, len(spare), size):
                dropped = set(spare[start : start + size])
                rest = [binding for binding in self.kept if binding not in dropped]
                if self._follows(rest):
                    self.kept, self.problem = rest, _narrowed(self.problem, set(rest))
        self.problem = _narrowed(self.problem, set(self.kept))

    def _find_needed(self) -> None:
        """Leave each out in turn. Halves share their work in one closure, so it takes n log n."""
        inner = self.problem.opening.inner
        entries = inner.facts.since(ROOT)
        solver = Solver(False, Filter(self.kept))
        named = [binding for binding in self.kept if not binding.is_fact]
        doubted = [entry for entry in entries if _hypothesis(entry)]
        todo = [(_linked(ROOT, [e for e in entries if not _hypothesis(e)]), doubted)]
        while todo:
            self._milliseconds_left()
            facts, absent = todo.pop()
            if len(absent) > 1:
                left, right = absent[: len(absent) // 2], absent[len(absent) // 2 :]
                todo += [(_linked(facts, left), right), (_linked(facts, right), left)]
            elif absent and not self._follows_from(facts, solver, named):
                self._needed.update(filter(None, map(_hypothesis, absent)))

    def _follows_from(self, facts: Link, solver: Solver, named: list[Binding]) -> bool:
        context = _with_facts(self.problem.opening.inner, facts)
        opening = reopened(self.problem.opening, context, context)
        trial = Problem(opening, "cc", named, None, self.problem.options)
        try:
            return Prover(self._engine.scope, solver, trial, Extractor).run() is not None
        except LimitError:
            return True  # it stays in doubt


def reopened(opening: Opening, outer: Context, inner: Context) -> Opening:
    """The same statement, between other contexts."""
    copy = Opening(outer, opening.statement)
    copy.bindings, copy.inner, copy.body = opening.bindings, inner, opening.body
    return copy


def _narrowed(problem: Problem, kept: set[Binding]) -> Problem:
    """Without the other hypotheses, so that a trial costs no more in a large context."""
    opening = problem.opening
    entries = opening.outer.facts.since(ROOT)
    relevant = [e for e in entries if (binding := _hypothesis(e)) is None or binding in kept]
    outer = _with_facts(opening.outer, _linked(ROOT, relevant))
    premises = opening.inner.facts.since(opening.outer.facts)
    relevant = [e for e in premises if (binding := _hypothesis(e)) is None or binding in kept]
    inner = _with_facts(opening.inner, _linked(outer.facts, relevant))
    return Problem(reopened(opening, outer, inner), problem.tactic, [], None, problem.options)


def _hypothesis(entry: Entry) -> Binding | None:
    """The name by which `only` can keep or hide a fact."""
    binding = entry.binding if isinstance(entry, Fact) else entry
    return binding if isinstance(binding, Binding) and not binding.is_ambient else None


def _linked(link: Link, entries: list[Entry]) -> Link:
    for entry in entries:
        meter.tick()
        link = Link(link, entry)
    return link


def _with_facts(context: Context, facts: Link) -> Context:
    copy = Context(context)
    copy.facts = facts
    return copy
