"""A host's inductive family, declared again in our kernel."""

from hcongr.context.context import PROJECTION, Binding, Datatype, generic
from hcongr.hosts.reader import Reader
from hcongr.hosts.wire import Declared
from hcongr.kernel import declare, levels
from hcongr.kernel.checker import is_proposition, universe_of
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.errors import KernelError
from hcongr.kernel.inductive import Case, Family, declare_family, with_modes
from hcongr.kernel.substitution import forall, function, instantiate, replace
from hcongr.kernel.terms import EXPLICIT, IMPLICIT, INSTANCE, Local, Pi, Term, apply, const


def datatype_of(
    declared: Declared, type: Term, constructors: list[tuple[Declared, Reader]]
) -> Datatype:
    """A host's inductive type as one of ours.

    Raises `KernelError` for what our kernel lacks, such as a nested or mutual family.
    """
    params, arity = Reducer().telescope(type, declared.params)
    if len(params) != declared.params:
        raise KernelError("the type has too few parameters")
    itself, former = Local(declared.name, type), Local(declared.name, arity)
    applied: dict[Term, Term] = {apply(itself, list(params)): former}
    cases: list[Case] = []
    for constructor, reader in constructors:
        reader.stand_ins[declared.id] = itself
        fields = _past(params, reader.type(constructor.type))
        cases.append(Case(constructor.name, replace(fields, applied)))
    family = declare_family(declared.name, declared.universes, params, former, cases)
    has_fields = declared.is_structure and len(cases) == 1 and not family.inductive.indices
    return Datatype(family, _projections(family, params, declared.is_class) if has_fields else [])


def _past(params: list[Local], type: Term) -> Term:
    """A constructor's type, given the parameters."""
    for param in params:
        type = whnf(type)
        if not isinstance(type, Pi):
            raise KernelError("a constructor does not take the parameters")
        type = instantiate(type.body, [param])
    return type


def _projections(family: Family, params: list[Local], is_class: bool) -> list[Binding]:
    """Each field through the recursor. A host with η for structures holds its own equal to it."""
    inductive, constructor = family.inductive, family.constructors[0]
    own = [levels.variable(name) for name in inductive.universes]
    structure = apply(const(inductive, own), list(params))
    subject = Local("self", structure, INSTANCE if is_class else EXPLICIT)
    fields = Reducer().telescope(_past(params, constructor.type), constructor.fields)[0]
    if not family.eliminates_into_data and not all(is_proposition(f.type) for f in fields):
        return []
    modes = [INSTANCE if param.mode == INSTANCE else IMPLICIT for param in params]
    earlier: dict[Term, Term] = {}
    found: list[Binding] = []
    for field in fields:
        result = replace(field.type, earlier)
        at = [universe_of(result), *own] if family.eliminates_into_data else own
        cases = [function([subject], result), function(fields, field)]
        body = apply(const(family.recursor, at), [*params, *cases, subject])
        type = with_modes(forall([*params, subject], result), modes)
        name, value = f"{inductive.name}.{field.name}", function([*params, subject], body)
        projection = generic(declare.definition(name, inductive.universes, type, value))
        found.append(Binding(name, PROJECTION, projection))
        earlier[field] = apply(projection, [*params, subject])
    return found
