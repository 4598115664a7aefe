"""A `Fixpoint` is opaque to our kernel. E-matching unfolds it, by an equation for each constructor.

That serves every kind of recursion, and a proof never holds a recursor that Rocq would have to
identify with the user's `fix`.
"""

from typing import TYPE_CHECKING

from hcongr.context.context import Lemma, generic
from hcongr.hosts.rocq.views import computation
from hcongr.hosts.wire import Declared
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer, convertible, whnf
from hcongr.kernel.errors import KernelError
from hcongr.kernel.substitution import free_variables, instantiate
from hcongr.kernel.terms import Const, Local, Pi, Term, apply, args_of, const, head_of

if TYPE_CHECKING:
    from hcongr.hosts.rocq.library import RocqLibrary


def equations(library: "RocqLibrary", declared: Declared) -> list[Lemma]:
    assert declared.value is not None
    itself = generic(library.declaration(declared.id))
    *before, subject = Reducer().telescope(infer(itself), declared.position + 1)[0]
    type = whnf(subject.type)
    former = head_of(type)
    if not isinstance(former, Const) or former.declaration not in library.origins:
        raise KernelError("the subject of a `fix` is not known to be of an inductive type")
    inductive = library.lookup(library.origins[former.declaration])[0]
    params, indices = args_of(type)[: inductive.params], args_of(type)[inductive.params :]
    reader = library.reader_of(declared.id)
    found: list[Lemma] = []
    for id in inductive.constructors:
        constructor = apply(const(library.declaration(id), former.levels), params)
        fields, result = Reducer().telescope(infer(constructor))
        built = library.host.read_application(constructor, [*fields])
        values: dict[Term, Term] = dict(
            zip(indices, args_of(whnf(result))[len(params) :], strict=True)
        )
        call = _call(itself, [*before, subject], {**values, subject: built})
        if call is not None:
            rest = Reducer().telescope(infer(call))[0]
            call = apply(call, [*rest])
            body = library.fit(reader.read(declared.value, (), args_of(call)), infer(call))
            name = declared.name.rpartition(".")[2]
            found.append(computation(name, free_variables([call]), call, body, library.repairs))
    return found


def _call(fn: Term, variables: list[Local], values: dict[Term, Term]) -> Term | None:
    """`fn` applied to the variables, some of which have values. None if those do not fit."""
    args: list[Term] = []
    type = infer(fn)
    for variable in variables:
        type = whnf(type)
        assert isinstance(type, Pi)
        is_same = type.domain is variable.type
        arg = values.get(variable) or (variable if is_same else Local(variable.name, type.domain))
        if not convertible(infer(arg), type.domain):
            return None
        args.append(arg)
        type = instantiate(type.body, [arg])
    return apply(fn, args)
