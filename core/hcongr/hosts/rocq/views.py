"""Inductive types that our kernel lacks: nested, mutual, coinductive or with varying parameters.

Such a type `T` is opaque. Its view `V` is a datatype with twins of its constructors, whose fields
are still `T`s, so it is not recursive. Opaque functions lead from `V` to `T` and back, and each
constructor is defined by its twin. On the way back `V` is `T`, and both functions are the identity.
"""

from collections.abc import Callable
from dataclasses import dataclass

from hcongr.context.context import THEOREM, Binding, Datatype, Lemma, generic
from hcongr.hosts.repair import Repairs
from hcongr.hosts.wire import Declared
from hcongr.kernel import declare, levels
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.declarations import Constructor
from hcongr.kernel.errors import KernelError
from hcongr.kernel.inductive import Case, Family, declare_family
from hcongr.kernel.substitution import forall, function, level_variables
from hcongr.kernel.terms import (
    PROP,
    Const,
    Declaration,
    Local,
    Term,
    apply,
    args_of,
    const,
    head_of,
    sort,
)
from hcongr.proof import logic
from hcongr.proof.equations import reflexive


@dataclass
class Cases:
    """The subject of a `match`, as a member of a datatype."""

    family: Family
    constructors: list[Constructor]  # in the order of Rocq's branches
    subject: Term
    unviewed: Callable[[Term], Term] = lambda member: member  # as the motive takes it


def computation(name: str, variables: list[Local], lhs: Term, rhs: Term, repairs: Repairs) -> Lemma:
    """The lemma `lhs = rhs` with the pattern `lhs`. Rocq checks it by computing."""
    statement = forall(variables, logic.equality(lhs, rhs))
    axiom = declare.axiom(name, level_variables([statement]), statement)
    repairs.witnesses[axiom] = function(variables, reflexive(lhs).eq())
    return Lemma(Binding(name, THEOREM, generic(axiom)), [[function(variables, lhs)]])


class View:
    def __init__(
        self,
        declared: Declared,
        type: Declaration,
        constructors: list[Declaration],
        repairs: Repairs,
    ) -> None:
        if any(constructor.universes != type.universes for constructor in constructors):
            raise KernelError(f"the constructors of `{declared.name}` do not translate")
        self._repairs = repairs
        variables, kind = Reducer().telescope(type.type)
        params, indices = variables[: declared.params], variables[declared.params :]
        opened = [Reducer().telescope(infer(apply(generic(c), [*params]))) for c in constructors]
        universe = levels.ONE
        for field in [field for fields, _ in opened for field in fields]:
            universe = levels.maximum(universe, universe_of(field.type))
        former = Local(type.name, forall(indices, kind if kind is PROP else sort(universe)))
        cases = [
            Case(c.name, forall(fields, apply(former, args_of(whnf(result))[len(params) :])))
            for c, (fields, result) in zip(constructors, opened, strict=True)
        ]
        family = declare_family(type.name, type.universes, params, former, cases)
        self.datatype = Datatype(family, [])
        opaque, viewed = [apply(generic(d), [*variables]) for d in (type, family.inductive)]
        self._view = self._identity(variables, opaque, viewed)
        self._unview = self._identity(variables, viewed, opaque)
        self._variables = [*variables, Local("x", viewed)]
        self.constructors = list(map(self._defined, constructors, family.constructors))

    def _defined(self, constructor: Declaration, twin: Declaration) -> Declaration:
        variables = Reducer().telescope(twin.type)[0]
        value = function(variables, _convert(self._unview, apply(generic(twin), [*variables])))
        return declare.definition(constructor.name, constructor.universes, constructor.type, value)

    def _identity(self, variables: list[Local], source: Term, target: Term) -> Declaration:
        member = Local("x", source)
        universes = self.datatype.family.inductive.universes
        axiom = declare.axiom("view", universes, forall([*variables, member], target))
        self._repairs.witnesses[axiom] = function([*variables, member], member)
        return axiom

    def cases(self, subject: Term) -> Cases:
        family, head = self.datatype.family, head_of(subject)
        if isinstance(head, Const) and head.declaration in self.constructors:
            twin = family.constructors[self.constructors.index(head.declaration)]
            viewed = apply(const(twin, head.levels), args_of(subject))
        else:
            viewed = _convert(self._view, subject)
        return Cases(family, family.constructors, viewed, lambda v: _convert(self._unview, v))

    def lemma(self) -> Lemma:
        """That the way there and back changes nothing. So the constructors are injective."""
        member = self._variables[-1]
        opaque = _convert(self._unview, member)
        back = _convert(self._view, opaque)
        lemma = computation("view", self._variables, back, member, self._repairs)
        return Lemma(lemma.binding, [[function(self._variables, opaque)]])


def _convert(conversion: Declaration, member: Term) -> Term:
    type = whnf(infer(member))
    former = head_of(type)
    assert isinstance(former, Const)
    return apply(const(conversion, former.levels), [*args_of(type), member])
