"""Shorter ways to write a proof's outermost step, as a person would choose them."""

from collections.abc import Callable
from typing import Final

from hcongr.context.constants import is_builtin
from hcongr.context.shifting import eta
from hcongr.kernel.checker import infer, is_proof, universe_of
from hcongr.kernel.conversion import whnf
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, function
from hcongr.kernel.terms import (
    App,
    Lambda,
    Local,
    Pi,
    Term,
    app,
    apply,
    args_of,
    declaration_of,
    head_of,
)
from hcongr.proof import logic


def shortened(proof: Term) -> Term:
    """Another proof of the same statement, or else `proof` itself."""
    if isinstance(proof, Lambda):
        return eta(proof)
    head, args, name = head_of(proof), args_of(proof), _lemma(proof)
    if isinstance(proof, App) and isinstance(head, Lambda):
        return beta(head, args)
    if name not in _IDIOMS or len(args) < _IDIOMS[name][0]:
        return proof
    arity, shorten = _IDIOMS[name]
    shorter = shorten(*args[:arity])
    return proof if shorter is None else apply(shorter, args[arity:])


def tidied(proof: Term) -> Term:
    """`proof` with the idioms applied throughout, but not under binders."""
    done: dict[Term, Term] = {}
    todo = [proof]
    while todo:
        meter.tick()
        term = todo[-1]
        parts = [arg for arg in args_of(term) if isinstance(arg, App) and is_proof(arg)]
        if waiting := [part for part in parts if part not in done]:
            todo += waiting
            continue
        result = apply(head_of(term), [done.get(arg, arg) for arg in args_of(term)])
        while isinstance(result, App) and (shorter := shortened(result)) is not result:
            meter.tick()
            result = shorter
        done[todo.pop()] = result
    return done[proof]


def _lemma(proof: Term) -> str:
    declaration = declaration_of(proof)
    return declaration.name if declaration and is_builtin(declaration) else ""


def _last(*args: Term) -> Term:
    return args[-1]


def _contraposition(_p: Term, q: Term, implication: Term, _denial: Term) -> Term | None:
    """`p → False` is `¬ p` already."""
    return implication if q is logic.FALSE else None


def _undoing(inverse: str) -> Callable[..., Term | None]:
    return lambda *args: args_of(args[-1])[-1] if _is_call(args[-1], inverse, len(args)) else None


def _is_call(term: Term, lemma: str, arity: int) -> bool:
    return _lemma(term) == lemma and len(args_of(term)) == arity


def _reflexivity(term: Term) -> Term:
    return logic.cite_at("Eq.refl", infer(term), [term])


def _of_computation(_a: Term, _b: Term, x: Term, _y: Term, fn: Term, same: Term) -> Term | None:
    """`congrArg f rfl` is `rfl`."""
    return _reflexivity(app(fn, x)) if _is_call(shortened(same), "Eq.refl", 2) else None


def _in_context(_a: Term, family: Term, _f: Term, _g: Term, same: Term, last: Term) -> Term | None:
    """`congrFun (congrArg f h) b` is `congrArg (fun x => f x b) h`, if no type depends on `b`."""
    same = shortened(same)
    if _is_call(same, "Eq.refl", 2):
        return _reflexivity(app(args_of(same)[-1], last))
    if not _is_call(same, "congrArg", 6) or _is_dependent(family):
        return None
    domain, _, a, b, fn, inner = args_of(same)
    x = Local("x", domain)
    body = app(beta(fn, [x]), last)
    at = [universe_of(domain), universe_of(infer(body))]
    return logic.cite("congrArg", [domain, infer(body), a, b, function([x], body), inner], at)


def _is_dependent(codomain: Term) -> bool:
    """Whether a type, or a family of them, may vary with the argument."""
    if isinstance(codomain, Lambda):
        return codomain.body.loose > 0
    return isinstance(whnf(infer(codomain)), Pi)


# For each lemma, how many arguments the idiom takes, and what it makes of them.
_IDIOMS: Final[dict[str, tuple[int, Callable[..., Term | None]]]] = {
    "modus_ponens": (3, _last),
    "iff_of_iff": (3, _last),
    "mt": (4, _contraposition),
    "Eq.symm": (4, _undoing("Eq.symm")),
    "HEq.symm": (5, _undoing("HEq.symm")),
    "Iff.symm": (3, _undoing("Iff.symm")),
    "eq_of_heq": (4, _undoing("heq_of_eq")),
    "heq_of_eq": (4, _undoing("eq_of_heq")),
    "congrArg": (6, _of_computation),
    "congrFun": (6, _in_context),
    "congrFun'": (6, _in_context),
}
