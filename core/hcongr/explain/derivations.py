"""From a derivation, which takes the goal apart by its connectives and by cases, to claims."""

from typing import Final

from hcongr.explain.argument import CASE, Claim, Support
from hcongr.explain.chains import ChainReader
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.proof import logic
from hcongr.search import problem
from hcongr.search.problem import Derivation, Opening

_WORDS: Final = {
    problem.CALCULATION: ("logic", "restating"),
    problem.CONTRADICTION: ("contradiction", "contradiction"),
    problem.INTRODUCTION: ("introduction", "taking its variables as arbitrary"),
    problem.CONJUNCTION: ("logic", "each part"),
    problem.EQUIVALENCE: ("logic", "both directions"),
    problem.DISJUNCTION: ("logic", "one of its cases"),
    problem.UNFOLDING: ("conversion", "unfolding"),
    problem.EXTENSIONALITY: ("extensionality", "function extensionality"),
    problem.CASES: ("cases", "cases on"),
    problem.EXHAUSTION: ("logic", "logic"),
    problem.REFUTATION: ("refutation", "refuting"),
}


def argument_for(derivation: Derivation, opening: Opening) -> Support:
    """The goal's own binders and premises have names, so their introduction needs no step."""
    if derivation.bindings and derivation.bindings[0] in opening.bindings:
        derivation = derivation.parts[0]
    return _Reader(derivation).read()


class _Reader:
    """Reads each derivation once, after its parts and the lemmas that it cites."""

    def __init__(self, root: Derivation) -> None:
        self._root = root
        self._assumed = {binding for part in root.walk() for binding in part.bindings}
        self._read: dict[Derivation, Support] = {}

    def read(self) -> Support:
        todo = [self._root]
        while todo:
            meter.tick()
            derivation = todo[-1]
            if unread := [d for d in derivation.lemmas() + derivation.parts if d not in self._read]:
                todo += unread
            elif todo.pop() not in self._read:
                self._read[derivation] = self._support(derivation)
        return self._read[self._root]

    def _support(self, derivation: Derivation) -> Support:
        statement, context = derivation.statement, derivation.context
        sides = logic.as_equality(statement)
        lhs, rhs = (sides.lhs, sides.rhs) if sides else (statement, None)
        claim = Claim(context, lhs, rhs, *_WORDS[derivation.kind])
        if derivation.chain is not None:
            found = ChainReader(context, self._assumed, self._read).read(derivation.chain)
            is_goal = derivation.kind == problem.CALCULATION or statement is logic.FALSE
            if is_goal and (sides is None or _joins(found, sides)):
                return found
            is_said = found.claim.kind == derivation.kind == problem.CONTRADICTION
            claim.supports = found.supports() if is_said else [found]
        elif derivation.kind == problem.CASES:
            self._split(claim, derivation)
        elif derivation.kind == problem.REFUTATION:
            denial = self._read[derivation.parts[0]].claim
            logic_used = "classically" if derivation.subject is None else "as it is decidable"
            claim.context, claim.terms = denial.context, denial.terms
            claim.supports = denial.supports
            claim.reason = f"refuting, {logic_used},"
        else:
            claim.supports = [self._read[part] for part in _parts(derivation)]
        if derivation.bindings:
            claim.context = derivation.parts[0].context
            claim.terms = [infer(b.term) for b in derivation.bindings if b.is_fact]
            claim.reason = "assuming" if claim.terms else claim.reason
        return Support(claim)

    def _split(self, claim: Claim, derivation: Derivation) -> None:
        """Why the cases are all that there are, unless that goes without saying, and then each."""
        known, *cases = derivation.parts
        subject = None if derivation.split == problem.ON_FACT else derivation.subject
        claim.terms = [subject or known.statement]
        if known.kind != problem.EXHAUSTION:
            claim.supports = [self._read[known]]
        else:
            claim.supports = [self._read[part] for part in known.parts]
        if len(cases) == 1 and derivation.split == problem.ON_FACT:
            claim.reason = "taking a witness of"
        claim.supports += [self._case(case) for case in cases]

    def _case(self, case: Derivation) -> Support:
        *witnesses, hypothesis = case.bindings
        branch = case.parts[0]
        claim = Claim(branch.context, infer(hypothesis.term), None, CASE, "this case")
        claim.terms = [witness.term for witness in witnesses]
        claim.reason += ", for some" * bool(witnesses)
        claim.supports = [self._read[branch]]
        return Support(claim)


def _joins(support: Support, sides: logic.Sides) -> bool:
    return support.claim.rhs is not None and support.start is sides.lhs and support.end is sides.rhs


def _parts(derivation: Derivation) -> list[Derivation]:
    """`p ∧ q ∧ r` has three."""
    parts = list(derivation.parts)
    while derivation.kind == problem.CONJUNCTION and parts[-1].kind == problem.CONJUNCTION:
        parts += parts.pop().parts
    return parts
