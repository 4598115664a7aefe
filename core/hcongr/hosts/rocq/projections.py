"""Injectivity of a constructor in a dependent field, with no axiom.

In `cons (a : A) (l : list A) (x : P a) : hlist (a :: l)` the type of `x` can be computed from the
index. So a function takes `x` out of any `hlist`, and congruence shows that it is determined.
"""

from hcongr.hosts.rocq.library import RocqLibrary
from hcongr.hosts.rocq.reader import arity_of
from hcongr.kernel.checker import check, infer, universe_of
from hcongr.kernel.conversion import Reducer, as_constructor, whnf
from hcongr.kernel.declarations import Constructor
from hcongr.kernel.errors import KernelError
from hcongr.kernel.substitution import free_variables, function, replace
from hcongr.kernel.terms import (
    Const,
    Local,
    Pi,
    Term,
    app,
    apply,
    args_of,
    arrow,
    const,
    declaration_of,
    head_of,
)
from hcongr.proof import logic
from hcongr.proof.congruence import congruence
from hcongr.proof.equations import Equation, reflexive


def by_projection(library: RocqLibrary, same: Equation, x: Term, y: Term) -> Term | None:
    """A proof of `x = y`, if these are one field of the two constructed sides of `same`."""
    constructor, args = declaration_of(same.lhs), args_of(same.lhs)
    if not isinstance(constructor, Constructor) or x not in args[constructor.inductive.params :]:
        return None
    params = constructor.inductive.params
    type = whnf(infer(same.lhs))
    fields, result = Reducer().telescope(infer(apply(head_of(same.lhs), args[:params])))
    actual: dict[Term, Term] = dict(zip(fields, args[params:], strict=True))
    indices = Reducer().telescope(infer(apply(head_of(type), args[:params])))[0]
    for position in [i for i, field in enumerate(fields) if actual[field] is x]:
        try:
            found: dict[Term, Term] = {}
            for pattern, index in zip(args_of(whnf(result))[params:], indices, strict=True):
                _locate(library, pattern, index, actual, found)
            wanted, member = replace(fields[position].type, found), Local("t", type)
            field = _field(library, member, constructor, position, indices, wanted)
            getter = function([member], app(field, x))
            proof = congruence(reflexive(getter), [same]).eq()
            check(proof, logic.equality(x, y))
        except KernelError:
            continue
        if not any(variable in actual for variable in free_variables([proof])):
            return proof
    return None


def _locate(
    library: RocqLibrary,
    pattern: Term,
    value: Term,
    actual: dict[Term, Term],
    found: dict[Term, Term],
) -> None:
    """For each field in an index's `pattern`, add how to compute it from the index's `value`."""
    constructor = declaration_of(pattern := as_constructor(pattern))
    if pattern in actual:
        found.setdefault(pattern, value)
    elif isinstance(constructor, Constructor) and not constructor.inductive.indices:
        for position, part in enumerate(args_of(pattern)[constructor.inductive.params :]):
            default = replace(part, actual)
            field = _field(library, value, constructor, position, [], infer(default))
            _locate(library, part, app(field, default), actual, found)


def _field(
    library: RocqLibrary,
    member: Term,
    constructor: Constructor,
    position: int,
    indices: list[Local],
    type: Term,
) -> Term:
    """A function from a default to that field of `member`. `type` may mention the `indices`."""
    owner = whnf(infer(member))
    former, given = head_of(owner), args_of(owner)
    datatype = library.datatype(constructor.inductive)
    if datatype is None or not isinstance(former, Const):
        raise KernelError("the constructor has no recursor")
    params = given[: constructor.inductive.params]
    motive = function([*indices, Local("t", apply(former, [*params, *indices]))], arrow(type, type))
    recursor = const(datatype.family.recursor, [universe_of(type), *former.levels])
    term = apply(recursor, [*params, motive])
    for each in datatype.family.constructors:
        signature = infer(term)
        assert isinstance(signature, Pi)
        bound = Reducer().telescope(signature.domain, arity_of(signature.domain) + 1)[0]
        term = app(term, function(bound, bound[position if each is constructor else -1]))
    return apply(term, [*given[len(params) :], member])
