"""A proof as a reader is to see it, before it is laid out: a DAG of claims with their reasons."""

from typing import Final

from hcongr.context.context import Binding, Context
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term

CALCULATION: Final = "calculation"  # its supports lead from one side to the other, and stand for it
CASE: Final = "case"  # it is assumed, and its support is what follows then
CONGRUENCE: Final = "congruence"
CONVERSION: Final = "conversion"


class Claim:
    """A statement with its reason.

    `lhs` equals `rhs`. Without `rhs`, the proposition `lhs` holds.
    """

    def __init__(self, context: Context, lhs: Term, rhs: Term | None, kind: str, reason: str):
        self.context = context  # in which its terms are to be printed
        self.lhs = lhs
        self.rhs = rhs
        self.kind = kind
        self.reason = reason  # with its terms and names in backticks
        self.source: Binding | None = None  # its name follows the reason
        self.terms: list[Term] = []  # these follow the name, as arguments, or else the reason
        self.relation = ""  # set where the types of the sides would suggest another
        self.supports: list[Support] = []
        self.subject: Term | None = None  # the operator or relation whose laws are the reason
        self.is_summary = False  # it names the hypotheses that it rests on, as "from h₁, h₂"

    def restated(self, lhs: Term, rhs: Term | None) -> "Claim":
        """Another statement for the same reason."""
        claim = Claim(self.context, lhs, rhs, self.kind, self.reason)
        claim.source, claim.terms, claim.supports = self.source, self.terms, self.supports
        claim.is_summary, claim.subject = self.is_summary, self.subject
        return claim


class Support:
    """One use of a claim as a premise. An aside is about terms that the reader does not see."""

    def __init__(self, claim: Claim, is_reversed: bool = False, is_aside: bool = False) -> None:
        self.claim = claim
        self.is_reversed = is_reversed and claim.rhs is not None
        self.is_aside = is_aside

    def turned(self, is_reversed: bool = True) -> "Support":
        return Support(self.claim, self.is_reversed != is_reversed, self.is_aside)

    def aside(self, is_aside: bool = True) -> "Support":
        return Support(self.claim, self.is_reversed, self.is_aside or is_aside)

    @property
    def start(self) -> Term:
        return self.claim.rhs if self.is_reversed and self.claim.rhs else self.claim.lhs

    @property
    def end(self) -> Term:
        return self.claim.lhs if self.is_reversed or not self.claim.rhs else self.claim.rhs

    def supports(self) -> list["Support"]:
        """The premises of its claim, turned the way in which this use reads it."""
        claim = self.claim
        if not self.is_reversed or claim.kind not in (CALCULATION, CONGRUENCE):
            return claim.supports
        turned = [support.turned() for support in claim.supports]
        return turned[::-1] if claim.kind == CALCULATION else turned


def settle_asides(root: Claim) -> list[Claim]:
    """Keep an aside only if it cites something that nothing else shows. List what is left."""
    cited: set[Binding] = set()
    seen: set[Claim] = set()
    main = _walk(root, seen)
    cited.update(claim.source for claim in main if claim.source)
    kept: set[Support] = set()
    # An aside is news if the count of what is cited grows while it is walked.
    todo = [(g, -1) for claim in reversed(main) for g in reversed(claim.supports) if g.is_aside]
    while todo:
        meter.tick()
        support, count = todo.pop()
        claim = support.claim
        if count >= 0 and len(cited) > count:
            kept.add(support)
        elif count < 0 and claim not in seen:
            seen.add(claim)
            todo.append((support, len(cited)))
            cited.update([claim.source] if claim.source else [])
            todo += [(g, -1) for g in sorted(claim.supports, key=lambda g: g.is_aside)[::-1]]
    for claim in seen:
        meter.tick()
        shown = [g for g in claim.supports if not g.is_aside or g in kept]
        claim.supports = [Support(g.claim, g.is_reversed) if g.is_aside else g for g in shown]
    return _walk(root, set())


def _walk(root: Claim, seen: set[Claim]) -> list[Claim]:
    """The claims outside the asides, each after its supports."""
    found: list[Claim] = []
    todo = [(root, False)]
    while todo:
        meter.tick()
        claim, is_ready = todo.pop()
        if is_ready:
            found.append(claim)
        elif claim not in seen:
            seen.add(claim)
            todo.append((claim, True))
            todo += [(g.claim, False) for g in reversed(claim.supports) if not g.is_aside]
    return found
