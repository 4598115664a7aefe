"""Guesses a few more instances, once no pattern has a new match."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Final

from hcongr.closure.nodes import Node
from hcongr.context.index import key_of
from hcongr.ematch.agenda import Agenda, Candidate
from hcongr.ematch.allowance import Allowance
from hcongr.ematch.matcher import Match, Matcher, empty_match
from hcongr.ematch.missing import MissingArguments
from hcongr.ematch.patterns import CompiledTrigger
from hcongr.ematch.schemes import Scheme
from hcongr.ematch.triggers import FALLBACK
from hcongr.theories.evidence import Evidence

_MAX_CONSIDERED: Final = 1_000
_MAX_CHOSEN: Final = 40


class _Enough(Exception):
    """Ends a search for guesses that has found plenty."""


class Guesses:
    """Puts on the agenda those guesses of one kind whose terms are of the lowest generation."""

    def __init__(
        self, evidence: Evidence, missing: MissingArguments, agenda: Agenda, allowance: Allowance
    ) -> None:
        self._missing = missing
        self._evidence = evidence
        self._agenda = agenda
        self._allowance = allowance
        self._considered: dict[object, Candidate] = {}

    def by_loose_triggers(self, schemes: list[Scheme]) -> None:
        self._choose(partial(self._match_loosely, schemes))

    def by_enumeration(self, schemes: list[Scheme]) -> None:
        self._choose(partial(self._enumerate, schemes))

    def _choose(self, search: Callable[[], None]) -> None:
        self._considered = {}
        with suppress(_Enough):
            search()
        for candidate in sorted(self._considered.values(), key=_generation)[:_MAX_CHOSEN]:
            self._agenda.offer(candidate)

    def _consider(self, scheme: Scheme, match: Match) -> None:
        candidate = Candidate(scheme, match.copy(), FALLBACK)
        if (key := candidate.key()) not in self._agenda.seen:
            earlier = self._considered.setdefault(key, candidate)
            earlier.generation = min(earlier.generation, candidate.generation)
        if len(self._considered) >= _MAX_CONSIDERED:
            raise _Enough

    def _report(self, trigger: CompiledTrigger, match: Match) -> None:
        self._consider(trigger.scheme, match)

    def _match_loosely(self, schemes: list[Scheme]) -> None:
        matcher = Matcher(self._evidence.closure, self._allowance, self._report)
        for scheme in schemes:
            for trigger in scheme.loose_triggers():
                matcher.everywhere(CompiledTrigger(scheme, trigger))

    def _enumerate(self, schemes: list[Scheme]) -> None:
        """Try each lemma of one variable on every term, the smallest first."""
        lemmas = [(s, index) for s in schemes if (index := s.sole_variable()) is not None]
        types = [s.variables[i].type for s, i in lemmas if not s.covered(s.variables[i].type)]
        for type in dict.fromkeys(types):
            self._missing.inhabitants(type)  # brings in a variable, if no term has that type
        nodes = [node for node in self._evidence.closure.nodes.values() if node.is_standalone]
        for node in sorted(nodes, key=_size) if lemmas else []:
            self._allowance.spend(len(lemmas))
            for scheme, index in lemmas:
                if self._could_be(scheme, index, node):
                    match = empty_match(len(scheme.variables))
                    match.values[index], match.used = node, [(node, node)]
                    self._consider(scheme, match)

    def _could_be(self, scheme: Scheme, index: int, node: Node) -> bool:
        wanted, actual = scheme.variables[index].type, node.type
        if not scheme.covered(wanted):
            return self._evidence.closure.type_info(wanted).normal_form() is actual.normal_form()
        if wanted not in scheme.positions:
            return key_of(wanted) is key_of(actual.term)
        is_instance = bool(self._evidence.index.instances(key_of(actual.term)))
        is_data = not (actual.holds_proofs or actual.holds_types or actual.holds_functions)
        return is_data and not is_instance


def _generation(candidate: Candidate) -> int:
    return candidate.generation


def _size(node: Node) -> int:
    return node.term.size
