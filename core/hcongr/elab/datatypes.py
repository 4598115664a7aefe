"""`inductive`, `structure` and `class`."""

from hcongr.context.context import (
    CLASS,
    CONSTRUCTOR,
    PROJECTION,
    RECURSOR,
    TYPE_FORMER,
    Binding,
    Datatype,
    as_local,
    generic,
)
from hcongr.context.versions import Entry
from hcongr.elab.autobound import enter_signature
from hcongr.elab.definitions.splitting import recursive_fields
from hcongr.elab.elaborator import Elaborator
from hcongr.elab.generalisation import Signature, section_variables, signature_of, universes_of
from hcongr.kernel import levels
from hcongr.kernel.checker import is_proposition, universe_of
from hcongr.kernel.conversion import Reducer, convertible
from hcongr.kernel.declare import definition
from hcongr.kernel.inductive import Case, Family, declare_family, with_modes
from hcongr.kernel.levels import Level
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import (
    Rewriter,
    forall,
    free_variables,
    function,
    instantiate,
    replace,
)
from hcongr.kernel.terms import (
    EXPLICIT,
    HAS_HOLE,
    HAS_LOCAL,
    IMPLICIT,
    INSTANCE,
    Declaration,
    Local,
    Pi,
    Sort,
    Term,
    apply,
    args_of,
    const,
    head_of,
    sort,
)
from hcongr.syntax.tree import Declaring, Member, Name


def declare_datatype(e: Elaborator, command: Declaring, name: Name) -> list[Entry]:
    signature = signature_of(e, command)
    params = [as_local(draft) for draft in signature.drafts]
    unknown_level = e.fresh_level()
    arity = sort(unknown_level) if command.type is None else e.type(command.type)
    itself = e.variable(name, e.bind(params, arity, True), EXPLICIT, name)
    e.enter(itself, name.end)
    member = apply(itself.term, list(params))
    is_structure = command.keyword != "inductive"
    if is_structure:
        cases = [_structure_case(e, command, name, member)]
    else:
        cases = [_case(e, name, m, signature, member, arity) for m in command.members]
    if command.type is None:
        _infer_universe(e, signature, cases, as_local(itself), unknown_level)

    arity, itself_term, *types = signature.finish([arity, itself.term, *[c.type for c in cases]])
    explicit = [[params.index(p) for p in case.explicit] for case in cases]
    params = signature.variables()
    former = Local(name.text, arity)
    fixer = _ParameterFixer(name, itself_term, params, former)
    cases = [
        Case(case.name, fixer.rewrite(types[i]), [params[k] for k in explicit[i]])
        for i, case in enumerate(cases)
    ]
    types = [case.type for case in cases]
    params = section_variables(e.scope, [*params, former], types) + params
    universes = universes_of(command.universes, [*params, arity, *types])
    family = declare_family(name.text, universes, params, former, cases)
    return _entries(e, command, name, family, params)


def _case(
    e: Elaborator, name: Name, written: Member, signature: Signature, member: Term, arity: Term
) -> Case:
    outer = e.scope.link
    groups = list(written.groups)
    params = {draft.name: as_local(draft) for draft in signature.drafts}
    explicit: list[Local] = []
    # `| refl (a) : Eq a a` takes the parameter `a` explicitly.
    while groups and groups[0].type is None and all(n.text in params for n in groups[0].names):
        explicit += [as_local(e.lookup(n)) for n in groups.pop(0).names]
    fields = [as_local(binding) for binding in enter_signature(e, groups, written.type)]
    if written.type is None and isinstance(e.whnf(arity), Pi):
        raise written.error(f"`{name.text}` has indices, so this constructor needs a type")
    result = member if written.type is None else e.type(written.type)
    for part in [*[field.type for field in fields], result]:
        _infer_parameters(e, part, member)
    e.resume(True)
    type = e.bind(fields, result, True)
    e.go_to(outer, (written.type or written).end)
    return Case(f"{name.text}.{written.name.text}", type, explicit)


def _infer_parameters(e: Elaborator, type: Term, member: Term) -> None:
    """Parameters cannot vary, so in `nil : P []` an implicit one is that of `member`."""
    type, params = e.fill(type), args_of(member)
    while isinstance(type, Pi) and type.flags & HAS_HOLE:
        with meter:
            _infer_parameters(e, type.domain, member)
        type = instantiate(type.body, [e.open(type.name, type.domain)])
    if head_of(type) is head_of(member):
        for arg, param in zip(args_of(type), params, strict=False):
            e.unify(arg, param)


def _structure_case(e: Elaborator, command: Declaring, name: Name, member: Term) -> Case:
    fields: list[Local] = []
    for written in command.members:
        outer = e.scope.link
        variables = [as_local(b) for b in enter_signature(e, written.groups, written.type)]
        if written.type is None:
            raise written.error(f"the field `{written.name.text}` needs a type")
        result = e.type(written.type)
        e.resume(True)
        type = e.bind(variables, result, True)
        e.scope.move(outer)
        field = e.variable(written.name, type, written.mode, written)
        e.enter(field, written.type.end)
        fields.append(as_local(field))
    constructor = command.constructor.text if command.constructor else "mk"
    return Case(f"{name.text}.{constructor}", e.bind(fields, member, True))


def _infer_universe(
    e: Elaborator, signature: Signature, cases: list[Case], itself: Local, unknown: Level
) -> None:
    """The least `Type u` that holds every field."""
    e.conclude(signature.where)
    level = levels.ONE
    for case in cases:
        for field in Reducer().telescope(e.fill(case.type))[0]:
            premises, conclusion = Reducer().telescope(field.type)
            is_recursive = head_of(conclusion) is itself
            for type in [p.type for p in premises] if is_recursive else [field.type]:
                if itself not in free_variables([type]):
                    level = levels.maximum(level, e.level_of(type))
    if not e.unify_levels(unknown, level):
        raise signature.where.error("cannot infer the universe of this type; state it")


class _ParameterFixer(Rewriter):
    """Puts `former` for the family applied to its parameters, which must not vary."""

    def __init__(self, name: Name, itself: Term, params: list[Local], former: Local) -> None:
        self.name = name
        self.itself = itself
        self.params = params
        self.former = former

    def replace(self, term: Term, binders: int) -> Term | None:
        if not term.flags & HAS_LOCAL:
            return term
        if head_of(term) is not self.itself or len(args_of(term)) > len(self.params):
            return None
        args = args_of(term)
        if len(args) < len(self.params) or not all(
            not arg.loose and convertible(arg, self.params[i]) for i, arg in enumerate(args)
        ):
            raise self.name.error(
                f"the parameters of `{self.name.text}` must be the same wherever its constructors "
                "mention it; move those that vary behind the colon"
            )
        return self.former


def _entries(
    e: Elaborator, command: Declaring, name: Name, family: Family, params: list[Local]
) -> list[Entry]:
    def bind(declaration: Declaration, role: str, written: Name | None) -> Binding:
        token = (written or name).start
        binding = Binding(declaration.name, role, generic(declaration), e.scope.origin, token)
        e.announce(binding, written)
        return binding

    is_class = command.keyword == "class"
    entries: list[Entry] = [bind(family.inductive, CLASS if is_class else TYPE_FORMER, name)]
    projections: list[Binding] = []
    if command.keyword == "inductive":
        for constructor, member in zip(family.constructors, command.members, strict=True):
            entries.append(bind(constructor, CONSTRUCTOR, member.name))
    else:
        entries.append(bind(family.constructors[0], CONSTRUCTOR, command.constructor))
        declared = _projections(command, family, params, is_class)
        projections = [bind(d, PROJECTION, command.members[i].name) for i, d in enumerate(declared)]
    recursor = bind(family.recursor, RECURSOR, None)
    return [*entries, recursor, *projections, Datatype(family, projections)]


def _projections(
    command: Declaring, family: Family, params: list[Local], is_class: bool
) -> list[Declaration]:
    """Each field through the recursor, with the earlier fields in its type as projections."""
    inductive, constructor = family.inductive, family.constructors[0]
    own = [levels.variable(name) for name in inductive.universes]
    structure = apply(const(inductive, own), list(params))
    if not isinstance(Reducer().whnf(Reducer().telescope(inductive.type, len(params))[1]), Sort):
        raise command.error("a structure cannot have indices; use `inductive`")
    if recursive_fields(constructor):
        raise command.error("a structure cannot be recursive; use `inductive`")
    subject = Local("self", structure, INSTANCE if is_class else EXPLICIT)
    type = constructor.type
    for param in params:
        assert isinstance(type, Pi)
        type = instantiate(type.body, [param])
    fields = Reducer().telescope(type, constructor.fields)[0]
    earlier: dict[Term, Term] = {}
    found: list[Declaration] = []
    for field, member in zip(fields, command.members, strict=True):
        if not family.eliminates_into_data and not is_proposition(field.type):
            raise member.error("a proposition cannot have data for a field; use `inductive`")
        result = replace(field.type, earlier)
        at = [universe_of(result), *own] if family.eliminates_into_data else own
        motive, minor = function([subject], result), function(fields, field)
        body = apply(const(family.recursor, at), [*params, motive, minor, subject])
        # A parameter of a class that its field does not determine stays explicit, as in Lean.
        mentioned = free_variables([field.type])
        modes = [_mode(p, is_class and p not in mentioned) for p in params]
        closed = with_modes(forall([*params, subject], result), modes)
        name = f"{inductive.name}.{field.name}"
        value = function([*params, subject], body)
        found.append(definition(name, inductive.universes, closed, value))
        earlier[field] = apply(const(found[-1], own), [*params, subject])
    return found


def _mode(param: Local, is_undetermined: bool) -> int:
    return param.mode if param.mode == INSTANCE or is_undetermined else IMPLICIT
