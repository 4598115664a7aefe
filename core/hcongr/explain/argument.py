"""A proof as a reader is to see it, before it is laid out: a DAG of claims with their reasons."""

from typing import Final

from hcongr.context.context import Binding, Context
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term

CALCULATION: Final = "calculation"  # its grounds lead from one side to the other, and stand for it
CASE: Final = "case"  # it is assumed, and its ground is what follows then
CONGRUENCE: Final = "congruence"
CONVERSION: Final = "conversion"


class Claim:
    """`lhs` equals `rhs`. Without `rhs`, the proposition `lhs` holds."""

    def __init__(self, context: Context, lhs: Term, rhs: Term | None, kind: str, reason: str):
        self.context = context  # in which its terms are to be printed
        self.lhs = lhs
        self.rhs = rhs
        self.kind = kind
        self.reason = reason  # with its terms and names in backticks
        self.source: Binding | None = None  # its name follows the reason
        self.terms: list[Term] = []  # these follow the name, as arguments, or else the reason
        self.relation = ""  # set where the types of the sides would suggest another
        self.grounds: list[Ground] = []
        self.subject: Term | None = None  # the operator or relation whose laws are the reason
        self.is_summary = False  # it names the hypotheses that it rests on, as "from h₁, h₂"

    def restated(self, lhs: Term, rhs: Term | None) -> "Claim":
        """Another statement for the same reason."""
        claim = Claim(self.context, lhs, rhs, self.kind, self.reason)
        claim.source, claim.terms, claim.grounds = self.source, self.terms, self.grounds
        claim.is_summary, claim.subject = self.is_summary, self.subject
        return claim


class Ground:
    """One use of a claim. An aside is about something that the reader does not see."""

    def __init__(self, claim: Claim, is_reversed: bool = False, is_aside: bool = False) -> None:
        self.claim = claim
        self.is_reversed = is_reversed and claim.rhs is not None
        self.is_aside = is_aside

    def turned(self, is_reversed: bool = True) -> "Ground":
        return Ground(self.claim, self.is_reversed != is_reversed, self.is_aside)

    def aside(self, is_aside: bool = True) -> "Ground":
        return Ground(self.claim, self.is_reversed, self.is_aside or is_aside)

    @property
    def start(self) -> Term:
        return self.claim.rhs if self.is_reversed and self.claim.rhs else self.claim.lhs

    @property
    def end(self) -> Term:
        return self.claim.lhs if self.is_reversed or not self.claim.rhs else self.claim.rhs

    def grounds(self) -> list["Ground"]:
        """Those of its claim, turned the way in which this use reads it."""
        claim = self.claim
        if not self.is_reversed or claim.kind not in (CALCULATION, CONGRUENCE):
            return claim.grounds
        turned = [ground.turned() for ground in claim.grounds]
        return turned[::-1] if claim.kind == CALCULATION else turned


def settle_asides(root: Claim) -> list[Claim]:
    """Keep an aside only if it cites something that nothing else shows. List what is left."""
    cited: set[Binding] = set()
    seen: set[Claim] = set()
    main = _walk(root, seen)
    cited.update(claim.source for claim in main if claim.source)
    kept: set[Ground] = set()
    # An aside is news if the count of what is cited grows while it is walked.
    todo = [(g, -1) for claim in reversed(main) for g in reversed(claim.grounds) if g.is_aside]
    while todo:
        meter.tick()
        ground, count = todo.pop()
        claim = ground.claim
        if count >= 0 and len(cited) > count:
            kept.add(ground)
        elif count < 0 and claim not in seen:
            seen.add(claim)
            todo.append((ground, len(cited)))
            cited.update([claim.source] if claim.source else [])
            todo += [(g, -1) for g in sorted(claim.grounds, key=lambda g: g.is_aside)[::-1]]
    for claim in seen:
        meter.tick()
        shown = [g for g in claim.grounds if not g.is_aside or g in kept]
        claim.grounds = [Ground(g.claim, g.is_reversed) if g.is_aside else g for g in shown]
    return _walk(root, set())


def _walk(root: Claim, seen: set[Claim]) -> list[Claim]:
    """The claims outside the asides, each after its grounds."""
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
            todo += [(g.claim, False) for g in reversed(claim.grounds) if not g.is_aside]
    return found
