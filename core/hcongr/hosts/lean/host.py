"""Lean's spelling of operators and numerals.

Lean's `a + b` is `HAdd.hAdd` at the instance that comes from `Add`, and its `2` is `OfNat.ofNat`
applied to a bare numeral. Both unfold to what the prelude writes, so Lean accepts either for the
other, and the search is spared the steps between.
"""

from typing import Final

from hcongr.context.constants import PRELUDE, builtin, is_builtin
from hcongr.hosts.host import Host, Show, bare, foreign
from hcongr.hosts.lean.names import CONSTANTS, LEMMAS, TACTICS
from hcongr.kernel import levels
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
    "Append.append": ("HAppend.hAppend", "instHAppendOfAppend"),
}
_HOMOGENEOUS: Final = {theirs: ours for ours, theirs in _OPERATORS.items()}


class Lean(Host):
    def __init__(self) -> None:
        super().__init__(CONSTANTS, LEMMAS)

    def read_application(self, head: Term, args: list[Term]) -> Term:
        name = head.declaration.name if isinstance(head, Const) else ""
        if name == "OfNat.ofNat" and len(args) == 3:
            instance = head_of(args[2])
            if isinstance(instance, Const) and instance.declaration.name == "instOfNatNat":
                return args[1]
        elif len(args) >= 4 and name.startswith("H"):
            instance, given = head_of(args[3]), args_of(args[3])
            if isinstance(instance, Const) and len(given) == 2:
                ours = _HOMOGENEOUS.get((name, instance.declaration.name))
                if ours is not None and PRELUDE.get(ours) is not None:
                    return apply(const(builtin(ours), instance.levels), given + args[4:])
        return apply(head, args)

    def respell(self, term: Term) -> Term | None:
        if isinstance(term, Numeral):
            number, instance = bare(term.value), foreign("instOfNatNat", [])
            given = [foreign("Nat", []), number, app(instance, number)]
            return apply(foreign("OfNat.ofNat", [levels.ZERO]), given)
        head = head_of(term)
        if not isinstance(head, Const):
            return None
        name = head.declaration.name
        if (name not in _OPERATORS and name != "OfNat.ofNat") or not is_builtin(head.declaration):
            return None
        args = args_of(term)
        if len(args) < 2:
            return None
        if name in _OPERATORS:
            operator, lift = _OPERATORS[name]
            lifted = apply(foreign(lift, head.levels), args[:2])
            return apply(foreign(operator, head.levels * 3), [*args[:1] * 3, lifted, *args[2:]])
        index = args[1]
        if isinstance(index, Numeral):
            return apply(foreign(name, head.levels), [args[0], bare(index.value), *args[2:]])
        return None

    def scripts(
        self, proof: Term, derivation: Derivation | None, taken: set[str], show: Show
    ) -> list[str]:
        from hcongr.explain import calc

        template = calc.calc_template(proof, calc.Host(self._lacks, taken, TACTICS), derivation)
        pieces = [p if isinstance(p, str) else show(p.term, p.precedence) for p in template.pieces]
        return ["".join(pieces)]

    def _lacks(self, declaration: Declaration) -> bool:
        """The tactic supplies the other missing lemmas, since only it can tell which they are."""
        return declaration.name.startswith("hcongr_") and is_builtin(declaration)
