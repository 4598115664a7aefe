"""Congruence: `congr` while the types agree, and the paper's `hcongr_n` once they do not."""

import re
from typing import Final

from hcongr.context.constants import PRELUDE, SYNTHESISERS
from hcongr.context.context import THEOREM, Binding, generic
from hcongr.context.shifting import eta
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.declare import theorem
from hcongr.kernel.errors import LimitError
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import forall, function
from hcongr.kernel.terms import (
    IMPLICIT,
    Local,
    Pi,
    Term,
    app,
    apply,
    apply_once,
    lam,
    sort,
)
from hcongr.proof.equations import (
    EQ,
    HEQ,
    IRRELEVANT,
    REFL,
    Equation,
    by_conversion,
    reflexive,
)
from hcongr.proof.equivalences import under_connective
from hcongr.proof.logic import cite, cite_at, heterogeneous, same_type, specialised
from hcongr.proof.wide_congruence import by_substitution

MAX_ARITY: Final = 500
# Citing `hcongr_n` makes a short proof, but checking it takes about n⁴ steps.
_MAX_CITED_ARITY: Final = 24
_ALLOWANCE: Final = 200  # reductions
_NAME: Final = re.compile(r"hcongr_([1-9][0-9]{0,2})")


def congruence(fn: Equation, args: list[Equation]) -> Equation:
    """The paper's `mkcongr`: `f a₁ … aₙ ≍ g b₁ … bₙ`, where `f` and `g` have one type."""
    if (found := under_connective(fn, args)) is not None:
        return found
    for position, arg in enumerate(args):
        f, g, a, b = fn.lhs, fn.rhs, arg.lhs, arg.rhs
        if fn.form == REFL and arg.form == REFL:
            fn = reflexive(app(f, a))
            continue
        type = whnf(infer(f))
        assert isinstance(type, Pi)
        domain, codomain = type.domain, type.body
        if codomain.loose and by_computation(arg):
            if fn.form == REFL:
                fn = by_conversion(app(f, a), app(g, b))
                continue
            arg = reflexive(a)
        if codomain.loose and arg.form != REFL:
            return _dependent_congruence(fn, args[position:])
        lhs = app(f, a)
        at = [universe_of(domain), universe_of(infer(lhs) if codomain.loose else codomain)]
        types = [domain, codomain]
        if codomain.loose:
            proof = cite("congrFun", [domain, lam("x", domain, codomain), f, g, fn.eq(), a], at)
        elif arg.form == REFL:
            proof = apply_once(specialised("congrFun'", types, at), [f, g, fn.eq(), a])
        elif fn.form == REFL:
            proof = apply_once(specialised("congrArg", types, at), [a, b, f, arg.eq()])
        else:
            proof = apply_once(specialised("congr", types, at), [f, g, a, b, fn.eq(), arg.eq()])
        fn = Equation(lhs, app(g, b), EQ, proof)
    return fn


def by_computation(same: Equation) -> bool:
    """Whether the sides differ, but are convertible. Then what depends on them needs no `≍`."""
    try:
        return same.form == EQ and Reducer(_ALLOWANCE).convertible(same.lhs, same.rhs)
    except LimitError:
        return False


def _dependent_congruence(fn: Equation, args: list[Equation]) -> Equation:
    """`congruence`, from an argument that differs and that later types depend on."""
    lhs = apply(fn.lhs, [arg.lhs for arg in args])
    rhs = apply(fn.rhs, [arg.rhs for arg in args])
    count = _dependent_stretch(fn, args)
    _require_arity(count)
    variables, result = Reducer().telescope(infer(fn.lhs), count)
    if len(variables) < count:
        raise LimitError("this function's arity depends on arguments that are only provably equal")
    types = [variable.type for variable in variables] + [result]
    done: list[Equation] = []
    for arg in args[:count]:
        if arg.form == IRRELEVANT and not same_type(arg.lhs, arg.rhs):
            # The propositions are equal because the arguments before them are.
            same = congruence(reflexive(_family(variables[: len(done)], types[len(done)])), done)
            proof = cite("proof_heq", [same.lhs, same.rhs, same.eq(), arg.lhs, arg.rhs])
            arg = Equation(arg.lhs, arg.rhs, HEQ, proof)
        done.append(arg)
    if count <= _MAX_CITED_ARITY:
        proof = _by_lemma(fn, done, variables, types)
    else:
        start = congruence(fn, [reflexive(arg.lhs) for arg in done])
        proof = by_substitution(start, fn.rhs, done)
    if count == len(args):
        return Equation(lhs, rhs, HEQ, proof)
    lhs, rhs = apply(fn.lhs, [a.lhs for a in done]), apply(fn.rhs, [a.rhs for a in done])
    with meter:
        return congruence(Equation(lhs, rhs, HEQ, proof), args[count:])


def _by_lemma(
    fn: Equation, args: list[Equation], variables: list[Local], types: list[Term]
) -> Term:
    """`hcongr_n` at the telescope `variables`, whose `types` end with that of the result."""
    families = [_family(variables[:i], type) for i, type in enumerate(types)]
    lemma = cite(_synthesised(len(args)).name, families, [universe_of(type) for type in types])
    given = [fn.lhs, fn.rhs, fn.eq()]
    for arg in args:
        given += [arg.lhs, arg.rhs, arg.heq()]
    return apply_once(lemma, given)


def _require_arity(arity: int) -> None:
    if arity > MAX_ARITY:
        raise LimitError(f"this congruence is past the limit of {MAX_ARITY} dependent arguments")


def _dependent_stretch(fn: Equation, args: list[Equation]) -> int:
    """How many arguments it takes until the two sides have one type again."""
    f, g = fn.lhs, fn.rhs
    for count, arg in enumerate(args, 1):
        f, g = app(f, arg.lhs), app(g, arg.rhs)
        if infer(f) is infer(g):
            return count
    return len(args)


def _family(variables: list[Local], type: Term) -> Term:
    for variable in reversed(variables):
        type = eta(function([variable], type))
    return type


def _synthesised(arity: int) -> Binding:
    _require_arity(arity)
    for n in range(1, arity + 1):
        name = f"hcongr_{n}"
        if name not in PRELUDE.loaded:
            # Another thread may get there first, at a polling point.
            PRELUDE.loaded.setdefault(name, Binding(name, THEOREM, _hcongr(n)))
    return PRELUDE.loaded[f"hcongr_{arity}"]


def _hcongr(n: int) -> Term:
    """f = g → a₁ ≍ b₁ → … → aₙ ≍ bₙ → f a₁ … aₙ ≍ g b₁ … bₙ, for any telescope `A₁ … Aₙ`.

    `a₁` and `b₁` have one type, so `eq_of_heq` identifies them, and `hcongr_{n-1}` does the rest.
    """
    names = [f"u{i}" for i in range(1, n + 1)] + ["v"]
    at: list[Level] = [levels.variable(name) for name in names]
    families: list[Local] = []
    xs: list[Local] = []
    for i in range(n + 1):
        name = f"A{i + 1}" if i < n else "B"
        families.append(Local(name, forall(xs, sort(at[i])), IMPLICIT))
        xs.append(Local(f"x{i + 1}", apply(families[i], list(xs))))
    fn_type = forall(xs[:n], xs[n].type)
    f, g = Local("f", fn_type, IMPLICIT), Local("g", fn_type, IMPLICIT)
    same = Local("e", cite_at("Eq", fn_type, [f, g]))
    left: list[Term] = []
    right: list[Term] = []
    premises: list[Local] = []
    for i in range(n):
        a = Local(f"a{i + 1}", apply(families[i], left), IMPLICIT)
        b = Local(f"b{i + 1}", apply(families[i], right), IMPLICIT)
        premises += [a, b, Local(f"e{i + 1}", heterogeneous(a, b))]
        left.append(a)
        right.append(b)
    fa, gb = apply(f, left), apply(g, right)
    rest = forall(premises[3:], heterogeneous(fa, gb))

    a, b, e = premises[:3]
    applied = congruence(Equation(f, g, EQ, same), [reflexive(a)])
    base = applied.heq()
    if n > 1:
        given = [*[app(family, a) for family in families[1:]], applied.lhs, applied.rhs]
        base = cite(f"hcongr_{n - 1}", [*given, applied.proof], at[1:])
    motive = function([b], rest)
    proof = cite_at("Eq.subst", a.type, [motive, a, b, Equation(a, b, HEQ, e).eq(), base])
    bound = [*families, f, g, same, a, b, e]
    return generic(theorem(f"hcongr_{n}", names, forall(bound, rest), function(bound, proof)))


def _by_name(name: str) -> Binding | None:
    match = _NAME.fullmatch(name) if name.startswith("hcongr_") else None
    return _synthesised(int(match.group(1))) if match else None


SYNTHESISERS.append(_by_name)
