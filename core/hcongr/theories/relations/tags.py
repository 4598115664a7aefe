"""The forms that a lemma must have to be tagged `@[refl]`, `@[symm]`, `@[trans]` or `@[congr]`."""

from typing import Final

from hcongr.context.index import key_of
from hcongr.kernel.checker import is_proof
from hcongr.kernel.terms import INSTANCE, Local, Term
from hcongr.theories.relations.relation_laws import PAIRS, REFL, SYMM, TRANS
from hcongr.theories.relations.respect import CONGR, as_related, binders_of

_FORMS: Final = {
    REFL: "`r a a`",
    SYMM: "`r a b → r b a`",
    TRANS: "`r a b → r b c → r a c`",
    CONGR: "`… → r (f a₁ … aₙ) (f b₁ … bₙ)`, with one `f` on both sides",
}


def about_wrong_form(kind: str, statement: Term) -> str | None:
    """What is wrong with a tag of this kind on a lemma with this statement, if anything is."""
    if kind not in _FORMS or _has_form(kind, statement):
        return None
    return f"`@[{kind}]` has no effect here, as it needs the form {_FORMS[kind]}"


def _has_form(kind: str, statement: Term) -> bool:
    variables, conclusion = binders_of(statement)
    sides = as_related(conclusion)
    if sides is None:
        return False
    if kind == CONGR:
        return key_of(sides.lhs) is key_of(sides.rhs)
    premises = [as_related(v.type) for v in variables if is_proof(v) and v.mode != INSTANCE]
    pairs = {(premise.lhs, premise.rhs) for premise in premises if premise is not None}
    a, c = sides.lhs, sides.rhs
    if len(premises) != len(PAIRS[kind]) - 1 or not isinstance(a, Local):
        return False
    if kind == TRANS:
        return any(first is a and (b, c) in pairs for first, b in pairs)
    return a is c if kind == REFL else (c, a) in pairs
