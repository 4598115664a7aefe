"""The laws that a relation can have, and the lemmas that state them."""

from itertools import permutations
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.kernel.substitution import function
from hcongr.kernel.terms import Local, Term, apply
from hcongr.proof.logic import cite_at
from hcongr.theories.binary import Binary
from hcongr.theories.properties import OpenLemma

KIND: Final = "relation"  # of a step by these laws
EQUIVALENCE: Final = "Equivalence"

# Each is named after its attribute. Its proof takes the terms, and then the proofs about them.
REFL: Final = "refl"
SYMM: Final = "symm"
TRANS: Final = "trans"
WORDS: Final = {REFL: "reflexivity", SYMM: "symmetry", TRANS: "transitivity"}

# For each law, the variables that its premises relate, and last those of its conclusion.
PAIRS: Final = {REFL: [(0, 0)], SYMM: [(0, 1), (1, 0)], TRANS: [(0, 1), (1, 2), (0, 2)]}


def is_equivalence(relation: Binary) -> bool:
    return len(relation.laws) == len(WORDS)


def law_from(closure: Closure, lemma: Term, law: str, relation: Binary) -> Term | None:
    """The law for this relation, if the lemma states it, with its binders in whatever order."""
    *premises, conclusion = PAIRS[law]
    terms = [Local(name, relation.carrier) for name in "abc"[: len(premises) + 1]]
    assumed = [Local("h", apply(relation.term, [terms[i], terms[j]])) for i, j in premises]
    statement = apply(relation.term, [terms[conclusion[0]], terms[conclusion[1]]])
    for order in permutations(assumed):
        opened = OpenLemma(closure, lemma)
        if len(opened.premises) == len(order) and opened.concludes(statement):
            unify = opened.unifier.unify
            fits = all(unify(meta, h) for meta, h in zip(opened.premises, order, strict=True))
            if fits and (proof := opened.proof()) is not None:
                return function([*terms, *assumed], proof)
    return None


def laws_from(closure: Closure, lemma: Term, relation: Binary) -> dict[str, Term]:
    """All three laws, if the lemma shows the relation to be an `Equivalence`."""
    opened = OpenLemma(closure, lemma)
    if not opened.concludes(cite_at(EQUIVALENCE, relation.carrier, [relation.term])):
        return {}
    proof = opened.proof()
    if proof is None:
        return {}
    given = [relation.term, proof]
    return {law: cite_at(f"{EQUIVALENCE}.{law}", relation.carrier, given) for law in WORDS}
