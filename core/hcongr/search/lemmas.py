"""Chooses the lemmas that a goal's search instantiates, and words the limit that stops it."""

from typing import Final

from hcongr.closure.nodes import Pair
from hcongr.context.context import HYPOTHESIS, Binding, Context, Lemma
from hcongr.context.options import about_limit
from hcongr.context.versions import ROOT
from hcongr.ematch.allowance import Allowance, deadline_for
from hcongr.ematch.catalogue import LemmaSource, Offered
from hcongr.ematch.schemes import Scheme, is_quantified, open_quantifiers
from hcongr.kernel.checker import infer
from hcongr.kernel.declarations import Definition
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import declaration_of
from hcongr.proof import logic
from hcongr.search.solver import Filter, Solver

_AFTER_FACTS: Final = 1 << 30
_MOST_FIRED: Final = 3


class Instantiation:
    """E-matching in the context that the solver is visiting. The trail undoes any part of it."""

    def __init__(
        self, solver: Solver, context: Context, named: list[Binding], deadline: float | None = None
    ) -> None:
        from hcongr.ematch.rounds import Rounds  # `cc` should not wait for the matcher to load

        self._options = options = solver.closure.options
        offered, sources = _lemmas_in(context, named, solver.filter)
        self._is_offered = bool(offered or sources)
        budget = Allowance(options, deadline or deadline_for(options))
        equations = solver.connectives.equations
        self._rounds = Rounds(solver.evidence, equations, offered, sources, budget)

    @property
    def has_lemmas(self) -> bool:
        """Whether it has any so far. A round also takes up each `∀` that has become true."""
        return self._is_offered or bool(self._rounds.lemmas.schemes)

    def add_lemma(self, scheme: Scheme) -> None:
        self._rounds.lemmas.add(scheme)

    def round(self, target: Pair) -> bool:
        """Add the instances of the lowest generation. False if nothing is left, or at a limit."""
        return self._rounds.round(target)

    def saturate(self, target: Pair) -> None:
        """Run rounds, and the theories' final checks, for as long as they find anything."""
        self._rounds.saturate(target)

    def guess(self, target: Pair) -> bool:
        """Try a few instances that no pattern asks for, unless a limit has been reached."""
        return self._rounds.stopped_by is None and self._rounds.guess(target)

    @property
    def limit(self) -> str | None:
        """The words for the first limit that was reached, on any branch."""
        rounds = self._rounds
        if rounds.stopped_by is None:
            return rounds.fixed_limit and f"a fixed limit: {rounds.fixed_limit}"
        fired = f". Fired most: {_most_fired(rounds.fired)}" if rounds.fired else ""
        return about_limit(self._options, rounds.stopped_by) + fired


def instantiate(
    solver: Solver, context: Context, named: list[Binding], target: Pair, deadline: float
) -> str | None:
    """Add instances until the pair is equal. The answer is None, or the limit that stopped it."""
    instantiation = Instantiation(solver, context, named, deadline)
    instantiation.saturate(target)
    if not solver.is_reached(target):
        instantiation.guess(target)
    return None if solver.reach(target) else instantiation.limit


def _lemmas_in(
    context: Context, named: list[Binding], filter: Filter | None
) -> tuple[list[Offered], list[LemmaSource]]:
    """Quantified variables, tagged lemmas and named ones. Other axioms are left alone."""
    ranks: dict[Binding, int] = {}
    chosen: dict[Binding, Lemma] = {}
    sources: list[LemmaSource] = []
    for rank, entry in enumerate(context.facts.since(ROOT), 1):
        if isinstance(entry, Binding):
            ranks[entry] = rank
            if entry.role == HYPOTHESIS and is_lemma(entry):
                chosen[entry] = Lemma(entry, [])
        elif isinstance(entry, LemmaSource) and (filter is None or filter.only is None):
            sources.append(entry)
    for entry in context.lemmas.since(ROOT):
        if isinstance(entry, Lemma):
            chosen[entry.binding] = entry
    for binding in named:
        if binding not in chosen and is_lemma(binding):
            chosen[binding] = Lemma(binding, [])
    offered: list[Offered] = []
    for binding, lemma in chosen.items():
        meter.tick()
        if filter is None or filter.passes(binding):
            offered.append(Offered(lemma, ranks.get(binding, _AFTER_FACTS + len(offered))))
    return offered, sources


def schemes_in(context: Context, named: list[Binding], filter: Filter | None) -> list[Scheme]:
    return [offered.scheme() for offered in _lemmas_in(context, named, filter)[0]]


def is_lemma(binding: Binding) -> bool:
    type = infer(binding.term)
    if isinstance(declaration_of(type), Definition) and logic.as_arrow(type) is None:
        return bool(open_quantifiers(type)[0])
    return is_quantified(type)


def _most_fired(fired: dict[Scheme, int]) -> str:
    counts: dict[str, int] = {}
    for scheme, count in fired.items():
        name = f"`{scheme.source.name}`" if scheme.source else "nested quantifiers"
        counts[name] = counts.get(name, 0) + count
    ranked = sorted(counts.items(), key=lambda item: -item[1])[:_MOST_FIRED]
    return ", ".join([f"{name} ({count})" for name, count in ranked])


def about_no_pattern(name: str) -> str:
    return (
        f"`{name}` has no pattern, as no application in it mentions a variable; "
        "`ematch` tries every term of the right type"
    )
