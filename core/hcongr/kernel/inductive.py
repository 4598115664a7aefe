"""Inductive families: their checks, their constructors and their recursors."""

from hcongr.kernel import levels
from hcongr.kernel.checker import is_proposition, universe_of
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.declarations import Constructor, Inductive, Recursor
from hcongr.kernel.declare import require_closed
from hcongr.kernel.errors import KernelError
from hcongr.kernel.levels import Level
from hcongr.kernel.substitution import forall, free_variables, function, replace
from hcongr.kernel.terms import (
    EXPLICIT,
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
    declaration_of,
    head_of,
    pi,
    sort,
)


class Family:
    """An inductive type with its constructors and its recursor."""

    def __init__(
        self, inductive: Inductive, constructors: list[Constructor], recursor: Recursor
    ) -> None:
        self.inductive = inductive
        self.constructors = constructors
        self.recursor = recursor
        self.eliminates_into_data = len(recursor.universes) > len(inductive.universes)
        self.lemmas: dict[str, Declaration] = {}  # made on demand, such as `List.cons.inj`


class Case:
    """A constructor to declare. `explicit` are the parameters that it takes explicitly."""

    def __init__(self, name: str, type: Term, explicit: list[Local] | None = None) -> None:
        self.name = name
        self.type = type
        self.explicit = explicit or []


def declare_family(
    name: str, universes: list[str], params: list[Local], former: Local, cases: list[Case]
) -> Family:
    """Declare `name params : former.type`.

    In the cases, the variable `former` stands for the family applied to its parameters, so the
    parameters cannot vary.
    """
    type = forall(params, former.type)
    require_closed(universes, [type, *(forall([*params, former], case.type) for case in cases)])
    universe_of(type)
    indices, result = Reducer().telescope(former.type)
    kind = whnf(result)
    if not isinstance(kind, Sort):
        raise KernelError(f"the type of `{name}` must end in `Prop`, `Type` or `Sort`")
    flags = 0
    # Large elimination builds data from a member. Proofs are all equal, so a family that may be a
    # proposition allows it only if the data cannot tell two proofs apart: it has at most one
    # constructor, whose fields are proofs or indices. `Eq` and `And` pass; `Or` and `∃` do not.
    is_data = kind.level.least > 0
    large = is_data or len(cases) <= 1
    for case in cases:
        flags |= case.type.flags
        is_determined = _check_case(case, former, kind.level)
        large = large and (is_data or is_determined)

    inductive = Inductive(name, universes, type, flags, len(params), len(indices))
    return _Builder(inductive, params, former.type, large).family(former, cases)


def _check_case(case: Case, former: Local, universe: Level) -> bool:
    """Check one constructor, and say whether its indices determine all its fields but proofs.

    It must have the form  Π fields, former indices. Each field must fit the family's universe,
    unless that is `Prop`, and may mention the family only as  Π xs, former indices: a field such as
    `former → False` would let a term loop, and prove `False`.
    """
    universe_of(case.type)
    fields, result = Reducer().telescope(case.type)
    result = whnf(result)
    if not _is_member(result, former):
        raise KernelError(f"the constructor `{case.name}` must build a `{former.name}`")
    for field in fields:
        if universe is not levels.ZERO and not levels.at_most(universe_of(field.type), universe):
            raise KernelError(
                f"a field of `{case.name}` lives in too large a universe for `{former.name}`: "
                f"level {universe_of(field.type)} is not at most {universe}"
            )
        if _mentions(field.type, former):
            premises, conclusion = Reducer().telescope(field.type)
            conclusion = whnf(conclusion)
            if any(_mentions(premise.type, former) for premise in premises):
                raise KernelError(
                    f"`{former.name}` occurs left of an arrow in a field of `{case.name}`: "
                    "it is not strictly positive"
                )
            if not _is_member(conclusion, former):
                raise KernelError(
                    f"`{former.name}` occurs inside another term in a field of `{case.name}`: "
                    "nested inductive types are not supported; use the `hcongr` tactic inside Lean"
                )
    indices = args_of(result)
    return all(is_proposition(field.type) or field in indices for field in fields)


def _is_member(type: Term, former: Local) -> bool:
    """Whether `type` is the family at some indices, which must not mention it."""
    return head_of(type) is former and not any(_mentions(i, former) for i in args_of(type))


def _mentions(term: Term, former: Local) -> bool:
    return former in free_variables([term])


def with_modes(type: Term, modes: list[int]) -> Term:
    """`type` with its leading binders made explicit, implicit or instance."""
    binders: list[Pi] = []
    for _ in modes:
        assert isinstance(type, Pi)
        binders.append(type)
        type = type.body
    for binder, mode in reversed(list(zip(binders, modes, strict=True))):
        type = pi(binder.name, binder.domain, type, mode)
    return type


class _Builder:
    """Builds the constructors and the recursor of a family that has passed its checks."""

    def __init__(self, inductive: Inductive, params: list[Local], arity: Term, large: bool) -> None:
        self.inductive = inductive
        self.params = params
        self.levels = [levels.variable(name) for name in inductive.universes]
        self.itself = apply(const(inductive, self.levels), list(params))
        self.modes = [INSTANCE if param.mode == INSTANCE else IMPLICIT for param in params]
        target = "v"
        while target in inductive.universes:
            target += "'"
        self.universes = [target, *inductive.universes] if large else inductive.universes
        indices = Reducer().telescope(arity)[0]
        self.targets = [*indices, Local("t", apply(self.itself, list(indices)))]
        motive_sort = sort(levels.variable(target) if large else levels.ZERO)
        self.motive = Local("motive", forall(self.targets, motive_sort))

    def family(self, former: Local, cases: list[Case]) -> Family:
        types = [replace(case.type, {former: self.itself}) for case in cases]
        constructors = [self._constructor(tag, case, types[tag]) for tag, case in enumerate(cases)]
        minors = [self._minor(constructor, types[constructor.tag]) for constructor in constructors]
        prefix = [*self.params, self.motive, *minors]
        modes = [*self.modes, IMPLICIT, *[EXPLICIT] * len(minors)]
        modes += [IMPLICIT] * self.inductive.indices
        type = forall([*prefix, *self.targets], apply(self.motive, list(self.targets)))
        type = with_modes(type, modes)
        universe_of(type)
        rules = [self._rule(Local("rec", type), prefix, minors[i], t) for i, t in enumerate(types)]
        name = f"{self.inductive.name}.rec"
        recursor = Recursor(name, self.universes, type, self.inductive, rules)
        return Family(self.inductive, constructors, recursor)

    def _constructor(self, tag: int, case: Case, type: Term) -> Constructor:
        modes = [
            EXPLICIT if param in case.explicit else mode
            for param, mode in zip(self.params, self.modes, strict=True)
        ]
        closed = with_modes(forall(self.params, type), modes)
        return Constructor(
            case.name, closed, self.inductive, tag, len(Reducer().telescope(type)[0])
        )

    def _minor(self, constructor: Constructor, type: Term) -> Local:
        """Π fields, (the motive of each recursive field) → motive (constructor fields)."""
        fields, result = Reducer().telescope(type)
        built = apply(const(constructor, self.levels), [*self.params, *fields])
        hypotheses = [
            Local("ih", forall(premises, apply(self.motive, targets)))
            for premises, targets in self._recursive(fields)
        ]
        conclusion = apply(self.motive, [*self._indices(whnf(result)), built])
        name = constructor.name.rpartition(".")[2]
        return Local(name, forall([*fields, *hypotheses], conclusion))

    def _rule(self, recursor: Local, prefix: list[Local], minor: Local, type: Term) -> Term:
        """rec prefix (constructor fields)  ↝  minor fields (rec prefix on each recursive one)."""
        fields = Reducer().telescope(type)[0]
        calls = [
            function(premises, apply(recursor, [*prefix, *targets]))
            for premises, targets in self._recursive(fields)
        ]
        return function([recursor, *prefix, *fields], apply(minor, [*fields, *calls]))

    def _recursive(self, fields: list[Local]) -> list[tuple[list[Local], list[Term]]]:
        """For each field `f : Π xs, itself is`, the pair of `xs` and `[*is, f xs]`."""
        found: list[tuple[list[Local], list[Term]]] = []
        for field in fields:
            premises, conclusion = Reducer().telescope(field.type)
            conclusion = whnf(conclusion)
            if declaration_of(conclusion) is self.inductive:
                found.append((premises, [*self._indices(conclusion), apply(field, list(premises))]))
        return found

    def _indices(self, member: Term) -> list[Term]:
        return args_of(member)[len(self.params) :]
