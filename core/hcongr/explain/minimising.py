"""A proof from which no hypothesis can be dropped, if there is time to find one."""

import time
from typing import Final

from hcongr.closure.derivation import Extractor
from hcongr.closure.reasons import Given
from hcongr.context.constants import axioms_of
from hcongr.context.context import Binding, Context, Fact
from hcongr.context.options import TIME
from hcongr.context.versions import ROOT, Entry, Link
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.search.attempt import Attempt, attempt, follows
from hcongr.search.engine import Engine
from hcongr.search.problem import Opening, Problem
from hcongr.search.prover import Extraction, Prover
from hcongr.search.solver import Filter, Solver

_FEW: Final = 8  # so many hypotheses are simply tried one at a time
_PER_SECOND: Final = 4_000  # with more than this, there is no hope of finishing in time


class _OutOfTime(Exception):
    pass


def minimised(
    engine: Engine, problem: Problem, first: Attempt, extraction: Extraction, seconds: float
) -> tuple[Attempt, bool]:
    """The attempt to show in place of `first`, and whether it needs all its hypotheses."""
    if len(first.hypotheses) > _PER_SECOND * seconds:
        return first, False
    search = _Search(engine, problem, first.hypotheses, seconds)
    is_minimal = search.run()
    is_same = search.kept == first.hypotheses
    if is_same and not _has_inner_proofs(first):
        return first, is_minimal
    second = attempt(engine, search.problem.restricted(search.kept), extraction)
    if second.proof is None or (_is_plain(first) and not _is_plain(second)):
        # A hypothesis is a better price than an axiom, for a goal that congruence proves.
        return first, is_minimal and is_same
    second.hypotheses = search.kept
    return second, is_minimal


def _is_plain(result: Attempt) -> bool:
    return result.proof is not None and axioms_of(result.proof) in ([], ["eq_of_heq"])


def _has_inner_proofs(result: Attempt) -> bool:
    """An instance holds the first proofs of its conditions, whichever routes its chains take."""
    chains = result.derivation.chains() if result.derivation else []
    reasons = [hop.reason for chain in chains for hop in chain.all_hops()]
    return any(isinstance(reason, Given) and reason.support for reason in reasons)


class _Search:
    def __init__(self, engine: Engine, problem: Problem, cited: list[Binding], seconds: float):
        self._deadline = time.monotonic() + seconds
        self._engine = engine
        self._whole = problem
        self.problem = _narrowed(problem, set(cited))
        self.kept = cited
        self._needed: set[Binding] = set()

    def run(self) -> bool:
        """Whether it got to the end in time. Either way, the goal follows from `kept`."""
        try:
            if self._follows(self.kept, 1) is False:
                self._widen()
            if self.problem.tactic == "cc" and len(self.kept) > _FEW:
                self._find_needed()
            # One long search must not use up the time in which others could drop something.
            self._drop_each(len(self.kept))
            while len(self._needed) < len(self.kept):
                self._drop_each(1)
        except _OutOfTime:
            return not self.kept
        return True

    def _milliseconds_left(self) -> int:
        left = int(1000 * (self._deadline - time.monotonic()))
        if left <= 0:
            raise _OutOfTime
        return left

    def _follows(self, only: list[Binding], shares: int) -> bool | None:
        """None if it takes longer than one of so many shares of the time that is left."""
        trial = self.problem.restricted(only)
        start, limit = time.monotonic(), self._milliseconds_left() // shares + 1
        is_cut = trial.tactic == "ematch" and limit < trial.options[TIME]
        trial.options = {**trial.options, TIME: limit} if is_cut else trial.options
        if follows(self._engine, trial):
            return True
        return None if is_cut and time.monotonic() >= start + limit / 1000 else False

    def _drop_each(self, shares: int) -> None:
        for binding in [b for b in self.kept if b not in self._needed]:
            rest = [b for b in self.kept if b is not binding]
            outcome = self._follows(rest, shares)
            shares = max(shares - 1, 1)
            if outcome is False:
                self._needed.add(binding)
            elif outcome:
                self.kept = rest
                if self.problem.tactic == "ematch":
                    self._needed.clear()  # with fewer lemmas, it gets further within its limits

    def _widen(self) -> None:
        """The search needs a term that only an uncited hypothesis has. Halving finds which."""
        whole, cited = self._whole, set(self.kept)
        facts = filter(None, map(_hypothesis, whole.opening.inner.facts.since(ROOT)))
        allowed = None if whole.only is None else {*whole.only, *whole.named}
        others = [*facts, *whole.named, *(whole.only or [])]
        self.problem = whole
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
                if self._follows(rest, 1):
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
