"""The search: match, add the instances of the lowest generation, and let the closure settle."""

import time
from collections.abc import Sequence
from functools import partial
from typing import Final

from hcongr import options
from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Extractor
from hcongr.closure.nodes import Edge, Node, Pair
from hcongr.closure.reasons import WRITTEN, Substitution
from hcongr.elab.context import AXIOM
from hcongr.ematch.instantiation import Instance, Instantiator, Obstacle
from hcongr.ematch.matcher import Match, Matcher
from hcongr.ematch.patterns import Compiler
from hcongr.ematch.schemes import FALLBACK, Scheme, Trigger, is_quantified
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Pi, Term
from hcongr.theories.evidence import Evidence

_MATCHES_PER_INSTANCE: Final = 25  # the limit on instances bounds the waiting matches too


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


class _Candidate:
    def __init__(self, scheme: Scheme, match: Match, generation: int) -> None:
        self.scheme = scheme
        self.match = match
        self.generation = generation
        self.is_superseded = False

    def key(self) -> object:
        """Matches that agree up to equality give instances that do."""
        values = [None if node is None else node.root for node in self.match.values]
        return (self.scheme, *values, *[node.root for _, node in self.match.binders])


class Rounds:
    """`witnesses` are terms in scope, for the variables that no match decides."""

    def __init__(
        self, closure: Closure, evidence: Evidence, schemes: list[Scheme], witnesses: list[Term]
    ) -> None:
        self.closure = closure
        self.fired: dict[Scheme, int] = {}
        self._instantiator = Instantiator(closure, evidence)
        self._witnesses = witnesses
        self._rules = [_Rule(scheme, trigger) for scheme in schemes for trigger in scheme.triggers]
        self._known = {scheme.statement for scheme in schemes}
        self._seen: dict[object, _Candidate] = {}
        self._waiting: list[_Candidate] = []
        self._blocked: list[_Candidate] = []
        self._quantified: list[Node] = []
        self._count = 0
        self._deadline = time.monotonic() + closure.options[options.TIME] / 1000

    def run(self, target: Pair) -> str | None:
        """Until the target pair is equal or nothing is left, or the option that stopped it."""
        closure = self.closure
        changes: list[object] | None = None
        try:
            for _ in range(closure.options[options.ROUNDS]):
                mark = closure.trail.mark()
                self._adopt_lemmas(list(closure.nodes.values()) if changes is None else changes)
                self._match(changes)
                self._fire()
                closure.settle(target)
                if target[0].root is target[1].root or closure.is_contradictory:
                    return None
                changes = closure.trail.since(mark)
                if not self._is_ready() and not any(isinstance(c, (Node, Edge)) for c in changes):
                    return options.GENERATION if self._waiting else None
        except _Stopped as stopped:
            closure.settle(target)
            return stopped.option
        return options.ROUNDS

    def _is_ready(self) -> bool:
        limit = self.closure.options[options.GENERATION]
        return any(candidate.generation <= limit for candidate in self._waiting)

    def _check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise _Stopped(options.TIME)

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
            if node.root is closure.true and node.term not in self._known:
                self._known.add(node.term)
                proof = Extractor(closure).chain(node, closure.true).equation().holds()
                scheme = Scheme(None, proof, node.term, [])
                scheme.support = [(node, closure.true)]
                self._rules += [_Rule(scheme, trigger) for trigger in scheme.triggers]

    def _match(self, changes: list[object] | None) -> None:
        closure = self.closure
        earlier, self._seen = self._seen, {}
        for candidate in earlier.values():
            meter.tick()
            if self._seen.setdefault(candidate.key(), candidate) is not candidate:
                candidate.is_superseded = True
        depth = max([p.depth for rule in self._rules for p in rule.patterns], default=0)
        matcher = Matcher(closure, changes, depth, self._check_time)
        for rule in self._rules:
            report = partial(self._propose, rule.scheme, rule.cost)
            matcher.run(rule.patterns, len(rule.scheme.variables), rule.is_new, report)
            rule.is_new = False
        for term in matcher.missing:
            closure.add(term, WRITTEN)

    def _propose(self, scheme: Scheme, cost: int, match: Match) -> None:
        generation = cost + max([member.cause.generation for member, _ in match.used], default=0)
        candidate = _Candidate(scheme, match, generation)
        key = candidate.key()
        earlier = self._seen.get(key)
        if earlier is not None:
            earlier.generation = min(earlier.generation, generation)
            return
        candidate.match = match.copy()
        self._seen[key] = candidate
        self._waiting.append(candidate)
        if len(self._seen) > _MATCHES_PER_INSTANCE * (self.closure.options[options.INSTANCES] + 1):
            self._fire()
            raise _Stopped(options.INSTANCES)

    def _fire(self) -> None:
        closure = self.closure
        waiting = [candidate for candidate in self._waiting if not candidate.is_superseded]
        lowest = min([candidate.generation for candidate in waiting], default=0)
        lowest = min(lowest, closure.options[options.GENERATION])
        ready = [c for c in self._blocked if not c.is_superseded]
        ready += [candidate for candidate in waiting if candidate.generation <= lowest]
        self._waiting = [candidate for candidate in waiting if candidate.generation > lowest]
        self._blocked = []
        self._instantiator.forget_failures()
        for candidate in ready:
            meter.tick()
            self._check_time()
            result = self._instantiator.instantiate(candidate.scheme, candidate.match)
            if isinstance(result, Instance):
                self._assert(candidate, result)
            elif result is not None:
                self._blocked.append(candidate)
                self._unblock(candidate, result)

    def _assert(self, candidate: _Candidate, instance: Instance) -> None:
        if self._count >= self.closure.options[options.INSTANCES]:
            raise _Stopped(options.INSTANCES)
        self._count += 1
        self.fired[candidate.scheme] = self.fired.get(candidate.scheme, 0) + 1
        instance.generation, instance.rank = candidate.generation, candidate.scheme.rank
        self.closure.assume(instance.statement, instance)

    def _unblock(self, candidate: _Candidate, obstacle: Obstacle) -> None:
        closure, match = self.closure, candidate.match
        if obstacle.index < 0:
            for term in obstacle.wanted:
                closure.add(term, Substitution(closure.true, match.used, candidate.generation))
            return
        for node in self._inhabitants(obstacle.wanted[0]):
            filled = match.copy()
            filled.values[obstacle.index] = node
            filled.used.append((node, node))
            self._propose(candidate.scheme, FALLBACK, filled)

    def _inhabitants(self, type: Term) -> list[Node]:
        """One from each class. A type may be empty, so nothing is made up."""
        closure = self.closure
        shape = closure.type_info(type).shape()
        found: dict[Node, Node] = {}
        for node in closure.nodes.values():
            meter.tick()
            if node.is_whole and node.type.shape() is shape:
                found.setdefault(node.root, node)
        for witness in [] if found else self._witnesses:
            meter.tick()
            if closure.type_info(infer(witness)).shape() is shape:
                return [closure.add(witness, WRITTEN)]
        return list(found.values())
