"""A proof from which no hypothesis can be dropped, if there is time to find one."""

import time
from typing import Final

from hcongr.closure.derivation import Extractor
from hcongr.closure.reasons import Given
from hcongr.elab.context import Binding, Context, Fact
from hcongr.elab.prelude import axioms_of
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.options import TIME
from hcongr.search.attempt import Attempt, attempt, follows
from hcongr.search.engine import Engine
from hcongr.search.problem import Opening, Problem
from hcongr.search.prover import Extraction, Prover
from hcongr.search.solver import Filter, Solver
from hcongr.versions import ROOT, Entry, Link

_FEW: Final = 8  # so many hypotheses are simply tried one at a time


class _OutOfTime(Exception):
    pass


def minimised(
    engine: Engine, problem: Problem, first: Attempt, extraction: Extraction, seconds: float
) -> tuple[Attempt, bool]:
    """The attempt to show in place of `first`, and whether it needs all its hypotheses."""
    if not first.hypotheses:
        return first, True
    search = _Search(engine, problem, first.hypotheses, seconds)
    is_minimal = search.run()
    if len(search.kept) == len(first.hypotheses) and not _has_inner_proofs(first):
        return first, is_minimal
    second = attempt(engine, search.problem.restricted(search.kept), extraction)
    if second.proof is None or (_is_plain(first) and not _is_plain(second)):
        # A hypothesis is a better price than an axiom, for a goal that congruence proves.
        return first, is_minimal and len(search.kept) == len(first.hypotheses)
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
        self.problem = _narrowed(problem, set(cited))
        self.kept = cited
        self._needed: set[Binding] = set()

    def run(self) -> bool:
        """Whether it got to the end in time. Either way, the goal follows from `kept`."""
        try:
            if self.problem.tactic == "cc" and len(self.kept) > _FEW:
                self._find_needed()
            # With fewer lemmas, `ematch` may get further within its limits. So it goes on.
            while self._drop_each() and self.problem.tactic == "ematch":
                pass
        except _OutOfTime:
            return False
        return True

    def _milliseconds_left(self) -> int:
        left = int(1000 * (self._deadline - time.monotonic()))
        if left <= 0:
            raise _OutOfTime
        return left

    def _drop_each(self) -> bool:
        count = len(self.kept)
        for binding in [b for b in reversed(self.kept) if b not in self._needed]:
            trial = self.problem.restricted([b for b in self.kept if b is not binding])
            limit = min(trial.options[TIME], self._milliseconds_left() + 1)
            trial.options = {**trial.options, TIME: limit}
            if follows(self._engine, trial):
                self.kept = trial.only or []
            else:
                self._milliseconds_left()  # a search that was cut short shows nothing
        return len(self.kept) < count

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
    return binding if isinstance(binding, Binding) and not binding.is_instance else None


def _linked(link: Link, entries: list[Entry]) -> Link:
    for entry in entries:
        meter.tick()
        link = Link(link, entry)
    return link


def _with_facts(context: Context, facts: Link) -> Context:
    copy = Context(context)
    copy.facts = facts
    return copy
