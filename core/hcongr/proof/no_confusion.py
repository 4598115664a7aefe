"""Why constructors are injective, disjoint and acyclic.

Each proof defines a function by cases, applies it to both sides, and lets it compute. `arguments`
equates the parameters, the indices, and last the two members of the datatype.
"""

from collections.abc import Callable

from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.conversion import Reducer, as_constructor, whnf
from hcongr.kernel.declarations import Constructor, naturals
from hcongr.kernel.inductive import Family
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import function, instantiate
from hcongr.kernel.terms import (
    PROP,
    Const,
    Local,
    Numeral,
    Pi,
    Term,
    app,
    apply,
    args_of,
    const,
    declaration_of,
    head_of,
    numeral,
)
from hcongr.proof.congruence import by_computation, congruence
from hcongr.proof.equations import EQ, HEQ, REFL, Equation, reflexive
from hcongr.proof.logic import FALSE, TRIVIAL, TRUE, as_equality, cite, cite_at, equality

# The value at a constructor, from its fields and the values at those that are recursive.
Clause = Callable[[Constructor, list[Local], list[Local]], Term]


def _by_cases(family: Family, type: Term, fixed: int, result: Term, clause: Clause) -> Term:
    """A function of the arguments of `type` after the first `fixed`, and of a member."""
    former = head_of(type)
    assert isinstance(former, Const)
    params = args_of(type)[:fixed]
    varying = Reducer().telescope(infer(apply(former, params)), family.inductive.params - fixed)[0]
    params += varying
    indices = Reducer().telescope(infer(apply(former, params)))[0]
    member = Local("t", apply(former, [*params, *indices]))
    recursor = const(family.recursor, [universe_of(result), *former.levels])
    fn = apply(recursor, [*params, function([*indices, member], result)])
    signature = infer(fn)
    for constructor in family.constructors:
        assert isinstance(signature, Pi)
        count, minor = 0, signature.domain
        while isinstance(minor, Pi):
            count, minor = count + 1, minor.body
        bound = Reducer().telescope(signature.domain, count)[0]
        value = clause(constructor, bound[: constructor.fields], bound[constructor.fields :])
        fn = app(fn, function(bound, value))
        signature = instantiate(signature.body, [fn])  # no minor premise mentions another
    return function(varying, fn)


def _transport(family: Family, arguments: list[Equation], clause: Clause) -> Term:
    """A proof that the predicate holds on the right if it holds on the left."""
    indices = [reflexive(each.lhs) if by_computation(each) else each for each in arguments[:-1]]
    arguments, fixed = [*indices, arguments[-1]], 0
    while fixed < family.inductive.params and arguments[fixed].form == REFL:
        fixed += 1
    last, type = arguments[-1], whnf(infer(arguments[-1].lhs))
    predicate = _by_cases(family, type, fixed, PROP, clause)
    if all(argument.form == REFL for argument in arguments[:-1]):  # then it takes no axiom
        motive = apply(predicate, [argument.lhs for argument in arguments[fixed:-1]])
        return cite_at("Eq.subst", type, [motive, last.lhs, last.rhs, last.eq()])
    same = congruence(reflexive(predicate), arguments[fixed:])
    return cite_at("Eq.mp", same.lhs, [same.rhs, same.eq()])


def injectivity(family: Family, arguments: list[Equation], field: int) -> Equation:
    left, right = as_constructor(arguments[-1].lhs), as_constructor(arguments[-1].rhs)
    position = family.inductive.params + field
    x, y = args_of(left)[position], args_of(right)[position]
    claims: list[Term] = []

    def clause(constructor: Constructor, fields: list[Local], _: list[Local]) -> Term:
        if constructor is not declaration_of(left):
            return TRUE
        claims.append(equality(x, fields[field]))
        return claims[0]

    transport = _transport(family, arguments, clause)
    sides = as_equality(claims[0])
    assert sides is not None
    if sides.is_heterogeneous:
        return Equation(x, y, HEQ, app(transport, reflexive(x).heq()))
    return Equation(x, y, EQ, app(transport, reflexive(x).eq()))


def disjointness(family: Family, arguments: list[Equation]) -> Term:
    """A proof of `False`."""
    last = arguments[-1]
    if isinstance(last.lhs, Numeral) and isinstance(last.rhs, Numeral):
        return _different_numerals(last if last.lhs.value > last.rhs.value else last.symm())
    first = declaration_of(as_constructor(last.lhs))
    transport = _transport(family, arguments, lambda c, _, __: TRUE if c is first else FALSE)
    return app(transport, TRIVIAL)


def _different_numerals(same: Equation) -> Term:
    a, b = same.lhs, same.rhs
    assert isinstance(a, Numeral) and isinstance(b, Numeral)
    gap = numeral(a.value - b.value - 1)
    apart = reflexive(app(naturals.succ, gap)).eq()
    return cite("Nat.ne_of_sub", [a, b, gap, apart, reflexive(numeral(0)).eq(), same.eq()])


def recursive_fields(family: Family, term: Term) -> list[Term]:
    fields = args_of(term)[family.inductive.params :]
    return [field for field in fields if declaration_of(whnf(infer(field))) is family.inductive]


def acyclicity(family: Family, turns: list[list[Equation]]) -> Term:
    """A proof of `False`. Each turn equates a field of the last one's term with the next term."""
    term = turns[-1][-1].rhs
    size = _by_cases(family, whnf(infer(term)), 0, naturals.type, _size)

    def size_of(member: Term) -> Term:
        return apply(size, [*args_of(whnf(infer(member))), member])

    top = size_of(term)
    below_top: Term | None = None
    for turn in turns:
        meter.tick()
        parts = [size_of(field) for field in recursive_fields(family, term)]
        same = congruence(reflexive(size), turn)
        whole, part = size_of(term), size_of(turn[-1].lhs)
        at_most = cite("Nat.succ_le_succ", [part, _sum(parts), _part_of_sum(part, parts)])
        n = Local("n", naturals.type)
        motive = function([n], cite("Nat.lt", [n, whole]))
        less = cite_at("Eq.subst", naturals.type, [motive, part, same.rhs, same.eq(), at_most])
        if below_top is not None:
            less = cite("Nat.lt_trans", [same.rhs, whole, top, less, below_top])
        term, below_top = turn[-1].rhs, less
    assert below_top is not None
    return cite("Nat.lt_irrefl", [top, below_top])


def _size(_: Constructor, __: list[Local], sizes: list[Local]) -> Term:
    direct: list[Term] = [size for size in sizes if not isinstance(size.type, Pi)]
    return app(naturals.succ, _sum(direct)) if direct else numeral(0)


def _sum(parts: list[Term]) -> Term:
    total = parts[0]
    for part in parts[1:]:
        total = cite("Nat.add", [total, part])
    return total


def _part_of_sum(part: Term, parts: list[Term]) -> Term:
    position = parts.index(part)
    proof = cite("Nat.le.refl", [part])
    if position:
        proof = cite("Nat.le_add_left", [part, _sum(parts[:position])])
    for i in range(position + 1, len(parts)):
        before, after = _sum(parts[:i]), _sum(parts[: i + 1])
        grows = cite("Nat.le_add_right", [before, parts[i]])
        proof = cite("Nat.le_trans", [part, before, after, proof, grows])
    return proof
