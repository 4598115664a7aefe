"""What a search is asked, and the forms of its answer."""

from typing import Final

from hcongr.closure.derivation import Chain
from hcongr.context.context import Binding, Context
from hcongr.context.options import Options
from hcongr.context.scope import Scope
from hcongr.context.variables import variable
from hcongr.kernel.checker import is_proposition
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate
from hcongr.kernel.terms import INSTANCE, Local, Pi, Term, arrow
from hcongr.proof import logic


class Opening:
    """`statement` with its leading binders as variables: `body` is to be proved in `inner`."""

    def __init__(self, outer: Context, statement: Term) -> None:
        self.outer = outer
        self.statement = statement
        self.bindings: list[Binding] = []
        self.inner = outer
        self.body = statement


def opened(scope: Scope, context: Context, statement: Term, negations: bool) -> Opening:
    """Open `∀`s and arrows, and with `negations` also `¬ p` and `a ≠ b`."""
    opening = Opening(context, statement)
    values: list[Term] = []
    body = statement
    counts = {"inst": 0, "premise": 0, "assumed": 0, "x": 0}
    while True:
        meter.tick()
        if not isinstance(body, Pi):
            body = instantiate(body, values)
            sides = logic.as_arrow(body) if negations else None
            if sides is None:
                opening.body = body
                return opening
            body = arrow(sides.lhs, sides.rhs)
            assert isinstance(body, Pi)
        name, domain = body.name, instantiate(body.domain, values)
        scope.move(opening.inner.entries)
        if name == "_" or (name == "inst" and body.mode == INSTANCE):
            stem = "assumed" if negations else "premise"
            stem = "inst" if body.mode == INSTANCE else stem if is_proposition(domain) else "x"
            name = scope.unused(stem, counts[stem] + 1)
            counts[stem] = int(name.rpartition("_")[2])
        local = Local(name, domain, body.mode)
        opening.bindings.append(variable(scope, name, local))
        opening.inner = opening.inner.extended([opening.bindings[-1]])
        values.append(local)
        body = body.body


class Problem:
    """`named` are in the tactic's list. With `only`, no other hypothesis or lemma is used."""

    def __init__(
        self,
        opening: Opening,
        tactic: str,
        named: list[Binding],
        only: list[Binding] | None,
        options: Options,
    ) -> None:
        self.opening = opening
        self.tactic = tactic
        self.named = named
        self.only = only
        self.options = options

    def restricted(self, only: list[Binding]) -> "Problem":
        return Problem(self.opening, self.tactic, [], only, self.options)


# How a derivation proves its statement.
CALCULATION: Final = "calculation"  # the chain joins its sides, or leads from it to `True`
CONTRADICTION: Final = "contradiction"  # the chain leads from `False` to `True`
INTRODUCTION: Final = "introduction"  # the one part holds, given the `bindings`
CONJUNCTION: Final = "conjunction"  # both parts
EQUIVALENCE: Final = "equivalence"  # the parts are the two directions
DISJUNCTION: Final = "disjunction"  # the one part
UNFOLDING: Final = "unfolding"  # the one part is the statement, unfolded


class Derivation:
    def __init__(self, kind: str, context: Context, statement: Term, proof: Term) -> None:
        self.kind = kind
        self.context = context
        self.statement = statement
        self.proof = proof
        self.chain: Chain | None = None
        self.parts: list[Derivation] = []
        self.bindings: list[Binding] = []

    def chains(self) -> list[Chain]:
        found: list[Chain] = []
        todo = [self]
        while todo:
            derivation = todo.pop()
            found += [derivation.chain] if derivation.chain else []
            todo += reversed(derivation.parts)
        return found


class Failure:
    """`goal` is the part of the statement that could not be shown in `context`."""

    def __init__(self, context: Context, goal: Term) -> None:
        self.context = context
        self.goal = goal
