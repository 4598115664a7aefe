"""Coercions: `Bool` to `Prop` and back, `Fin n` to `Nat` to `Int`, a subtype to its type."""

from typing import Final

from hcongr.context.constants import PRELUDE, is_builtin
from hcongr.context.reducible import unfold_reducible
from hcongr.elab.elaborator import Elaborator
from hcongr.kernel import levels
from hcongr.kernel.terms import PROP, Const, Term, app, apply, args_of, const, head_of
from hcongr.syntax.tree import Syntax

_PROJECTIONS: Final = {"Fin": "Fin.val", "Subtype": "Subtype.val"}


def type_name(e: Elaborator, type: Term) -> str:
    """The prelude's name for the head of a type, `Prop`, or else nothing."""
    type = unfold_reducible(e.resolve(type))
    head = head_of(type)
    if isinstance(head, Const):
        return head.declaration.name if is_builtin(head.declaration) else ""
    return "Prop" if type is PROP else ""


def as_proposition(e: Elaborator, term: Term, type: Term) -> Term | None:
    """`b = true`, for a Boolean."""
    if type_name(e, type) != "Bool":
        return None
    e.adaptations += 1
    equals = PRELUDE["Eq"].term
    assert isinstance(equals, Const)
    arguments = [PRELUDE["Bool"].term, term, PRELUDE["Bool.true"].term]
    return apply(const(equals.declaration, [levels.ONE]), arguments)


def widen(e: Elaborator, term: Term, actual: Term, expected: Term) -> Term | None:
    """`term` in a type that holds all of its own."""
    while (name := type_name(e, actual)) in _PROJECTIONS:
        type = unfold_reducible(e.resolve(actual))
        former, projection = head_of(type), PRELUDE[_PROJECTIONS[name]].term
        assert isinstance(former, Const) and isinstance(projection, Const)
        term = apply(const(projection.declaration, former.levels), [*args_of(type), term])
        actual = e.type_of(term)
        if e.unify(actual, expected):
            e.adaptations += 1
            return term
    wanted = type_name(e, expected)
    if name == "Nat" and wanted == "Int":
        e.adaptations += 1
        return app(PRELUDE["Int.ofNat"].term, term)
    return as_proposition(e, term, actual) if wanted == "Prop" else None


def coerce(e: Elaborator, term: Term, actual: Term, expected: Term, where: Syntax) -> Term | None:
    if type_name(e, actual) != "Prop" or type_name(e, expected) != "Bool":
        return widen(e, term, actual, expected)
    e.adaptations += 1
    instance = e.instance(app(PRELUDE["Decidable"].term, term), where)
    return apply(PRELUDE["Decidable.decide"].term, [term, instance])
