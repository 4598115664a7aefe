"""Takes an axiom out of a proof where it was only a shortcut.

The closure merges all true propositions and all proofs. So its shortest way between two of them
often takes `propext` or proof irrelevance, though the hypotheses equate them as well.
"""

from collections.abc import Callable
from typing import Final

from hcongr.context.constants import axioms_of
from hcongr.hosts.rocq.citations import citations, lemma_of
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, is_proof
from hcongr.kernel.substitution import beta, function, replace
from hcongr.kernel.terms import Local, Term, args_of
from hcongr.proof import logic

_ARITIES: Final = {"propext": 3, "proof_irrel": 3, "proof_irrel_heq": 4}


def without_shortcuts(
    proof: Term, introduced: list[Local], prove: Callable[[Term], Term | None]
) -> Term:
    """`proof` is a function of `introduced`, and `prove` may use those."""
    if not _is_costly(proof):
        return proof
    body = beta(proof, [*introduced])
    better: dict[Term, Term] = {}
    for step in citations(body, _ARITIES):
        if step.loose:
            continue
        args, is_heterogeneous = args_of(step), lemma_of(step) == "proof_irrel_heq"
        same = prove(logic.equality(*args[:2]) if is_heterogeneous else infer(step))
        if same is not None and not _is_costly(same):
            given = [*args[:2], same, *args[2:]]
            better[step] = logic.cite("proof_heq", given) if is_heterogeneous else same
    body = replace(body, better)
    if _is_costly(body) and is_proof(body):
        absurdity = prove(logic.FALSE)
        if absurdity is not None and not _is_costly(absurdity):
            body = logic.cite("False.elim", [infer(body), absurdity], [levels.ZERO])
    return function(introduced, body)


def _is_costly(proof: Term) -> bool:
    return not {"propext", "proof_irrel"}.isdisjoint(axioms_of(proof))
