"""Takes `propext` out of a proof where two propositions are equal by congruence anyway.

The closure merges every true proposition with `True`, so its shortest way from one to another is
often an equivalence.
"""

from collections.abc import Callable
from typing import Final

from hcongr.context.constants import axioms_of
from hcongr.hosts.rocq.citations import citations, lemma_of
from hcongr.kernel.substitution import beta, function, replace
from hcongr.kernel.terms import Lambda, Local, Term, args_of
from hcongr.proof import logic

_ARITIES: Final = {"propext": 3, "proof_irrel_heq": 4}


def without_propext(
    proof: Term, introduced: list[Local], prove: Callable[[Term], Term | None]
) -> Term:
    """`proof` starts by binding `introduced`, and `prove` may use those."""
    if "propext" not in axioms_of(proof) or (introduced and not isinstance(proof, Lambda)):
        return proof
    body = beta(proof, [*introduced])
    better: dict[Term, Term] = {}
    for step in citations(body, _ARITIES):
        p, q, *rest = args_of(step)
        same = None if step.loose else prove(logic.equality(p, q))
        if same is None or "propext" in axioms_of(same):
            return proof
        is_bare = lemma_of(step) == "propext"
        better[step] = same if is_bare else logic.cite("proof_heq", [p, q, same, *rest])
    return function(introduced, replace(body, better))
