"""The kinds of case split. Each is a disjunction with its proof, and a test of its relevance."""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Extractor
from hcongr.closure.nodes import Node
from hcongr.context.context import Context
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.conversion import whnf
from hcongr.kernel.inductive import Family
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Local, Pi, Term, app, apply, lam
from hcongr.proof import logic
from hcongr.proof.exhaustion import Exhaustion
from hcongr.search import problem
from hcongr.search.conclusion import by_chain
from hcongr.search.grind.assumptions import Assumptions, Case
from hcongr.search.problem import Derivation, made_of
from hcongr.theories.constructors import Constructors

# Until conflicts show which splits matter, they are made in this order.
WITNESS: Final = 0  # it has one case
WRITTEN: Final = 1  # the facts branch on it
VALUE: Final = 2  # on a term that has few values
SPECULATIVE: Final = 3  # made only after e-matching, and not far into a term's fields


class Split:
    """A disjunction to split on. It holds terms and no nodes, so it outlives backtracking."""

    def __init__(self, kind: str, subject: Term, tier: int) -> None:
        self.kind = kind
        self.subject = subject
        self.tier = tier
        self.generation = 0  # of the term that called for it
        self.makes_witnesses = False  # so splitting might go on for ever
        self.disjuncts: list[Term] = []
        self.cases: list[Case] = []  # one for each disjunct, once it is prepared
        self.latest: Case | None = None  # the case that was last assumed

    @property
    def needs_refutation(self) -> bool:
        """Whether it can be made only where the goal is `False`."""
        return False

    def disjunction(self) -> Term:
        return self.subject

    def prepare(self, assumptions: Assumptions) -> None:
        self.disjuncts = self._disjuncts()
        make = assumptions.opened if self.makes_witnesses else assumptions.case
        self.cases = [make(disjunct) for disjunct in self.disjuncts]

    def _disjuncts(self) -> list[Term]:
        found: list[Term] = []
        todo = [self.disjunction()]
        while todo:
            meter.tick()
            sides = logic.as_binary(logic.OR, todo[-1])
            found += [] if sides else [todo[-1]]
            todo[-1:] = [sides.rhs, sides.lhs] if sides else []
        return found

    def is_called_for(self, closure: Closure) -> bool:
        """Whether the disjunction is known, and a choice among its cases might show something."""
        raise NotImplementedError

    def is_open(self, closure: Closure) -> bool:
        return self.is_called_for(closure) and not any(case.holds(closure) for case in self.cases)

    def derive(self, extractor: Extractor, context: Context) -> Derivation:
        """Why the disjunction holds."""
        raise NotImplementedError

    def _exhaustion(self, context: Context, proof: Term, parts: list[Derivation]) -> Derivation:
        found = made_of(problem.EXHAUSTION, context, self.disjunction(), proof, parts)
        found.subject = self.subject
        return found


def _has_value(closure: Closure, proposition: Term, value: Node) -> bool:
    node = closure.nodes.get(proposition)
    return node is not None and node.root is value


def _is_decided(closure: Closure, proposition: Term) -> bool:
    node = closure.nodes.get(proposition)
    return node is not None and (node.root is closure.true or node.root is closure.false)


def _known(extractor: Extractor, context: Context, proposition: Term, holds: bool) -> Derivation:
    closure = extractor.closure
    chain = extractor.chain(closure.nodes[proposition], closure.true if holds else closure.false)
    proof = chain.equation().holds() if holds else chain.equation().fails()
    statement = proposition if holds else app(logic.NOT, proposition)
    return by_chain(problem.CALCULATION, context, statement, proof, chain)


class OnFact(Split):
    """On an `∨` or an `∃` that is true."""

    def __init__(self, fact: Term, tier: int) -> None:
        super().__init__(problem.ON_FACT, fact, tier)
        self.makes_witnesses = logic.as_exists(fact) is not None

    def is_called_for(self, closure: Closure) -> bool:
        return _has_value(closure, self.subject, closure.true)

    def derive(self, extractor: Extractor, context: Context) -> Derivation:
        return _known(extractor, context, self.subject, True)


class OnCounterexample(Split):
    """On the counterexample to a `∀` that is false. That there is one takes excluded middle."""

    def __init__(self, universal: Pi, tier: int) -> None:
        super().__init__(problem.ON_FACT, universal, tier)
        self.makes_witnesses = True
        self._universal = universal

    def disjunction(self) -> Term:
        binder = self._universal
        failure = lam(binder.name, binder.domain, app(logic.NOT, binder.body))
        return logic.cite_at("Exists", binder.domain, [failure])

    def is_called_for(self, closure: Closure) -> bool:
        return _has_value(closure, self.subject, closure.false)

    def derive(self, extractor: Extractor, context: Context) -> Derivation:
        binder, denial = self._universal, _known(extractor, context, self.subject, False)
        predicate = lam(binder.name, binder.domain, binder.body)
        proof = logic.cite_at("Classical.counterexample", binder.domain, [predicate, denial.proof])
        return self._exhaustion(context, proof, [denial])


class OnProposition(Split):
    """On whether a proposition holds. Without an `instance`, the goal has to be `False`."""

    def __init__(self, proposition: Term, tier: int, instance: Term | None = None) -> None:
        super().__init__(problem.ON_PROPOSITION, proposition, tier)
        self.instance = instance  # of `Decidable`

    @property
    def needs_refutation(self) -> bool:
        return self.instance is None

    def disjunction(self) -> Term:
        return apply(logic.OR, self._disjuncts())

    def _disjuncts(self) -> list[Term]:
        return [self.subject, app(logic.NOT, self.subject)]

    def is_called_for(self, closure: Closure) -> bool:
        return not _is_decided(closure, self.subject)

    def derive(self, extractor: Extractor, context: Context) -> Derivation:
        """Without an instance the proof is a variable, which `not_not_or_not` will discharge."""
        if self.instance is None:
            return self._exhaustion(context, Local("cases", self.disjunction()), [])
        proof = logic.cite("Decidable.em", [self.subject, self.instance])
        return self._exhaustion(context, proof, [])


class OnPart(OnProposition):
    """On a part of a compound proposition that is true or false, with nothing to say why.

    The `other` part would say why if it had the `value`: false in an `∧`, true after an `→`.
    """

    def __init__(self, part: Term, compound: Term, other: Term | None, value: bool) -> None:
        while (sides := logic.as_arrow(part)) and sides.rhs is logic.FALSE:
            if not is_proposition(sides.lhs):
                break
            part = sides.lhs  # to decide `p` decides `¬ p`, but not the other way round
        super().__init__(part, WRITTEN)
        self._compound = compound
        self._other = other
        self._value = value

    def is_called_for(self, closure: Closure) -> bool:
        if _is_decided(closure, self.subject) or not _is_decided(closure, self._compound):
            return False
        value = closure.true if self._value else closure.false
        return self._other is None or not _has_value(closure, self._other, value)


def constructor_in(node: Node) -> Node | None:
    """A member of its class that is a constructor application or a numeral."""
    for (theory, _), member in (node.root.labelled or {}).items():
        if isinstance(theory, Constructors):
            return member
    return None


def is_built(node: Node) -> bool:
    return constructor_in(node) is not None


class OnConstructors(Split):
    """On the constructor of a term. If there is a `denied` equation, only once that is false."""

    def __init__(self, term: Term, family: Family, tier: int, denied: Term | None = None) -> None:
        super().__init__(problem.ON_CONSTRUCTORS, term, tier)
        self.makes_witnesses = any(constructor.fields for constructor in family.constructors)
        self._family = family
        self._denied = denied
        self._cases: Exhaustion | None = None

    def _type(self) -> Term:
        return infer(self.subject)

    def _all_cases(self) -> Exhaustion:
        if self._cases is None:
            self._cases = Exhaustion(self._family, whnf(self._type()))
        return self._cases

    def disjunction(self) -> Term:
        return self._all_cases().statement(self.subject)

    def _disjuncts(self) -> list[Term]:
        return logic.operands(logic.OR, self.disjunction(), max(len(self._family.constructors), 1))

    def is_called_for(self, closure: Closure) -> bool:
        is_wanted = self._denied is None or _has_value(closure, self._denied, closure.false)
        return is_wanted and not is_built(closure.nodes[self.subject])

    def derive(self, extractor: Extractor, context: Context) -> Derivation:
        return self._exhaustion(context, self._all_cases().proof(self.subject), [])


class OnInversion(OnConstructors):
    """On the constructor that proves an inductive proposition, once that is true."""

    def _type(self) -> Term:
        return self.subject

    def is_called_for(self, closure: Closure) -> bool:
        return _has_value(closure, self.subject, closure.true)

    def derive(self, extractor: Extractor, context: Context) -> Derivation:
        known = _known(extractor, context, self.subject, True)
        return self._exhaustion(context, self._all_cases().proof(known.proof), [known])


class OnTheory(Split):
    """On a disjunction that a theory has proved."""

    def __init__(self, proof: Term) -> None:
        super().__init__(problem.ON_THEORY, infer(proof), WRITTEN)
        self.makes_witnesses = any(logic.as_exists(case) for case in self._disjuncts())
        self.proof = proof

    def is_called_for(self, closure: Closure) -> bool:
        return True

    def derive(self, extractor: Extractor, context: Context) -> Derivation:
        return self._exhaustion(context, self.proof, [])
