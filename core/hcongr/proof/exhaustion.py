"""Proofs that every member of a datatype is built by one of its constructors."""

from hcongr.context.context import Datatype
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, is_proof, is_proposition
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.declarations import Constructor, naturals
from hcongr.kernel.inductive import Family
from hcongr.kernel.substitution import beta, free_variables, function, instantiate
from hcongr.kernel.terms import (
    Const,
    Local,
    Pi,
    Term,
    apply,
    args_of,
    const,
    declaration_of,
    head_of,
    numeral,
)
from hcongr.proof import logic
from hcongr.proof.equations import EQ, Equation, reflexive


class _Recursion:
    """The recursor of a family at one of its types, for proving a proposition."""

    def __init__(self, family: Family, type: Term) -> None:
        former, args, count = head_of(type), args_of(type), family.inductive.params
        assert isinstance(former, Const)
        self.family = family
        self.levels = former.levels
        self.params = args[:count]
        self.indices = args[count:]
        applied = apply(former, self.params)
        self.any_indices = Reducer().telescope(infer(applied), len(self.indices))[0]
        self.any_member = Local("t", apply(applied, list(self.any_indices)))

    def constructor(self, constructor: Constructor) -> Term:
        return apply(const(constructor, self.levels), self.params)

    def towards(self, claim: Term) -> Term:
        """The recursor with its motive: the `claim`, about any indices and any member."""
        at = [levels.ZERO, *self.levels] if self.family.eliminates_into_data else self.levels
        motive = function([*self.any_indices, self.any_member], claim)
        return apply(const(self.family.recursor, at), [*self.params, motive])


def _minor_premise(recursor: Term) -> tuple[list[Local], Term]:
    """The variables and the conclusion of the next case that a partly applied recursor takes."""
    type = infer(recursor)
    assert isinstance(type, Pi)
    variables: list[Local] = []
    premise = type.domain
    while isinstance(premise, Pi):
        variables.append(Local(premise.name, premise.domain))
        premise = instantiate(premise.body, [variables[-1]])
    return variables, beta(head_of(premise), args_of(premise))


class Exhaustion:
    """The ways to build a member of `type`, as a disjunction: `t = [] ∨ ∃ x s, t = x :: s`.

    An index gives an equation too. If `type` is a proposition, the member is not mentioned.
    """

    def __init__(self, family: Family, type: Term) -> None:
        self._recursion = recursion = _Recursion(family, type)
        self._is_proposition = is_proposition(type)
        self._witnessed: list[list[bool]] = []  # by constructor and field: is it bound by an `∃`?
        cases = [self._case(constructor) for constructor in family.constructors]
        self._claim = logic.nested(logic.OR, cases, logic.FALSE)
        self._general = function([*recursion.any_indices, recursion.any_member], self._claim)

    def statement(self, member: Term) -> Term:
        return beta(self._general, [*self._recursion.indices, member])

    def proof(self, member: Term) -> Term:
        recursor = self._recursion.towards(self._claim)
        for tag, witnessed in enumerate(self._witnessed):
            variables, goal = _minor_premise(recursor)
            fields = list(zip(variables, witnessed, strict=False))
            witnesses: list[Term] = [field for field, is_bound in fields if is_bound]
            premises: list[Term] = [field for field, is_bound in fields if not is_bound]
            cases = logic.operands(logic.OR, goal, len(self._witnessed))
            body = logic.witness(cases[tag], witnesses)[1]
            proof = logic.exists_intro(cases[tag], witnesses, self._conjuncts(body, premises))
            recursor = apply(recursor, [function(variables, logic.or_intro(cases, tag, proof))])
        return apply(recursor, [*self._recursion.indices, member])

    def _case(self, constructor: Constructor) -> Term:
        recursion = self._recursion
        fn = recursion.constructor(constructor)
        fields, type = Reducer().telescope(infer(fn), constructor.fields)
        indices = args_of(whnf(type))[len(recursion.params) :]
        pairs = zip(recursion.any_indices, indices, strict=True)
        equations = [logic.equality(index, value) for index, value in pairs]
        if not self._is_proposition:
            built = numeral(0) if fn is naturals.zero else apply(fn, list(fields))
            equations.append(logic.equality(recursion.any_member, built))
        mentioned = set(free_variables([*equations, *[field.type for field in fields]]))
        witnessed = [field in mentioned or not is_proof(field) for field in fields]
        self._witnessed.append(witnessed)
        premises = [f.type for f, is_bound in zip(fields, witnessed, strict=True) if not is_bound]
        case = logic.nested(logic.AND, equations + premises, logic.TRUE)
        for field, is_bound in zip(fields[::-1], witnessed[::-1], strict=True):
            if is_bound:
                case = logic.cite_at("Exists", field.type, [function([field], case)])
        return case

    def _conjuncts(self, conjunction: Term, premises: list[Term]) -> Term:
        """The equations, which come first, hold by `rfl`."""
        count = len(self._recursion.indices) + (not self._is_proposition)
        if count + len(premises) == 0:
            return logic.TRIVIAL
        parts = logic.operands(logic.AND, conjunction, count + len(premises))
        proofs = [*[_by_reflexivity(part) for part in parts[:count]], *premises]
        proof, rest = proofs[-1], parts[-1]
        for part, first in zip(parts[-2::-1], proofs[-2::-1], strict=True):
            proof = logic.cite("And.intro", [part, rest, first, proof])
            rest = apply(logic.AND, [part, rest])
        return proof


def _by_reflexivity(equation: Term) -> Term:
    sides = logic.as_equality(equation)
    assert sides is not None
    same = reflexive(sides.lhs)
    return same.heq() if sides.is_heterogeneous else same.eq()


def expansion(datatype: Datatype, member: Term) -> Term:
    """`⟨member.1, member.2, …⟩`, for a member of a structure."""
    recursion = _Recursion(datatype.family, whnf(infer(member)))
    fields: list[Term] = []
    for projection in datatype.projections:
        declaration = declaration_of(projection.term)
        assert declaration is not None
        fields.append(apply(const(declaration, recursion.levels), [*recursion.params, member]))
    return apply(recursion.constructor(datatype.family.constructors[0]), fields)


def structure_eta(datatype: Datatype, member: Term) -> Equation:
    """η for a structure: a member equals its expansion."""
    recursion = _Recursion(datatype.family, whnf(infer(member)))
    other = recursion.any_member
    recursor = recursion.towards(logic.equality(other, expansion(datatype, other)))
    variables, goal = _minor_premise(recursor)
    proof = apply(recursor, [function(variables, _by_reflexivity(goal)), member])
    return Equation(member, expansion(datatype, member), EQ, proof)
