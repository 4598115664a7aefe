"""The rounds of e-matching: match, add the instances of the lowest generation, and saturate.

All that a round changes is on the closure's trail, so a search may run rounds between its case
splits and backtrack over them. Only the allowance and the count of distinct instances are not.
"""

from itertools import islice
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import WRITTEN
from hcongr.closure.trail import Undoable
from hcongr.context import options
from hcongr.ematch.agenda import Agenda, Candidate
from hcongr.ematch.allowance import Allowance, Stopped
from hcongr.ematch.catalogue import LemmaSource, Offered
from hcongr.ematch.fallback import Guesses
from hcongr.ematch.instantiation import Instance, Instantiator, Obstacle
from hcongr.ematch.lemma_set import LemmaSet
from hcongr.ematch.matcher import Match, Matcher
from hcongr.ematch.missing import MissingArguments
from hcongr.ematch.paths import PathIndex
from hcongr.ematch.patterns import CompiledTrigger
from hcongr.ematch.schemes import Scheme
from hcongr.ematch.triggers import FALLBACK
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.theories.evidence import Evidence
from hcongr.theories.probing import refute_equations

_MATCHES_PER_INSTANCE: Final = 25  # the limit on instances bounds the waiting matches too
_INSTANCES_AFTER_GUESSING: Final = 200
_STEPS_PER_ATTEMPT: Final = 20  # at an instance


class _Progress(Undoable):
    """How much of each list the rounds have seen. On the trail, it stands for going back to it."""

    def __init__(self, rounds: "Rounds", before: "_Progress | None") -> None:
        self.owner = rounds
        self.rounds: int = before.rounds if before else 0
        self.nodes: int = before.nodes if before else 0
        self.absorbed: int = before.absorbed if before else 0
        self.grown: int = before.grown if before else 0
        self.triggers: int = before.triggers if before else 0
        self.equations: int = before.equations if before else 0
        self.last_instance: int = before.last_instance if before else -1  # once it has guessed

    def undo(self) -> None:
        self.owner.progress = self


class Rounds:
    """One goal's e-matching. `equations` is the list of `Connectives`, which grows meanwhile."""

    def __init__(
        self,
        evidence: Evidence,
        equations: list[Node],
        offered: list[Offered],
        sources: list[LemmaSource],
        allowance: Allowance,
    ) -> None:
        self.closure: Closure = evidence.closure
        self.fired: dict[Scheme, int] = {}
        self.stopped_by: str | None = None  # the option whose limit was first reached
        self.fixed_limit: str | None = None  # the first that a match was given up at
        self.progress = _Progress(self, None)
        self._paths = PathIndex(self.closure)
        self.lemmas = LemmaSet(self._paths, offered, sources)
        self._evidence = evidence
        self._equations = equations
        self._allowance = allowance
        self._instantiator = Instantiator(self.closure, evidence)
        self._missing = MissingArguments(evidence)
        self._agenda = Agenda(self.closure.trail)
        self._instances: list[Instance] = []  # of this branch
        self._made: set[Term] = set()  # on any branch

    def round(self, target: Pair) -> bool:
        """Run one round. The answer is whether another may find more."""
        try:
            return self._round(target)
        except Stopped as stopped:
            self.closure.saturate(target)
            # Guessing has a small allowance of its own, and using that up is how it ends.
            if self.progress.last_instance < 0 or stopped.option == options.TIME:
                self.stopped_by = self.stopped_by or stopped.option
            return False

    def saturate(self, target: Pair) -> None:
        """Run rounds until the target is reached or nothing is left.

        The theories' final checks are costly, so they run after 1, 2, 4, … rounds, and last.
        """
        count = 0
        while not self._is_reached(target):
            count += 1
            is_live = self.round(target)
            if not is_live or count & (count - 1) == 0:
                while not self._is_reached(target) and self.closure.final_check(target):
                    is_live = is_live or self.stopped_by is None
            if not is_live:
                return

    def guess(self, target: Pair) -> bool:
        """Try a few instances that no trigger asks for. True if it made any."""
        if not self.lemmas.schemes:
            return False
        made = len(self._instances)
        self._advance().last_instance = made + _INSTANCES_AFTER_GUESSING
        guesses = Guesses(self._evidence, self._missing, self._agenda, self._allowance)
        loosely, blindly = guesses.by_loose_triggers, guesses.by_enumeration
        for guess in (loosely, loosely, blindly, loosely, loosely):
            if self._is_reached(target) or len(self._instances) >= self.progress.last_instance:
                break
            try:
                guess(self.lemmas.schemes)
            except Stopped as stopped:
                if stopped.option == options.TIME:
                    self.stopped_by = self.stopped_by or stopped.option
                break
            if self._agenda.lowest() is not None:
                self.saturate(target)
        self.closure.saturate(target)
        return len(self._instances) > made

    def _is_reached(self, target: Pair) -> bool:
        return target[0].root is target[1].root or self.closure.is_contradictory

    def _advance(self) -> _Progress:
        self.closure.trail.record(self.progress)
        self.progress = _Progress(self, self.progress)
        return self.progress

    def _round(self, target: Pair) -> bool:
        closure, before = self.closure, self.progress
        if self._is_reached(target):
            return False
        if before.nodes == 0:
            closure.trail.append(closure.listeners, self._paths)
        nodes = list(islice(reversed(closure.nodes.values()), len(closure.nodes) - before.nodes))
        nodes.reverse()
        now = self._advance()
        now.nodes, now.equations = len(closure.nodes), len(self._equations)
        for node in nodes:
            meter.tick()
            self._paths.note(node)
        self.lemmas.update(nodes)
        if not self.lemmas.triggers:
            return False
        if now.rounds == closure.options[options.ROUNDS]:
            raise Stopped(options.ROUNDS)
        self._match(nodes, before, now)
        mark = closure.trail.mark()
        self._fire()
        closure.saturate(target)
        refute_equations(closure, self._equations[now.equations :], target)
        self._allowance.spend(closure.trail.mark() - mark)
        if self._is_stalled():
            self._missing.search_variants()
            closure.saturate(target)
            refute_equations(closure, self._equations, target)
        if not self._is_stalled():
            now.rounds += 1
            return True
        if self._agenda.lowest() is not None:
            raise Stopped(options.GENERATION)
        return False

    def _is_stalled(self) -> bool:
        lowest, seen = self._agenda.lowest(), self.progress
        if lowest is not None and lowest <= self.closure.options[options.GENERATION]:
            return False
        return seen.nodes == len(self.closure.nodes) and seen.absorbed == len(self._paths.absorbed)

    def _match(self, nodes: list[Node], before: _Progress, now: _Progress) -> None:
        """New triggers are matched everywhere, and the others where the closure has changed."""
        paths, triggers = self._paths, self.lemmas.triggers
        absorbed, grown = paths.absorbed[before.absorbed :], paths.grown[before.grown :]
        now.absorbed, now.grown, now.triggers = len(paths.absorbed), len(paths.grown), len(triggers)
        for root in absorbed:
            self._agenda.rekey(root)
        matcher = Matcher(self.closure, self._allowance, self._report)
        afresh = dict.fromkeys(triggers[before.triggers :] + paths.irregular)
        if before.triggers:
            for position, node in paths.starts(nodes, absorbed, grown, matcher.lookahead):
                if position.trigger not in afresh:
                    matcher.at(position.trigger, position.which, node)
        for trigger in afresh:
            matcher.everywhere(trigger)
        for term in matcher.lookahead.missing:
            self.closure.add(term, WRITTEN)

    def _report(self, trigger: CompiledTrigger, match: Match) -> None:
        self._agenda.offer(Candidate(trigger.scheme, match, trigger.cost))
        if self._is_crowded():
            self._fire()
            raise Stopped(options.INSTANCES)

    def _is_crowded(self) -> bool:
        most = _MATCHES_PER_INSTANCE * (self.closure.options[options.INSTANCES] + 1)
        return len(self._agenda.candidates) > most

    def _fire(self) -> None:
        for candidate in self._agenda.take(self.closure.options[options.GENERATION]):
            meter.tick()
            self._allowance.spend(_STEPS_PER_ATTEMPT)
            try:
                result = self._instantiator.instantiate(candidate.scheme, candidate.match)
            except LimitError as limit:
                self.fixed_limit, result = self.fixed_limit or str(limit), None
            if isinstance(result, Obstacle):
                self._agenda.block(candidate)
                self._unblock(candidate, result)
            else:
                self._agenda.finish(candidate)
                if result is not None:
                    self._assert(candidate, result)

    def _assert(self, candidate: Candidate, instance: Instance) -> None:
        """An instance that another branch made already is not counted again."""
        scheme, closure = candidate.scheme, self.closure
        if len(self._instances) == self.progress.last_instance:
            raise Stopped(options.INSTANCES)
        if instance.statement not in self._made:
            if len(self._made) == closure.options[options.INSTANCES]:
                raise Stopped(options.INSTANCES)
            self._made.add(instance.statement)
            self.fired[scheme] = self.fired.get(scheme, 0) + 1
        closure.trail.append(self._instances, instance)
        instance.generation, instance.rank = candidate.generation, scheme.rank
        closure.assume(instance.statement, instance)

    def _unblock(self, candidate: Candidate, obstacle: Obstacle) -> None:
        scheme, match = candidate.scheme, candidate.match
        if obstacle.index < 0:
            for term in obstacle.wanted:
                self._missing.wait_for(term, match.used, candidate.generation)
            return
        self._allowance.spend(len(self.closure.nodes))
        values = self._missing.inhabitants(obstacle.wanted[0])
        if values and not scheme.is_mentioned(obstacle.index):
            values = values[:1]
            self._agenda.finish(candidate)
        for node in values:
            filled = match.copy()
            filled.values[obstacle.index] = node
            filled.used.append((node, node))
            self._agenda.offer(Candidate(scheme, filled, FALLBACK))
        if self._is_crowded():
            raise Stopped(options.INSTANCES)
