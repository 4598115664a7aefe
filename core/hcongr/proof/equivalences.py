"""Congruence under `¬`, `∧`, `∨` and `↔`, as an equivalence. An equation would take `propext`."""

from typing import Final

from hcongr.context.constants import builtin
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term, apply, args_of, declaration_of, head_of
from hcongr.proof import logic
from hcongr.proof.equations import EQ, HEQ, IFF, REFL, Equation, reflexive
from hcongr.proof.logic import cite

_CONNECTIVES: Final = {
    logic.NOT: "not_congr",
    logic.AND: "and_congr",
    logic.OR: "or_congr",
    logic.IFF: "iff_congr",
}


def under_connective(fn: Equation, args: list[Equation]) -> Equation | None:
    """The congruence as an equivalence, or None if it is not of this kind."""
    head = head_of(fn.lhs)
    if head not in _CONNECTIVES:
        return None
    first = [reflexive(p) for p in args_of(fn.lhs)] if fn.form == REFL else [_operands(fn.proof)]
    operands = [same for same in [*first, *args] if same is not None]
    is_complete = len(operands) == (1 if head is logic.NOT else 2) and None not in first
    if not is_complete or all(same.form in (REFL, EQ, HEQ) for same in operands):
        return None
    sides = [side for same in operands for side in (same.lhs, same.rhs)]
    proof = cite(_CONNECTIVES[head], sides + [same.iff() for same in operands])
    return Equation(apply(head, sides[::2]), apply(head, sides[1::2]), IFF, proof)


def _operands(proof: Term) -> Equation | None:
    """Why `p` and `q` are equal, read off a proof by congruence of such as `And p = And q`."""
    lemma, args = declaration_of(proof), args_of(proof)
    if lemma is builtin("congrArg") and args[4] in _CONNECTIVES:
        if declaration_of(args[5]) is builtin("propext"):
            return Equation(args[2], args[3], IFF, args_of(args[5])[2])
        return Equation(args[2], args[3], EQ, args[5])
    with meter:
        if lemma is builtin("Eq.symm") and (same := _operands(args[3])) is not None:
            return same.symm()
        if lemma is builtin("Eq.trans"):
            left, right = _operands(args[4]), _operands(args[5])
            return None if left is None or right is None else left.trans(right)
    return None
