"""Inductive types that our kernel lacks: nested, mutual, coinductive or with varying parameters.

Such a type `T` and its constructors are opaque. Its view `V` is a datatype with the same
constructors, whose fields are still `T`s, so it is not recursive. A function `T → V` takes each
constructor to its twin. On the way back `V` is `T`, and the function is the identity.
"""

from collections.abc import Callable
from dataclasses import dataclass

from hcongr.context.context import THEOREM, Binding, Datatype, Lemma, generic
from hcongr.hosts.repair import Repairs
from hcongr.hosts.wire import Declared
from hcongr.kernel import declare, levels
from hcongr.kernel.checker import infer, is_proposition, universe_of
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
        self._constructors = constructors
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

    def _identity(self, variables: list[Local], source: Term, target: Term) -> Declaration:
        member = Local("x", source)
        universes = self.datatype.family.inductive.universes
        axiom = declare.axiom("view", universes, forall([*variables, member], target))
        self._repairs.witnesses[axiom] = function([*variables, member], member)
        return axiom

    def cases(self, subject: Term) -> Cases:
        family, head = self.datatype.family, head_of(subject)
        if isinstance(head, Const) and head.declaration in self._constructors:
            twin = family.constructors[self._constructors.index(head.declaration)]
            viewed = apply(const(twin, head.levels), args_of(subject))
        else:
            viewed = _convert(self._view, subject)
        return Cases(family, family.constructors, viewed, lambda v: _convert(self._unview, v))

    def lemmas(self) -> list[Lemma]:
        """That the view of each constructor is its twin."""
        found: list[Lemma] = []
        for constructor in self._constructors:
            variables, result = Reducer().telescope(constructor.type)
            if not is_proposition(result):
                built = apply(generic(constructor), [*variables])
                lhs, rhs = _convert(self._view, built), self.cases(built).subject
                lemma = computation(constructor.name, variables, lhs, rhs, self._repairs)
                found.append(Lemma(lemma.binding, [[function(variables, built)]]))
        return found


def _convert(conversion: Declaration, member: Term) -> Term:
    type = whnf(infer(member))
    former = head_of(type)
    assert isinstance(former, Const)
    return apply(const(conversion, former.levels), [*args_of(type), member])
