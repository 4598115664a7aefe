"""Lays a DAG of claims out as steps. A shared or deeply nested claim becomes a `have`."""

from collections import Counter
from itertools import accumulate
from typing import Final

from hcongr.context.notation import ARGUMENT
from hcongr.explain.argument import (
    CALCULATION,
    CASE,
    CONGRUENCE,
    CONVERSION,
    Claim,
    Support,
    settle_asides,
)
from hcongr.explain.settings import Locator
from hcongr.explain.spelling import Speller
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import PROP, Term
from hcongr.proof import logic
from hcongr.results import Span, Step

HAVE: Final = "have"  # the kind of a step that stands apart, for others to refer to
REVERSED: Final = ", reversed"
MAX_DEPTH: Final = 7
_DEEP: Final = 5  # from here on, a step stands apart unless all of it fits


def steps_of(root: Support, speller: Speller, locate: Locator) -> list[Step]:
    """The main calculation, and then the steps of kind `have` in the order of their labels."""
    claims = settle_asides(root.claim)
    _drop_invisible(claims, speller)
    return _Layout(claims, speller, locate).run(root)


def _drop_invisible(claims: list[Claim], speller: Speller) -> None:
    """A step between terms that look alike goes, unless it cites something: then they must not."""
    invisible: set[Claim] = set()
    alike: list[tuple[Claim, Term]] = []
    for claim in claims:
        meter.tick()
        supports = [support for support in claim.supports if support.claim not in invisible]
        claim.supports = supports if supports or claim.kind != CALCULATION else claim.supports
        if claim.rhs is not None and speller.look_alike(claim.context, claim.lhs, claim.rhs):
            if not supports and claim.kind in (CALCULATION, CONGRUENCE, CONVERSION):
                invisible.add(claim)
            else:
                alike.append((claim, claim.rhs))
    for claim, rhs in alike:
        speller.tell_apart(claim.context, claim.lhs, rhs)


class _Layout:
    def __init__(self, claims: list[Claim], speller: Speller, locate: Locator) -> None:
        self._speller = speller
        self._uses = Counter(support.claim for claim in claims for support in claim.supports)
        # The locator reads one command at a time, so it is asked in their order.
        sources = dict.fromkeys(claim.source for claim in claims if claim.source)
        self._spans = {b: locate(b) for b in sorted(sources, key=lambda b: b.origin)}
        ranked = sorted(sources, key=lambda binding: (binding.origin, binding.token))
        self._order = {binding.name: rank for rank, binding in enumerate(ranked)}
        self._heights: dict[Claim, int] = {}  # how many levels lie below each
        for claim in claims:
            level = claim.kind != CALCULATION
            below = [self._heights[support.claim] + level for support in claim.supports]
            self._heights[claim] = max(below, default=0)
        self._labels: dict[Claim, int] = {}
        self._apart: list[Support] = []

    def run(self, root: Support) -> list[Step]:
        steps = self._expanded(root, 1)
        for label, support in enumerate(self._apart, 1):  # the list grows meanwhile
            inner = self._expanded(support, 2)
            lhs, rhs = inner[0].lhs, inner[-1].rhs
            reason = inner[0].reason if len(inner) == 1 else CALCULATION
            relation = inner[0].relation if len(inner) == 1 else _relation(support.claim)
            quoted = inner[0].quoted if len(inner) == 1 else []
            have = Step(lhs, relation, rhs, HAVE, reason, label=label, steps=inner, quoted=quoted)
            steps.append(have)
        return steps

    def _used(self, support: Support, depth: int) -> list[Step]:
        claim = support.claim
        is_deep = depth >= _DEEP and depth + self._heights[claim] > MAX_DEPTH
        if not claim.supports or claim.kind == CASE or not (is_deep or self._uses[claim] > 1):
            return self._expanded(support, depth)
        if claim not in self._labels:
            self._apart.append(support)
            self._labels[claim] = len(self._apart)
        label = self._labels[claim]
        is_reversed = support.is_reversed != self._apart[label - 1].is_reversed
        reason = f"({label})" + REVERSED * is_reversed
        return [Step(*self._statement(support), "reference", reason, ref=label)]

    def _expanded(self, support: Support, depth: int) -> list[Step]:
        meter.tick()
        claim = support.claim
        if claim.kind == CALCULATION:
            return [step for link in support.supports() for step in self._used(link, depth)]
        inner = [step for each in support.supports() for step in self._used(each, depth + 1)]
        source = claim.source
        name = self._speller.name(claim.context, source) if source else None
        reason, quoted = _unquoted(self._reason(claim, name, inner))
        reason += REVERSED * bool(name and support.is_reversed)
        span = self._spans[source] if source else None
        statement = self._statement(support)
        return [Step(*statement, claim.kind, reason, name, span, steps=inner, quoted=quoted)]

    def _statement(self, support: Support) -> tuple[str, str, str]:
        claim, side = support.claim, self._speller.side
        if claim.rhs is None:
            return self._speller.show(claim.context, claim.lhs), "", ""
        return (
            side(claim.context, support.start),
            _relation(claim),
            side(claim.context, support.end),
        )

    def _reason(self, claim: Claim, name: str | None, inner: list[Step]) -> list[str]:
        """Words and code in turn, the words first."""
        show, context = self._speller.show, claim.context
        parts = claim.reason.split("`")
        if claim.subject is not None:
            parts[-1] += " of "
            parts += [self._speller.operator(context, claim.subject), ""]
        if name is not None:
            cited = [" ".join([name, *[show(context, term, ARGUMENT) for term in claim.terms]])]
        elif claim.is_summary and all(step.name and not step.steps for step in inner):
            ordered = sorted(inner, key=lambda step: self._order.get(step.name or "", 0))
            cited = list(dict.fromkeys(map(_citation, ordered)))
            parts[-1] += " from" * bool(cited)
        else:
            cited = [show(context, term) for term in claim.terms]
        for position, text in enumerate(cited):
            parts[-1] += ", " if position else " "
            parts += [text, ""]
        return parts


def _citation(step: Step) -> str:
    start, end = step.quoted[-1]
    return step.reason[start:end]


def _unquoted(parts: list[str]) -> tuple[str, list[Span]]:
    """The parts as one text, and where every second one lies in it."""
    ends = list(accumulate(map(len, parts)))
    return "".join(parts), [Span(ends[i - 1], ends[i]) for i in range(1, len(parts), 2)]


def _relation(claim: Claim) -> str:
    if claim.relation or claim.rhs is None:
        return claim.relation
    left, right = infer(claim.lhs), infer(claim.rhs)
    if left is right:
        return "↔" if left is PROP else "="
    return "=" if logic.same_type(claim.lhs, claim.rhs) else "≍"
