"""Rocq's arithmetic as ours.

`nat` is `Nat` and `Z` is `Int`, with `+`, `*` and the order. Any other operation stays opaque, and
comes with a lemma that says in linear terms what it is. On the way back, `lia` proves that lemma
and each step of arithmetic, since our proofs about `Int` say nothing of `Z`.
"""

from typing import Final

from hcongr.context.constants import builtin, is_builtin
from hcongr.context.context import DEFINITION, EMPTY, THEOREM, Binding, Lemma, generic
from hcongr.context.scope import Scope
from hcongr.hosts.host import foreign
from hcongr.hosts.repair import Repairs
from hcongr.hosts.rocq import counterparts
from hcongr.hosts.rocq.citations import citations, lemma_of
from hcongr.hosts.rocq.replays import Replays
from hcongr.kernel import declare
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.declarations import Definition, Theorem, naturals
from hcongr.kernel.errors import KernelError
from hcongr.kernel.substitution import beta, forall, function, replace
from hcongr.kernel.terms import (
    PROP,
    App,
    Const,
    Declaration,
    Local,
    Numeral,
    Term,
    app,
    apply,
    args_of,
    arrow,
    const,
    declaration_of,
    head_of,
    numeral,
    pi,
    var,
)
from hcongr.proof.logic import cite

_MIRRORED: Final = {theirs: ours for ours, theirs in counterparts.MIRRORED.items()}
_LIA: Final = "Lia.lia"
_NAT_DIVISION: Final = (
    "pose proof (PeanoNat.Nat.div_mod_eq a b); pose proof (PeanoNat.Nat.mod_upper_bound a b); "
)
_Z_DIVISION: Final = (
    "pose proof (BinInt.Z.div_mod a b); pose proof (BinInt.Z.mod_pos_bound a b); "
    "pose proof (BinInt.Z.mod_neg_bound a b); "
)


def _tests(module: str, qualifier: str) -> dict[str, tuple[str, str]]:
    relations = {"eqb": "a = b", "leb": "a ≤ b", "ltb": "a < b"}
    return {
        module + name: (f"f a b = true ↔ {claim}", f"destruct ({qualifier}.{name}_spec a b); ")
        for name, claim in relations.items()
    }


def _extremes(module: str) -> dict[str, tuple[str, str]]:
    return {
        f"{module}max": ("a ≤ f a b ∧ b ≤ f a b ∧ (f a b = a ∨ f a b = b)", ""),
        f"{module}min": ("f a b ≤ a ∧ f a b ≤ b ∧ (f a b = a ∨ f a b = b)", ""),
    }


# For an operation `f`: what holds of it on `a` and `b`, and what `lia` must be told to prove that.
_FACTS: Final[dict[str, tuple[str, str]]] = {
    **_extremes(counterparts.NAT),
    **_extremes(counterparts.Z),
    **_tests(counterparts.NAT, "PeanoNat.Nat"),
    **_tests(counterparts.Z, "BinInt.Z"),
    f"{counterparts.NAT}sub": ("a ≤ f a b + b ∧ (f a b + b = a ∨ f a b = 0)", ""),
    f"{counterparts.NAT}pred": ("a ≤ f a + 1 ∧ (f a + 1 = a ∨ f a = 0)", ""),
    f"{counterparts.NAT}div": ("b = 0 ∨ b * f a b ≤ a ∧ a < b * f a b + b", _NAT_DIVISION),
    f"{counterparts.NAT}modulo": ("b = 0 ∨ b * g a b + f a b = a ∧ f a b < b", _NAT_DIVISION),
    f"{counterparts.Z}div": (
        "b = 0 ∨ b * f a b ≤ a ∧ a < b * f a b + b ∨ a ≤ b * f a b ∧ b * f a b + b < a",
        _Z_DIVISION,
    ),
    f"{counterparts.Z}modulo": (
        "b = 0 ∨ b * g a b + f a b = a ∧ (0 ≤ f a b ∧ f a b < b ∨ b < f a b ∧ f a b ≤ 0)",
        _Z_DIVISION,
    ),
    f"{counterparts.Z}ge": ("f a b ↔ b ≤ a", ""),
    f"{counterparts.Z}gt": ("f a b ↔ b < a", ""),
    # Our `Int.ofNat` computes under `+`, and Rocq's cast does not.
    f"{counterparts.Z}of_nat": ("f a = Int.ofNat a", ""),
    f"{counterparts.Z}to_nat": ("a ≤ Int.ofNat (f a) ∧ (Int.ofNat (f a) = a ∨ f a = 0)", ""),
    "Stdlib.ZArith.BinIntDef.Z.abs": ("0 ≤ f a ∧ (f a = a ∨ f a + a = 0)", ""),
}


def has_fact(name: str) -> bool:
    return name in _FACTS


class Operations:
    """The operations of arithmetic that have a fact.

    A remainder's mentions the quotient, which Rocq may not have sent.
    """

    def __init__(self, repairs: Repairs, replays: Replays) -> None:
        self.declared: dict[str, Declaration] = {}
        self._repairs = repairs
        self._replays = replays

    def named(self, name: str, type: Term) -> Declaration:
        if name not in self.declared:
            self.declared[name] = declare.axiom(name.rpartition(".")[2], [], type)
            self._repairs.witnesses[self.declared[name]] = foreign(name, [])
        return self.declared[name]

    def fact_about(self, name: str) -> Lemma:
        from hcongr.explain.read_back import read_back

        operation, (claim, preparation) = self.declared[name], _FACTS[name]
        type = operation.type
        fn, quotient = generic(operation), generic(self.named(name.replace("modulo", "div"), type))
        variables = Reducer().telescope(type)[0]
        bound = " ".join("ab"[: len(variables)])
        kind = "Nat" if variables[0].type is naturals.type else "Int"
        text = f"fun f g => ∀ ({bound} : {kind}), {claim}"
        about = read_back(Scope(), EMPTY, text, arrow(type, arrow(type, PROP)))
        if about is None:
            raise KernelError(f"`{name}` does not have the type that it has in Rocq's library")
        label, tactic = f"{operation.name}_spec", f"intros {bound}; {preparation}{_LIA}"
        proof = self._replays.by(label, beta(about, [fn, quotient]), tactic)
        pattern = function(variables, apply(fn, [*variables]))
        return Lemma(Binding(label, THEOREM, proof), [[pattern]])


def definition_of(name: str) -> Definition | None:
    """For a constant of Rocq's that is read as another term of ours."""
    if name == f"{counterparts.BINARY}Z0":
        value = app(const(builtin("Int.ofNat"), []), numeral(0))
    elif name in _MIRRORED:
        a, b = Local("a", naturals.type), Local("b", naturals.type)
        value = function([a, b], apply(const(builtin(_MIRRORED[name]), []), [b, a]))
    else:
        return None
    return declare.definition(name.rpartition(".")[2], [], infer(value), value)


def decider_of(relation: Declaration) -> Binding | None:
    """The prelude's instances are about `≤` and `<` as notations, and Rocq's orders are bare."""
    kind, _, name = relation.name.partition(".")
    if kind not in ("Nat", "Int") or name not in ("le", "lt"):
        return None
    decider = builtin(f"{kind}.dec{name.capitalize()}")
    variables = Reducer().telescope(relation.type)[0]
    type = forall(variables, cite("Decidable", [apply(generic(relation), [*variables])]))
    term = generic(declare.definition(decider.name + "'", [], type, generic(decider)))
    instance = Binding(decider.name, DEFINITION, term)
    instance.is_instance = True
    return instance


def read_integer(sign: str, magnitude: Term) -> Term | None:
    """`Zpos` or `Zneg` of a numeral."""
    digits, head = "", head_of(magnitude)
    while isinstance(magnitude, App) and isinstance(head, Const):
        if head.declaration.name not in ("xI", "xO"):
            return None
        digits = str(int(head.declaration.name == "xI")) + digits
        magnitude = magnitude.arg
        head = head_of(magnitude)
    if not isinstance(magnitude, Const) or magnitude.declaration.name != "xH":
        return None
    value = int(f"1{digits}", 2)
    if sign == "Zpos":
        return app(const(builtin("Int.ofNat"), []), numeral(value))
    return app(const(builtin("Int.negSucc"), []), numeral(value - 1))


def _integer(value: int) -> Term:
    def constructor(name: str) -> Term:
        return foreign(counterparts.BINARY + name, [])

    if value == 0:
        return constructor("Z0")
    magnitude = constructor("xH")
    for digit in f"{abs(value):b}"[1:]:
        magnitude = app(constructor("xI" if digit == "1" else "xO"), magnitude)
    return app(constructor("Zpos" if value > 0 else "Zneg"), magnitude)


_DECISIONS: Final = {
    "Nat.decEq": "PeanoNat.Nat.eqb_spec",
    "Nat.decLe": "PeanoNat.Nat.leb_spec0",
    "Nat.decLt": "PeanoNat.Nat.ltb_spec0",
    "Int.decEq": "BinInt.Z.eqb_spec",
    "Int.decLe": "BinInt.Z.leb_spec0",
    "Int.decLt": "BinInt.Z.ltb_spec0",
}


_STEP: Final = generic(declare.axiom("arithmetic", [], pi("p", PROP, var(0))))


def without_certificates(proof: Term) -> Term:
    """With each step of arithmetic merely asserted, once our kernel has checked it."""
    steps = citations(proof, {"Linear.step": 2})
    return replace(proof, {step: app(_STEP, args_of(step)[0]) for step in steps})


def _taken_apart(name: str, args: list[Term]) -> Term | None:
    """The equation that a proof starts from, if it goes on by the constructors of `Int`."""
    if name == "Eq.subst" and len(args) == 6 and lemma_of(args[1]) == "Int.rec":
        return args[4]
    if name != "Nat.ne_of_sub" or len(args) != 6:
        return None
    same = args[5]
    while lemma_of(same) == "Eq.symm":
        same = args_of(same)[3]
    return args_of(same)[2] if _is_injectivity(declaration_of(same)) else None


def _is_injectivity(lemma: Declaration | None) -> bool:
    is_inj = lemma is not None and lemma.name in ("Int.ofNat.inj", "Int.negSucc.inj")
    return is_inj and isinstance(lemma, Theorem)


def respelt(head: Const, args: list[Term], replays: Replays) -> Term | None:
    """An integer literal, a step of arithmetic or a test, as Rocq has it."""
    declaration, name = head.declaration, head.declaration.name
    if head is _STEP and args:
        return apply(replays.by("arithmetic", args[0], f"intros; {_LIA}"), args[1:])
    if not is_builtin(declaration) and not _is_injectivity(declaration):
        return None
    if (same := _taken_apart(name, args)) is not None:
        return apply(_STEP, [arrow(infer(same), whnf(infer(apply(head, args)))), same])
    if name in ("Int.ofNat", "Int.negSucc") and args and isinstance(args[0], Numeral):
        return _integer(args[0].value if name == "Int.ofNat" else -args[0].value - 1)
    if name in _DECISIONS:
        tactic = f"intros a b; destruct ({_DECISIONS[name]} a b); [left | right]; assumption"
        return apply(replays.by("decide", infer(head), tactic), args)
    if isinstance(declaration, Theorem) and name.startswith(("Linear.", "Int.")):
        return apply(replays.by("arithmetic", infer(head), f"intros; {_LIA}"), args)
    return None
