"""The search: match, add the instances of the lowest generation, and let the closure settle."""

import time
from collections.abc import Sequence
from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Extractor
from hcongr.closure.nodes import Edge, Node, Pair
from hcongr.closure.reasons import WRITTEN
from hcongr.context import options
from hcongr.context.context import AXIOM
from hcongr.ematch.agenda import Agenda, Candidate
from hcongr.ematch.guesses import Guesses
from hcongr.ematch.instantiation import Instance, Instantiator, Obstacle
from hcongr.ematch.matcher import Match, Matcher
from hcongr.ematch.patterns import Compiler
from hcongr.ematch.schemes import Scheme, is_quantified
from hcongr.ematch.supplies import Supplies
from hcongr.ematch.triggers import FALLBACK, Trigger
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Pi, Term
from hcongr.theories.evidence import Evidence
from hcongr.theories.probing import refute_equations

_MATCHES_PER_INSTANCE: Final = 25  # the limit on instances bounds the waiting matches too
_INSTANCES_AFTER_GUESSING: Final = 200


class _Stopped(Exception):
    def __init__(self, option: str) -> None:
        super().__init__(option)
        self.option = option


class _Rule:
    def __init__(self, scheme: Scheme, trigger: Trigger) -> None:
        self.scheme = scheme
        self.cost = trigger.cost
        self.patterns = [Compiler(scheme, term).compile() for term in trigger.terms]
        self.is_new = True


class Rounds:
    """`equations` is the list of `Connectives`, which grows as instances are added."""

    def __init__(
        self,
        evidence: Evidence,
        equations: list[Node],
        witnesses: list[Term],
        target: Pair,
        deadline: float,
    ) -> None:
        self.closure: Closure = evidence.closure
        self.fired: dict[Scheme, int] = {}
        self.fixed_limit: str | None = None  # the first that a match was given up at
        self._evidence = evidence
        self._equations = equations
        self._target = target
        self._deadline = deadline
        self._instantiator = Instantiator(self.closure, evidence)
        self._supplies = Supplies(self.closure, evidence, witnesses)
        self._agenda = Agenda()
        self._schemes: list[Scheme] = []
        self._statements: set[Term] = set()
        self._rules: list[_Rule] = []
        self._quantified: list[Node] = []
        self._changes: list[object] | None = None  # what the last round did
        self._rounds_left = self.closure.options[options.ROUNDS]
        self._instances_left = self.closure.options[options.INSTANCES]

    def add_lemma(self, scheme: Scheme) -> None:
        self._schemes.append(scheme)
        self._statements.add(scheme.statement)
        self._rules += [_Rule(scheme, trigger) for trigger in scheme.triggers]

    def run(self) -> str | None:
        """Until the target pair is equal or nothing is left, or the option that stopped it."""
        is_saturated = False
        try:
            self._saturate()
            is_saturated = True
            self._instances_left = min(self._instances_left, _INSTANCES_AFTER_GUESSING)
            self._guess()
        except _Stopped as stopped:
            self.closure.saturate(self._target)
            # Guessing has a small allowance of its own, and using that up is how it ends.
            return None if is_saturated and stopped.option != options.TIME else stopped.option
        return None

    def _is_reached(self) -> bool:
        return self._target[0].root is self._target[1].root or self.closure.is_contradictory

    def _check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise _Stopped(options.TIME)

    def _saturate(self) -> None:
        closure, agenda = self.closure, self._agenda
        while not self._is_reached():
            if self._rounds_left == 0:
                raise _Stopped(options.ROUNDS)
            self._rounds_left -= 1
            mark, known = closure.trail.mark(), len(self._equations)
            changes = self._changes
            self._adopt_lemmas(list(closure.nodes.values()) if changes is None else changes)
            self._match()
            self._fire()
            closure.saturate(self._target)
            refute_equations(closure, self._equations[known:], self._target)
            if self._is_stalled(mark):
                self._supplies.search_variants()
                closure.saturate(self._target)
                refute_equations(closure, self._equations, self._target)
            self._changes = closure.trail.since(mark)
            if self._is_stalled(mark):
                if agenda.waiting:
                    raise _Stopped(options.GENERATION)
                return

    def _is_stalled(self, mark: int) -> bool:
        if self._agenda.has_any_up_to(self.closure.options[options.GENERATION]):
            return False
        return not any(isinstance(c, (Node, Edge)) for c in self.closure.trail.since(mark))

    def _adopt_lemmas(self, changes: Sequence[object]) -> None:
        """A `∀` inside a hypothesis or an instance is a lemma once it is known to be true."""
        closure = self.closure
        for node in changes:
            if isinstance(node, Node) and isinstance(node.term, Pi):
                source = node.cause.source
                is_offered = source is None or source.role != AXIOM or node.cause.generation > 0
                if is_offered and node.type.holds_propositions and is_quantified(node.term):
                    self._quantified.append(node)
        for node in self._quantified:
            if node.root is closure.true and node.term not in self._statements:
                proof = Extractor(closure).chain(node, closure.true).equation().holds()
                scheme = Scheme(None, proof, node.term, [])
                scheme.support = [(node, closure.true)]
                self.add_lemma(scheme)

    def _match(self) -> None:
        self._agenda.refresh()
        depth = max([p.depth for rule in self._rules for p in rule.patterns], default=0)
        matcher = Matcher(self.closure, self._changes, depth, self._check_time)
        for rule in self._rules:
            report = partial(self._propose, rule.scheme, rule.cost)
            matcher.run(rule.patterns, len(rule.scheme.variables), rule.is_new, report)
            rule.is_new = False
        for term in matcher.index.missing:
            self.closure.add(term, WRITTEN)

    def _propose(self, scheme: Scheme, cost: int, match: Match) -> None:
        self._agenda.offer(Candidate(scheme, match, cost))
        instances = self.closure.options[options.INSTANCES]
        if len(self._agenda.seen) > _MATCHES_PER_INSTANCE * (instances + 1):
            self._fire()
            raise _Stopped(options.INSTANCES)

    def _guess(self) -> None:
        guesses = Guesses(self._evidence, self._supplies, self._agenda, self._check_time)
        loosely, blindly = guesses.by_loose_triggers, guesses.by_enumeration
        for guess in (loosely, loosely, blindly, loosely, loosely):
            if self._is_reached():
                return
            guess(self._schemes)
            if self._agenda.waiting:
                self._saturate()

    def _fire(self) -> None:
        self._instantiator.forget_failures()
        for candidate in self._agenda.take(self.closure.options[options.GENERATION]):
            meter.tick()
            self._check_time()
            try:
                result = self._instantiator.instantiate(candidate.scheme, candidate.match)
            except LimitError as limit:
                self.fixed_limit = self.fixed_limit or str(limit)
                continue
            if isinstance(result, Instance):
                self._assert(candidate, result)
            elif result is not None:
                self._agenda.blocked.append(candidate)
                self._unblock(candidate, result)

    def _assert(self, candidate: Candidate, instance: Instance) -> None:
        if self._instances_left == 0:
            raise _Stopped(options.INSTANCES)
        self._instances_left -= 1
        self.fired[candidate.scheme] = self.fired.get(candidate.scheme, 0) + 1
        instance.generation, instance.rank = candidate.generation, candidate.scheme.rank
        self.closure.assume(instance.statement, instance)

    def _unblock(self, candidate: Candidate, obstacle: Obstacle) -> None:
        scheme, match = candidate.scheme, candidate.match
        if obstacle.index < 0:
            for term in obstacle.wanted:
                self._supplies.wait_for(term, match.used, candidate.generation)
            return
        values = self._supplies.inhabitants(obstacle.wanted[0])
        if values and not scheme.is_mentioned(obstacle.index):
            values, candidate.is_superseded = values[:1], True
        for node in values:
            filled = match.copy()
            filled.values[obstacle.index] = node
            filled.used.append((node, node))
            self._propose(scheme, FALLBACK, filled)
