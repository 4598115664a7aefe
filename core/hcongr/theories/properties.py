"""Proofs that an operator or a relation has a property, from lemmas and true propositions."""

from hcongr.closure.closure import Closure
from hcongr.closure.nodes import Node, Pair
from hcongr.context.holes import Meta
from hcongr.context.instances import InstanceSearch
from hcongr.context.unify import WITHOUT_HOLES, Unifier
from hcongr.kernel import levels
from hcongr.kernel.errors import LimitError
from hcongr.kernel.substitution import instantiate, replace
from hcongr.kernel.terms import HAS_HOLE, INSTANCE, Local, Pi, Term, apply
from hcongr.proof.equations import Equation
from hcongr.theories.fuel import is_well_typed

Proved = dict[Pair, Equation]  # the premises of a rule


class Property:
    """A proof. If it rests on the closure's `fact`, the variable `assumed` stands for that."""

    def __init__(self, term: Term, fact: Pair | None = None, assumed: Local | None = None) -> None:
        self.term = term
        self.fact = fact
        self._assumed = assumed

    def derived(self, term: Term) -> "Property":
        """A proof that is made from this one."""
        return Property(term, self.fact, self._assumed)

    def proof(self, proved: Proved) -> Term:
        if self.fact is None or self._assumed is None:
            return self.term
        return replace(self.term, {self._assumed: proved[self.fact].holds()})


def known_property(closure: Closure, proposition: Node) -> Property:
    assumed = Local("h", proposition.term)
    return Property(assumed, (proposition, closure.true), assumed)


def facts_of(properties: list[Property]) -> list[Pair]:
    return list(dict.fromkeys([each.fact for each in properties if each.fact is not None]))


class OpenLemma:
    """A lemma with a metavariable for each of its binders, for unification to solve."""

    def __init__(self, closure: Closure, lemma: Term) -> None:
        self.unifier = unifier = Unifier()
        unifier.transparency = WITHOUT_HOLES
        self.args: list[Meta] = []
        self.premises: list[Meta] = []  # the arguments that are proofs, other than instances
        self._instances: list[Meta] = []
        self._search = InstanceSearch(unifier, closure.index, [])
        self._lemma = unifier.fresh_instance_of(lemma)
        type = unifier.type_of(self._lemma)
        given: list[Term] = []
        while isinstance(type, Pi):
            meta = unifier.fresh(instantiate(type.domain, given))
            if type.mode == INSTANCE:
                self._instances.append(meta)
            elif unifier.level_of(meta.type) is levels.ZERO:
                self.premises.append(meta)
            self.args.append(meta)
            given.append(meta)
            type = type.body
        self.conclusion = instantiate(type, given)

    def concludes(self, statement: Term) -> bool:
        return self.unifier.unify(self.conclusion, statement)

    def proof(self) -> Term | None:
        """The lemma at the solutions, once instance search has found what it can."""
        unifier = self.unifier
        for meta in self._instances:
            found = find_instance(self._search, meta.type) if unifier.is_unknown(meta) else None
            if found is not None:
                unifier.solve(meta, found)
        return finished(unifier, apply(self._lemma, list(self.args)))


def find_instance(search: InstanceSearch, type: Term) -> Term | None:
    """A search that runs into its limit finds nothing."""
    try:
        return search.find(type)
    except LimitError:
        return None


def finished(unifier: Unifier, term: Term | None) -> Term | None:
    """`term` with its holes filled, if that leaves none and it is well typed."""
    if term is None or not unifier.settle_levels():
        return None
    term = unifier.fill(term)
    return term if not term.flags & HAS_HOLE and is_well_typed(term) else None
