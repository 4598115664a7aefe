"""What a search is asked, and the forms of its answer."""

from typing import Final

from hcongr.closure.derivation import Chain
from hcongr.closure.reasons import Given
from hcongr.context.context import Binding, Context, as_local
from hcongr.context.options import INSTANCES, Options
from hcongr.context.scope import Scope
from hcongr.context.variables import variable
from hcongr.kernel.checker import is_proposition
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import forall, function, instantiate
from hcongr.kernel.terms import INSTANCE, Declaration, Local, Pi, Term, arrow
from hcongr.proof import logic

_HINT_ALLOWANCE: Final = 200  # splits, and instances


class Opening:
    """A goal after its introductions.

    `statement` with its leading binders as variables: `body` is to be proved in `inner`.
    """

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
    """A goal with its tactic: `cc`, `ematch` or `grind`.

    `named` are in the tactic's list. With `only`, no other hypothesis or lemma is used.
    """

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

    def with_tactic(self, tactic: str) -> "Problem":
        """The same goal for another tactic, with limits low enough for a hint."""
        options = dict(self.options)
        for name in ("grind.splits", INSTANCES):
            options[name] = min(options[name], _HINT_ALLOWANCE)
        return Problem(self.opening, tactic, self.named, self.only, options)


# How a derivation proves its statement.
CALCULATION: Final = "calculation"  # the chain joins its sides, or leads from it to `True`
CONTRADICTION: Final = "contradiction"  # the chain leads from `False` to `True`
INTRODUCTION: Final = "introduction"  # the one part holds, given the `bindings`
CONJUNCTION: Final = "conjunction"  # both parts
EQUIVALENCE: Final = "equivalence"  # the parts are the two directions
DISJUNCTION: Final = "disjunction"  # the one part
UNFOLDING: Final = "unfolding"  # the one part is the statement, unfolded
CASES: Final = "cases"  # the first part proves an `∨` or an `∃`; each other introduces a case
EXHAUSTION: Final = "exhaustion"  # these are all the cases of the `subject`, given the parts
REFUTATION: Final = "refutation"  # the one part derives `False` from the statement's negation
EXTENSIONALITY: Final = "extensionality"  # the one part says that the functions agree everywhere

# What `CASES` splits on.
ON_FACT: Final = "fact"  # an `∨` or an `∃` that is known to hold
ON_PROPOSITION: Final = "proposition"  # the `subject` holds, or it does not
ON_CONSTRUCTORS: Final = "constructors"  # of the `subject`: a term, or an inductive proposition
ON_THEORY: Final = "theory"  # a disjunction that a theory asked for


class Derivation:
    """A proof of `statement` in `context`, with the structure that an explanation shows."""

    def __init__(self, kind: str, context: Context, statement: Term, proof: Term) -> None:
        self.kind = kind
        self.context = context
        self.statement = statement
        self.proof = proof
        self.chain: Chain | None = None
        self.parts: list[Derivation] = []
        self.bindings: list[Binding] = []
        self.split = ""  # set on `CASES`
        # What is split on. For a `REFUTATION`, the `Decidable` instance that makes it constructive.
        self.subject: Term | None = None

    def lemmas(self) -> "list[Derivation]":
        """The derivations of the lemmas that its own chain cites."""
        hops = [] if self.chain is None else self.chain.all_hops()
        return [hop.reason.derivation for hop in hops if isinstance(hop.reason, Lemma)]

    def walk(self) -> "list[Derivation]":
        """Itself, and once each all its parts and lemmas, however deep."""
        found: dict[Derivation, None] = {}
        todo = [self]
        while todo:
            meter.tick()
            derivation = todo.pop()
            if derivation not in found:
                found[derivation] = None
                todo += reversed(derivation.lemmas() + derivation.parts)
        return list(found)

    def chains(self) -> list[Chain]:
        return [derivation.chain for derivation in self.walk() if derivation.chain]


def made_of(
    kind: str, context: Context, statement: Term, proof: Term, parts: list[Derivation]
) -> Derivation:
    result = Derivation(kind, context, statement, proof)
    result.parts = parts
    return result


def introduction(opening: Opening, body: Derivation) -> Derivation:
    """From a derivation of the body, one of the statement."""
    if not opening.bindings:
        return body
    proof = function([as_local(binding) for binding in opening.bindings], body.proof)
    result = made_of(INTRODUCTION, opening.outer, opening.statement, proof, [body])
    result.bindings = opening.bindings
    return result


def generalised(outer: Context, bindings: list[Binding], body: Derivation) -> Derivation:
    """From a derivation that uses the `bindings`, one of the `∀` or the implication."""
    opening = Opening(outer, forall([as_local(binding) for binding in bindings], body.statement))
    opening.bindings = bindings
    return introduction(opening, body)


class Lemma(Given):
    """A fact that the search proved on the way. Its premises discharge its leading hypotheses."""

    def __init__(self, derivation: Derivation) -> None:
        super().__init__("have", derivation.proof)
        self.derivation = derivation


class Failure:
    """Where a search got stuck.

    `goal` is the part of the statement that could not be shown in `context`.
    """

    def __init__(self, context: Context, goal: Term) -> None:
        self.context = context
        self.goal = goal
        self.branch: list[Term] = []  # the cases under which nothing more follows
        self.branch_context = context  # with the witnesses and hypotheses of those cases
        self.is_classical = False  # it follows, but only by the excluded middle that is forbidden
        self.symbols: list[Declaration] = []  # the constants that the search met, in order
