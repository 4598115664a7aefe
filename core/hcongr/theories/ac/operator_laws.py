"""The laws that an operator can have, and the search for them."""

from typing import Final

from hcongr.closure.closure import Closure
from hcongr.context.constants import builtin
from hcongr.context.instances import InstanceSearch
from hcongr.context.unify import Unifier
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import whnf
from hcongr.kernel.terms import Term, args_of
from hcongr.proof.logic import cite_at
from hcongr.theories.binary import Binary
from hcongr.theories.properties import OpenLemma, Property, find_instance, finished

KIND: Final = "algebra"  # of a step by these laws

# `a :: s` is the product `[a] ++ s`.
LIST: Final = builtin("List")
CONS: Final = builtin("List.cons")

ASSOCIATIVE: Final = "Std.Associative"
COMMUTATIVE: Final = "Std.Commutative"
IDEMPOTENT: Final = "Std.IdempotentOp"
IDENTITY: Final = "Std.LawfulIdentity"

# What an explanation calls each, in the order in which it lists them.
WORDS: Final = {
    COMMUTATIVE: "commutativity",
    ASSOCIATIVE: "associativity",
    IDEMPOTENT: "idempotence",
    IDENTITY: "the identity",
}


def find_law(closure: Closure, op: Binary, name: str, claims: list[Property]) -> Property | None:
    """An instance of the class `name` for the operator, or else a true claim that gives one."""
    unifier = Unifier()
    search = InstanceSearch(unifier, closure.index, [])
    found = finished(unifier, find_instance(search, _statement(unifier, op, name)))
    if found is not None:
        return Property(found)
    for claim in claims:
        lemma = OpenLemma(closure, claim.term)
        if lemma.concludes(_statement(lemma.unifier, op, name)) and (found := lemma.proof()):
            return claim.derived(found)
    return None


def _statement(unifier: Unifier, op: Binary, name: str) -> Term:
    element: list[Term] = [unifier.fresh(op.carrier)] if name == IDENTITY else []
    return cite_at(name, op.carrier, [op.term, *element])


def identity_of(laws: dict[str, Property]) -> Term | None:
    return identity_in(laws[IDENTITY].term) if IDENTITY in laws else None


def identity_in(instance: Term) -> Term:
    return args_of(whnf(infer(instance)))[2]
