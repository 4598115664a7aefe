"""One step of turning a term of ours into one whose head Rocq has."""

from collections.abc import Callable
from typing import Final

from hcongr.context.constants import builtin, is_builtin
from hcongr.context.index import PRELUDE_INDEX
from hcongr.context.shifting import eta, mentions, shift
from hcongr.hosts.host import foreign
from hcongr.hosts.rocq import counterparts, numbers
from hcongr.hosts.rocq.library import RocqLibrary
from hcongr.hosts.rocq.rewriting import as_substitution
from hcongr.kernel.checker import infer, is_proof
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.declarations import Constructor, Definition, Inductive, Recursor, Theorem
from hcongr.kernel.errors import KernelError
from hcongr.kernel.substitution import beta, function, instantiate_levels
from hcongr.kernel.terms import (
    Const,
    Declaration,
    Lambda,
    Sort,
    Term,
    app,
    apply,
    args_of,
    arrow,
    const,
    head_of,
    lam,
    var,
)
from hcongr.proof.logic import NOT, cite

_TINY: Final = 9  # subterms; such a proof may be written out wherever it is used


def _rocq(name: str, *args: Term) -> Term:
    return apply(foreign(name, []), list(args))


def _logic(name: str, *args: Term) -> Term:
    return _rocq(counterparts.LOGIC + name, *args)


def _on_directions(name: str) -> Callable[[Term, Term], Term]:
    return lambda p, q: _logic(name, arrow(p, q), arrow(q, p))


def _decision(name: str) -> Callable[[Term], Term]:
    return lambda p: _rocq(counterparts.SPECIF + name, p, app(NOT, p))


def _f_equal(domain: Term, codomain: Term, a: Term, b: Term, fn: Term) -> Term:
    """A function on `Type` may have been applied to a `Set`. Only its η-expansion takes `Set`."""
    if isinstance(domain, Sort):
        fn = lam("T", domain, app(fn, var(0)))
    return _logic("f_equal", domain, codomain, fn, a, b)


# For a constant of the prelude: so many of its arguments, and how Rocq writes that application.
_SPELLINGS: Final[dict[str, tuple[int, Callable[..., Term]]]] = {
    "Nat.add": (2, lambda a, b: _rocq(counterparts.MIRRORED["Nat.add"], b, a)),
    "Nat.mul": (2, lambda a, b: _rocq(counterparts.MIRRORED["Nat.mul"], b, a)),
    "Int.negSucc": (1, lambda n: cite("Int.neg", [cite("Int.ofNat", [cite("Nat.succ", [n])])])),
    "congrArg": (5, _f_equal),
    "Eq.subst": (6, lambda t, motive, a, b, h, p: _logic("eq_ind", t, a, motive, p, b, h)),
    "Iff.intro": (2, _on_directions("conj")),
    "Iff.mp": (2, _on_directions("proj1")),
    "Iff.mpr": (2, _on_directions("proj2")),
    "Decidable": (1, _decision("sumbool")),
    "Decidable.isTrue": (1, _decision("left")),
    "Decidable.isFalse": (1, _decision("right")),
}


def respelt(library: RocqLibrary, term: Term) -> Term | None:
    """The term with a constant of Rocq's library at its head.

    None if the head stays. Our kernel may reject the result, but not its arguments.
    """
    head, args = head_of(term), args_of(term)
    if isinstance(head, Lambda) and args:
        is_a_let = any(arg.size > _TINY and is_proof(arg) for arg in args)
        return None if is_a_let else beta(head, args)
    if not isinstance(head, Const):
        return None
    declaration = head.declaration
    if declaration in library.repairs.witnesses:
        return unfolded(head, library.repairs.witnesses[declaration], args)
    if (original := library.repairs.uncast(term)) is not None:
        return original
    if (replayed := numbers.respelt(head, args, library.replays)) is not None:
        return replayed
    if (step := as_substitution(term)) is not None:
        return apply(library.replays.by("congr", step.claim, step.tactic), step.arguments)
    if declaration.name in _SPELLINGS and is_builtin(declaration):
        arity, spell = _SPELLINGS[declaration.name]
        return expanded(term, arity) or apply(spell(*args[:arity]), args[arity:])
    if isinstance(declaration, Recursor):
        if declaration.name == "Int.rec" and is_builtin(declaration):
            raise KernelError("the proof takes an `Int` apart, and `Z` has other constructors")
        return expanded(term, declaration.major + 1) or _elimination(library, declaration, args)
    if library.host.name_of(declaration) is not None or declaration in library.origins:
        return None
    if isinstance(declaration, Definition):
        return unfolded(head, declaration.value, args)
    if isinstance(declaration, Theorem):
        return unfolded(head, declaration.value, args) if _is_tiny(declaration.value) else None
    return _unwrapped(library, term, head, args)


def unfolded(head: Const, value: Term, args: list[Term]) -> Term:
    return beta(instantiate_levels(value, head.declaration.universes, head.levels), args)


def expanded(term: Term, arity: int) -> Term | None:
    """As a function of the arguments that it lacks, if it has fewer than `arity`."""
    missing = arity - len(args_of(term))
    if missing <= 0:
        return None
    variables = Reducer().telescope(infer(term), missing)[0]
    return function(variables, apply(term, [*variables]))


def _is_tiny(proof: Term) -> bool:
    while isinstance(proof, Lambda):
        proof = proof.body
    return proof.size <= _TINY


def _elimination(library: RocqLibrary, recursor: Recursor, args: list[Term]) -> Term | None:
    if _is_wrapper(library, recursor.inductive):
        return beta(args[recursor.major - 1], args[recursor.major :])
    motive = args[2] if recursor is builtin("Eq.rec") else None
    inner = motive.body if isinstance(motive, Lambda) else None
    if isinstance(motive, Lambda) and isinstance(inner, Lambda) and not mentions(inner.body):
        family = eta(lam(motive.name, motive.domain, shift(inner.body, -1)))
        return _logic("eq_rect", *args[:2], family, *args[3:])
    return None


def _is_wrapper(library: RocqLibrary, declaration: Declaration) -> bool:
    """A structure of the prelude's with one field, such as `Add`. In Rocq it is that field."""
    datatype = PRELUDE_INDEX.datatypes.get(declaration)
    has_one_field = datatype is not None and len(datatype.projections) == 1
    return has_one_field and library.host.name_of(declaration) is None


def _unwrapped(library: RocqLibrary, term: Term, head: Const, args: list[Term]) -> Term | None:
    declaration = head.declaration
    if isinstance(declaration, Constructor) and _is_wrapper(library, declaration.inductive):
        params = declaration.inductive.params
        return expanded(term, params + 1) or apply(args[params], args[params + 1 :])
    if isinstance(declaration, Inductive) and _is_wrapper(library, declaration):
        constructor = PRELUDE_INDEX.datatypes[declaration].family.constructors[0]
        return expanded(term, declaration.params) or (
            Reducer().telescope(infer(apply(const(constructor, head.levels), args)), 1)[0][0].type
        )
    return None
