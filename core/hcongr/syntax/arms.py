"""A matcher's application, taken apart again so that the printer can write it as a `match`."""

from hcongr.context.cases import Matcher
from hcongr.context.shifting import open_beta
from hcongr.kernel.substitution import instantiate_levels
from hcongr.kernel.terms import PROP, Const, Lambda, Pi, Term, args_of, lam


class Arm:
    """`| patterns => body`. Both lie under the `binders`."""

    def __init__(self, binders: list[Lambda], patterns: list[Term], body: Term) -> None:
        self.binders = binders
        self.patterns = patterns
        self.body = body


def arms_of(head: Const, matcher: Matcher, args: list[Term]) -> list[Arm] | None:
    """None unless the application is as a `match` makes it."""
    if len(args) < matcher.arity:
        return None
    type = instantiate_levels(matcher.type, matcher.universes, head.levels)
    arms: list[Arm] = []
    for position, body in enumerate(args[: matcher.arity]):
        assert isinstance(type, Pi)
        if position >= matcher.first_arm:
            claim, binders = _given(type.domain, args[:position]), list[Lambda]()
            while isinstance(claim, Pi):
                if not isinstance(body, Lambda):
                    return None
                binders.append(body)
                claim, body = claim.body, body.body
            arms.append(Arm(binders, args_of(claim)[-matcher.subjects :], body))
        type = type.body
    return arms


def _given(domain: Term, earlier: list[Term]) -> Term:
    for _ in earlier:
        domain = lam("_", PROP, domain)
    return open_beta(domain, earlier)


def unfolded(head: Const, matcher: Matcher, args: list[Term]) -> Term:
    """With recursors. A matcher has no name that a document could cite."""
    return open_beta(instantiate_levels(matcher.value, matcher.universes, head.levels), args)
