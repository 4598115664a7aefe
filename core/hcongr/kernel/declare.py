"""The kernel's verdicts: accepting a proof, an axiom, a definition or a theorem."""

import itertools
from collections.abc import Callable
from typing import Final

from hcongr.kernel.checker import check, is_proposition, universe_of
from hcongr.kernel.declarations import Axiom, Definition, Theorem
from hcongr.kernel.errors import KernelError
from hcongr.kernel.substitution import free_variables, level_variables
from hcongr.kernel.terms import ADMITTED, HAS_HOLE, Local, Term

_ages: Final = itertools.count()


def certify(statement: Term, proof: Term, in_scope: Callable[[Local], bool]) -> list[Local]:
    """Accept `proof` as a proof of `statement`, which is what `proved` means, or raise.

    The answer is the variables that the two use.
    """
    _require_complete([statement, proof])
    check(proof, statement)
    used = free_variables([statement, proof])
    for local in used:
        if not in_scope(local):
            raise KernelError(f"the variable `{local.name}` is not in scope")
    if (statement.flags | proof.flags) & ADMITTED:
        raise KernelError("it rests on `sorry` or on a goal that is not proved")
    return used


def axiom(name: str, universes: list[str], type: Term, mark: int = 0) -> Axiom:
    """A : Sort u  gives  c : A.

    All that rests on it gets `mark`: `ADMITTED`, or the bit of one of the logic's axioms.
    """
    require_closed(universes, [type])
    universe_of(type)
    return Axiom(name, universes, type, mark)


def opaque(name: str, universes: list[str], type: Term, witness: Term) -> Axiom:
    """v : A  gives  c : A, which never unfolds. The witness `v` shows that it assumes nothing."""
    require_closed(universes, [type, witness])
    check(witness, type)
    declared = Axiom(name, universes, type, witness.flags)
    declared.witness = witness
    return declared


def definition(name: str, universes: list[str], type: Term, value: Term) -> Definition:
    """v : A  gives  c : A, with c ≡ v."""
    require_closed(universes, [type, value])
    check(value, type)
    return Definition(name, universes, type, value, next(_ages))


def theorem(name: str, universes: list[str], type: Term, value: Term) -> Theorem:
    """p : Prop  and  v : p  give  c : p, which never unfolds."""
    require_closed(universes, [type, value])
    if not is_proposition(type):
        raise KernelError("the statement of a theorem must be a proposition")
    check(value, type)
    return Theorem(name, universes, type, value)


def require_closed(universes: list[str], terms: list[Term]) -> None:
    """Refuse holes, free variables, and universe levels other than `universes`."""
    _require_complete(terms)
    for local in free_variables(terms):
        raise KernelError(f"the variable `{local.name}` is not in scope")
    if len(set(universes)) != len(universes):
        raise KernelError("a universe parameter is repeated")
    for name in level_variables(terms):
        if name not in universes:
            raise KernelError(f"the universe level `{name}` is not declared")


def _require_complete(terms: list[Term]) -> None:
    for term in terms:
        if term.flags & HAS_HOLE:
            raise KernelError("the term has an unsolved `_`")
