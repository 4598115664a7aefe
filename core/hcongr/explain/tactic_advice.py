"""Hints about another way to call the prover. Each tactic is tried exactly as it is worded."""

from typing import Final

from hcongr.context.context import AXIOM, HYPOTHESIS, Binding, Context, Lemma
from hcongr.context.versions import Entry, Link
from hcongr.explain.diagnosis import MAX_LISTED
from hcongr.explain.spelling import Speller
from hcongr.explain.trials import Trials
from hcongr.kernel.meter import meter
from hcongr.search import lemmas
from hcongr.search.engine import Engine
from hcongr.search.problem import Derivation

NEARBY: Final = 1_000  # so many entries are searched for lemmas, and no search is tried in more
_MAX_NAMED: Final = 4


class TacticAdviser:
    """Finds another tactic or lemma list that proves a failed goal.

    `context` is that of the part of the goal which failed.
    """

    def __init__(self, engine: Engine, trials: Trials, speller: Speller, context: Context) -> None:
        self._engine = engine
        self._trials = trials
        self._problem = trials.problem
        self._speller = speller
        self._context = context
        quantified = [b for b in facts_among(_latest(context.facts)) if lemmas.is_lemma(b)]
        quantified = [binding for binding in quantified if not binding.is_ambient]
        self._hypotheses = [binding for binding in quantified if binding.role == HYPOTHESIS]
        tagged = [entry.binding for entry in _latest(context.lemmas) if isinstance(entry, Lemma)]
        # What `ematch` instantiates as the tactic stands, and what it would if they were listed.
        self._offered = self._hypotheses + tagged + [b for b in trials.named if lemmas.is_lemma(b)]
        self._unlisted = [b for b in quantified if b.role == AXIOM and b not in self._offered]

    def hints(self, may_search: bool, tries_grind: bool) -> list[str]:
        tactic = self._problem.tactic
        hints = self._about_only() if tactic == "cc" or may_search else []
        if tactic != "cc" and may_search:
            hints += self._about_patterns()
        found = self._by_instances() if may_search else []
        if tactic != "grind" and may_search and tries_grind:
            found += self._by_grind("also proves" if found else "proves")
        if not found and tactic == "cc" and self._hypotheses and self._problem.only is None:
            name = self._name(self._hypotheses[-1])
            found = [f"`cc` does not instantiate quantifiers, as in `{name}`; `ematch` does"]
        return hints + found

    def _about_only(self) -> list[str]:
        problem, trials = self._problem, self._trials
        if problem.only is None:
            return []
        cited = self._cited(trials.variant(problem.tactic, trials.named))
        hidden = [binding for binding in cited if binding not in trials.named]
        if not hidden or not trials.variant(problem.tactic, problem.named, problem.only + hidden):
            return []
        return [f"it follows with {self._list(hidden)}, which `only` leaves out"]

    def _about_patterns(self) -> list[str]:
        schemes = lemmas.schemes_in(self._context, self._trials.named, self._trials.solver.filter)
        lacking = [s.source for s in schemes if s.source and s.lacks_pattern][:_MAX_NAMED]
        return [lemmas.about_no_pattern(self._name(source)) for source in lacking]

    def _by_instances(self) -> list[str]:
        """By `ematch` in place of `cc`, or with more lemmas in the list."""
        problem, trials = self._problem, self._trials
        is_cc, unlisted = problem.tactic == "cc", self._unlisted if problem.only is None else []
        if not unlisted and not (is_cc and self._offered):
            return []
        tactic = "ematch" if is_cc else problem.tactic
        cited = self._cited(trials.variant(tactic, problem.named + unlisted, problem.only))
        added = [binding for binding in cited if binding in unlisted]
        used = [binding for binding in cited if binding in self._offered or binding in added]
        if not used or not (added or is_cc):
            return []
        if added != unlisted and not trials.variant(tactic, problem.named + added, problem.only):
            return []
        return [f"{self._call(tactic, added)} proves it, by instantiating {self._list(used)}"]

    def _by_grind(self, verb: str) -> list[str]:
        found = self._trials.variant("grind", self._problem.named, self._problem.only)
        return [] if found is None else [f"{self._call('grind', [])} {verb} it"]

    def _call(self, tactic: str, added: list[Binding]) -> str:
        """The tactic with the lists that the goal has, and `added`."""
        only = self._problem.only
        names = ", ".join(map(self._name, (only or []) + self._problem.named + added))
        lists = f" only [{names}]" if only is not None else f" [{names}]" if names else ""
        return f"`by {tactic}{lists}`"

    def _cited(self, found: Derivation | None) -> list[Binding]:
        """Those that have a name where the tactic stands."""
        chains = found.chains() if found else []
        reasons = [hop.reason for chain in chains for hop in chain.all_hops()]
        sources = [r.source for r in sorted(reasons, key=lambda r: r.rank) if r.source]
        self._engine.scope.move(self._problem.opening.inner.entries)
        find = self._engine.scope.homonyms
        return [b for b in dict.fromkeys(sources) if not b.is_ambient and b in find(b.name)]

    def _name(self, binding: Binding) -> str:
        return self._speller.name(self._context, binding)

    def _list(self, bindings: list[Binding]) -> str:
        return listed([f"`{self._name(binding)}`" for binding in bindings[: MAX_LISTED + 1]])


def _latest(link: Link) -> list[Entry]:
    entries: list[Entry] = []
    while link.depth and len(entries) < NEARBY:
        meter.tick()
        entries.append(link.entry)
        link = link.parent
    return entries[::-1]


def facts_among(entries: list[Entry]) -> list[Binding]:
    return [entry for entry in entries if isinstance(entry, Binding) and entry.is_fact]


def listed(items: list[str]) -> str:
    if len(items) > MAX_LISTED:
        return f"{', '.join(items[:MAX_LISTED])} and others"
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
