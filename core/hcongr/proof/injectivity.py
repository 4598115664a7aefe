"""`C.inj`, the lemma that a constructor is injective, stated as Lean states it.

    List.cons.inj : x :: xs = y :: ys → x = y ∧ xs = ys

The two sides share the fields that their type mentions, and proofs get no equation.
"""

from hcongr.context.constants import axioms_of
from hcongr.context.context import generic
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.conversion import Reducer, as_constructor, whnf
from hcongr.kernel.declarations import Constructor
from hcongr.kernel.declare import theorem
from hcongr.kernel.inductive import Family
from hcongr.kernel.substitution import forall, free_variables, function, replace
from hcongr.kernel.terms import (
    IMPLICIT,
    Const,
    Declaration,
    Local,
    Term,
    apply,
    args_of,
    const,
    head_of,
)
from hcongr.proof import logic, no_confusion
from hcongr.proof.equations import EQ, HEQ, REFL, Equation, reflexive


class _Sides:
    """A constructor applied to two lists of variables. Positions count the parameters too."""

    def __init__(self, constructor: Constructor) -> None:
        opened, result = Reducer().telescope(constructor.type)
        shared = free_variables([result])
        self.left = _copies(opened, list(range(len(opened))))
        params = constructor.inductive.params
        self.varying = [i for i, x in enumerate(opened) if i >= params and x not in shared]
        self.right = _copies(self.left, self.varying)
        self.equated = [i for i in self.varying if not is_proposition(opened[i].type)]


def _copies(telescope: list[Local], positions: list[int]) -> list[Local]:
    """With new implicit variables at these positions."""
    renamed: dict[Term, Term] = {}
    copies = list(telescope)
    for i in positions:
        old = telescope[i]
        name = "a" if old.name == "_" else old.name
        renamed[old] = copies[i] = Local(name, replace(old.type, renamed), IMPLICIT)
    return copies


def has_inj(family: Family, constructor: Constructor) -> bool:
    """Whether it builds data, and has a field that its type does not determine."""
    if not family.eliminates_into_data or not constructor.fields:
        return False
    return not is_proposition(constructor.type) and bool(_Sides(constructor).equated)


def inj_lemma(family: Family, constructor: Constructor) -> Declaration:
    """The injectivity lemma of a constructor.

    It is made and checked once. The constructor must be one that `has_inj`.
    """
    name = f"{constructor.name}.inj"
    if name not in family.lemmas:
        # Another thread may get there first, at a polling point.
        family.lemmas.setdefault(name, _proved(name, family, constructor))
    return family.lemmas[name]


def _proved(name: str, family: Family, constructor: Constructor) -> Declaration:
    sides = _Sides(constructor)
    lhs, rhs = [apply(generic(constructor), [*side]) for side in (sides.left, sides.right)]
    same = Local("h", logic.cite_at("Eq", infer(lhs), [lhs, rhs]))
    arguments = [reflexive(arg) for arg in args_of(whnf(infer(lhs)))]
    arguments.append(Equation(lhs, rhs, EQ, same))
    parts: list[tuple[Term, Term]] = []
    for i in sides.equated:
        found = no_confusion.injectivity(family, arguments, i - family.inductive.params)
        x, y = sides.left[i], sides.right[i]
        parts.append((logic.equality(x, y), found.eq() if logic.same_type(x, y) else found.heq()))
    statement, proof = parts.pop()
    for claim, evidence in reversed(parts):
        proof = logic.cite("And.intro", [claim, statement, evidence, proof])
        statement = apply(logic.AND, [claim, statement])
    bound = [*sides.left, *[sides.right[i] for i in sides.varying], same]
    return theorem(name, constructor.universes, forall(bound, statement), function(bound, proof))


def injectivity(family: Family, arguments: list[Equation], field: int) -> Equation:
    """As `no_confusion.injectivity`, but citing `C.inj` wherever that fits and costs no axiom."""
    last = arguments[-1]
    lhs, rhs = as_constructor(last.lhs), as_constructor(last.rhs)
    head = head_of(lhs)
    assert isinstance(head, Const) and isinstance(head.declaration, Constructor)
    if any(a.form != REFL for a in arguments[:-1]) or not has_inj(family, head.declaration):
        return no_confusion.injectivity(family, arguments, field)
    sides, left, right = _Sides(head.declaration), args_of(lhs), args_of(rhs)
    position = family.inductive.params + field
    lemma = const(inj_lemma(family, head.declaration), head.levels)
    is_shared = all(left[i] is right[i] for i in range(len(left)) if i not in sides.varying)
    if axioms_of(lemma) or not is_shared or position not in sides.equated:
        return no_confusion.injectivity(family, arguments, field)
    proof = apply(lemma, [*left, *[right[i] for i in sides.varying], last.eq()])
    for i in sides.equated[:-1]:
        if i <= position:
            part = "And.left" if i == position else "And.right"
            proof = logic.cite(part, [*args_of(infer(proof)), proof])
    claim = logic.as_equality(infer(proof))
    assert claim is not None
    return Equation(left[position], right[position], HEQ if claim.is_heterogeneous else EQ, proof)
