"""Lean's spelling of operators and numerals.

Lean's `a + b` is `HAdd.hAdd` at the instance that comes from `Add`, and its `2` is `OfNat.ofNat`
applied to a bare numeral. Both unfold to what the prelude writes, so Lean accepts either for the
other, and the search is spared the steps between.
"""

from typing import Final

from hcongr.context.constants import PRELUDE, builtin, is_builtin
from hcongr.hosts.host import Families, Host, Show, bare, foreign
from hcongr.hosts.lean.case_trees import with_cases
from hcongr.hosts.lean.counterparts import CONSTANTS, LEMMAS
from hcongr.kernel import levels
from hcongr.kernel.declarations import Definition
from hcongr.kernel.terms import (
    Const,
    Declaration,
    Numeral,
    Term,
    app,
    apply,
    args_of,
    const,
    head_of,
)
from hcongr.search.problem import Derivation

# For each operator of ours: Lean's heterogeneous one, and its instance from ours.
_OPERATORS: Final = {
    "Add.add": ("HAdd.hAdd", "instHAdd"),
    "Sub.sub": ("HSub.hSub", "instHSub"),
    "Mul.mul": ("HMul.hMul", "instHMul"),
    "Div.div": ("HDiv.hDiv", "instHDiv"),
    "Mod.mod": ("HMod.hMod", "instHMod"),
    "Pow.pow": ("HPow.hPow", "instHPow"),
    "Append.append": ("HAppend.hAppend", "instHAppendOfAppend"),
}
_HOMOGENEOUS: Final = {theirs: ours for ours, theirs in _OPERATORS.items()}
_FLIPPED: Final = {"GT.gt": "LT.lt", "GE.ge": "LE.le"}
# For each instance of `Pow` of ours: its type, and Lean's instance of `NatPow`.
_POWERS: Final = {"Nat.instPow": ("Nat", "instNatPowNat"), "Int.instPow": ("Int", "Int.instNatPow")}
_OUR_POWERS: Final = {theirs: ours for ours, (_, theirs) in _POWERS.items()}
# Lean's `Std.LawfulIdentity` inherits each law from another class.
_IDENTITIES: Final = {
    "Std.LawfulIdentity.left_id": ("LawfulLeftIdentity", "left_id"),
    "Std.LawfulIdentity.right_id": ("LawfulRightIdentity", "right_id"),
}
_TYPE: Final = [levels.ZERO]
_INT: Final = foreign("Int", [])


class Lean(Host):
    def __init__(self) -> None:
        super().__init__(CONSTANTS, LEMMAS)

    def read_application(self, head: Term, args: list[Term]) -> Term:
        if not isinstance(head, Const):
            return apply(head, args)
        name, count = head.declaration.name, len(args)
        if name == "OfNat.ofNat" and count == 3 and _name(args[2]) == "instOfNatNat":
            return args[1]
        if name in _FLIPPED and count == 4:
            return apply(const(builtin(_FLIPPED[name]), head.levels), [*args[:2], *args[:1:-1]])
        if name == "Nat.cast" and count == 3 and _name(args[1]) == "instNatCastInt":
            return app(PRELUDE["Int.ofNat"].term, args[2])
        if name == "instPowNat" and count == 2 and _name(args[1]) in _OUR_POWERS:
            return PRELUDE[_OUR_POWERS[_name(args[1])]].term
        ours = _HOMOGENEOUS.get((name, _name(args[3]))) if count >= 4 else None
        if ours is not None and isinstance(instance := head_of(args[3]), Const):
            return apply(const(builtin(ours), instance.levels), args_of(args[3]) + args[4:])
        return apply(head, args)

    def read_definition(self, checked: Definition, families: Families) -> Definition:
        is_matcher = checked.name.rpartition(".")[2].startswith("match_")
        return with_cases(checked, families) if is_matcher else checked

    def respell(self, term: Term) -> Term | None:
        if isinstance(term, Numeral):
            number, instance = bare(term.value), foreign("instOfNatNat", [])
            given = [foreign("Nat", []), number, app(instance, number)]
            return apply(foreign("OfNat.ofNat", _TYPE), given)
        head = head_of(term)
        if isinstance(head, Const) and is_builtin(head.declaration):
            return _respelt(head, args_of(term))
        return None

    def scripts(
        self, proof: Term, derivation: Derivation | None, taken: set[str], show: Show
    ) -> list[str]:
        from hcongr.explain import calc

        template = calc.calc_template(proof, calc.Host(_is_congruence, taken), derivation)
        pieces = [p if isinstance(p, str) else show(p.term, p.precedence) for p in template.pieces]
        return ["".join(pieces)]


def _name(term: Term) -> str:
    head = head_of(term)
    return head.declaration.name if isinstance(head, Const) else ""


def _respelt(head: Const, args: list[Term]) -> Term | None:
    name, at = head.declaration.name, head.levels
    if name in _OPERATORS and len(args) > len(at):
        # Each type has a universe, and the instance follows the types.
        (operator, lift), types = _OPERATORS[name], args[: len(at)]
        lifted = apply(foreign(lift, at), args[: len(at) + 1])
        given = [types[0], types[-1], types[0], lifted, *args[len(at) + 1 :]]
        return apply(foreign(operator, [at[0], at[-1], at[0]]), given)
    if name == "OfNat.ofNat" and len(args) >= 2 and isinstance(index := args[1], Numeral):
        return apply(foreign(name, at), [args[0], bare(index.value), *args[2:]])
    if name == "instOfNat" and args and isinstance(index := args[0], Numeral):
        return app(foreign(name, at), bare(index.value))
    if name == "Int.ofNat" and args:
        if isinstance(number := args[0], Numeral):
            instance = app(const(builtin("instOfNat"), []), number)
            return apply(const(builtin("OfNat.ofNat"), _TYPE), [_INT, number, instance])
        return apply(foreign("Nat.cast", _TYPE), [_INT, foreign("instNatCastInt", []), number])
    if name in _POWERS:
        return apply(foreign("instPowNat", _TYPE), [foreign(each, []) for each in _POWERS[name]])
    if name in _IDENTITIES and len(args) >= 4:
        parent, law = _IDENTITIES[name]
        inherited = apply(foreign(f"Std.LawfulIdentity.to{parent}", at), args[:4])
        given = [args[0], *args[:3], inherited, *args[4:]]
        return apply(foreign(f"Std.{parent}.{law}", at * 2), given)
    return None


def _is_congruence(declaration: Declaration) -> bool:
    """The tactic supplies the other missing lemmas, since only it can tell which they are."""
    return declaration.name.startswith("hcongr_") and is_builtin(declaration)
