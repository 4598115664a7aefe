"""Which lemmas `ematch` instantiates, and what it reports when it stops."""

import time
from typing import Final

from hcongr.closure.nodes import Pair
from hcongr.context.context import HYPOTHESIS, Binding, Context, Lemma
from hcongr.context.options import TIME, Options, about_limit
from hcongr.context.versions import ROOT
from hcongr.ematch.rounds import Rounds
from hcongr.ematch.schemes import Scheme, is_quantified, open_quantifiers
from hcongr.kernel.checker import infer
from hcongr.kernel.declarations import Definition
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import HAS_LEVEL_VARIABLE, Local, Term, declaration_of
from hcongr.proof import logic
from hcongr.search.solver import Filter, Solver

_AFTER_FACTS: Final = 1 << 30
_MOST_FIRED: Final = 3


def deadline_for(options: Options) -> float:
    return time.monotonic() + options[TIME] / 1000


def instantiate(
    solver: Solver, context: Context, named: list[Binding], target: Pair, deadline: float
) -> str | None:
    """Add instances until the pair is equal. If a limit stops that, the words for it."""
    equations = solver.connectives.equations
    rounds = Rounds(solver.evidence, equations, _witnesses_in(context), target, deadline)
    for scheme in schemes_in(context, named, solver.filter):
        rounds.add_lemma(scheme)
    option = rounds.run()
    if solver.reach(target):
        return None
    if option is None:
        return rounds.fixed_limit and f"a fixed limit: {rounds.fixed_limit}"
    fired = f". Fired most: {_most_fired(rounds.fired)}" if rounds.fired else ""
    return about_limit(solver.closure.options, option) + fired


def schemes_in(context: Context, named: list[Binding], filter: Filter | None) -> list[Scheme]:
    """Quantified variables, tagged lemmas and named ones. Other axioms are left alone."""
    ranks: dict[Binding, int] = {}
    chosen: dict[Binding, list[list[Term]]] = {}
    for rank, entry in enumerate(context.facts.since(ROOT), 1):
        if isinstance(entry, Binding):
            ranks[entry] = rank
            if entry.role == HYPOTHESIS and is_lemma(entry):
                chosen[entry] = []
    for entry in context.lemmas.since(ROOT):
        if isinstance(entry, Lemma):
            chosen[entry.binding] = entry.patterns
    for binding in named:
        if is_lemma(binding):
            chosen.setdefault(binding, [])
    schemes: list[Scheme] = []
    for binding, patterns in chosen.items():
        meter.tick()
        if filter is None or filter.passes(binding):
            schemes.append(Scheme(binding, binding.term, infer(binding.term), patterns))
            schemes[-1].rank = ranks.get(binding, _AFTER_FACTS + len(schemes))
    return schemes


def is_lemma(binding: Binding) -> bool:
    type = infer(binding.term)
    if isinstance(declaration_of(type), Definition) and logic.as_arrow(type) is None:
        return bool(open_quantifiers(type)[0])
    return is_quantified(type)


def _witnesses_in(context: Context) -> list[Term]:
    terms = [entry.term for entry in context.lemmas.since(ROOT) if isinstance(entry, Binding)]
    return [t for t in terms if isinstance(t, Local) or not t.flags & HAS_LEVEL_VARIABLE]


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
