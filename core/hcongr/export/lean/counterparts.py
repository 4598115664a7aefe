"""What Lean's library already has of the prelude, and how Lean writes it.

A counterpart has the type of ours, and Lean's kernel converts it to our definition, unless it is
among the `OPERATIONS`. What is not listed is exported as a copy. A test has Lean check each entry.
"""

from typing import Final, NamedTuple

from hcongr.context.constants import PRELUDE, is_builtin
from hcongr.context.context import PROJECTION
from hcongr.export.expressions import Notation
from hcongr.kernel.declarations import Constructor, Recursor
from hcongr.kernel.terms import Declaration


def _words(text: str) -> list[str]:
    return text.split()


# A variable of one of these would change what an operator or a numeral means.
OPERATOR_CLASSES: Final = _words("Add Sub Mul Div Mod Neg Append LT LE OfNat")
CLASSES: Final = OPERATOR_CLASSES + _words("Inv Pow Min Max Decidable Subsingleton BEq ReflBEq")

# These come with their constructors, recursors and projections.
_TYPES: Final = _words("""
    Eq HEq True False And Or Iff Exists Unit Empty Bool Nat Nat.le List Option Prod Sigma Subtype
    Sum Int Int.NonNeg Fin
""")

_DEFINITIONS: Final = _words("""
    rfl cast Eq.mp Eq.mpr Not Ne False.elim absurd id
    Decidable.decide ite dite cond Bool.and Bool.or Bool.not bne Bool.xor
    DecidableEq DecidablePred DecidableRel instBEqOfDecidableEq
    Nat.pred Nat.lt instAddNat instSubNat instMulNat instLTNat instLENat instOfNatNat
    Nat.instMod Nat.min Nat.max instMinNat Nat.instMax Nat.decLt instDecidableEqNat
    Int.negOfNat Int.subNatNat Int.toNat Int.natAbs Int.neg Int.add Int.sub Int.mul Int.ediv
    Int.emod Int.le Int.lt Int.decLt instOfNat Int.instNegInt Int.instAdd Int.instSub
    Int.instMul Int.instMod Int.instLEInt Int.instLTInt Int.instDecidableEq
    Int.instMin Int.instMax Fin.last Fin.succ Fin.castSucc Fin.cast instLEFin instLTFin
    Sum.elim Function.comp instDecidableEqBool
""")

# These have other bodies in Lean, but two decisions of one proposition are equal.
_DECISIONS: Final = _words("""
    Nat.decLe Nat.decEq Int.decLe Int.decEq Bool.decEq
    instDecidableAnd instDecidableOr instDecidableNot instDecidableIff
""")

_LEMMAS: Final = _words("""
    eq_of_heq proof_irrel propext funext Classical.em
    Eq.subst Eq.symm Eq.trans congrArg congrFun congrFun' congr heq_of_eq HEq.symm HEq.trans
    trivial mt Or.elim Exists.elim Iff.symm Iff.trans
""")

_RENAMED: Final = {
    "Unit.rec": "PUnit.rec",
    "instDivNat": "Nat.instDiv",
    "Int.instDivInt": "Int.instDiv",
    "instAppendList": "List.instAppend",
}


class Operation(NamedTuple):
    """A function that Lean defines otherwise, so that its kernel cannot unfold it as ours does."""

    major: int | None  # if set, the two compute alike once this argument is a constructor
    unfolding: str  # Lean's proof that, for all arguments, it equals the body of our definition


_DIVISION: Final = """fun a b =>
  have step (n : Nat) : (n + 1) / b = n / b + (1 - ((n / b + 1) * b - (n + 1)) - (1 - b)) := by
    rcases Nat.eq_zero_or_pos b with zero | pos
    · rw [zero, Nat.div_zero, Nat.div_zero, Nat.sub_eq_zero_of_le (Nat.sub_le 1 _)]
    rcases Nat.lt_or_ge (n + 1) ((n / b + 1) * b) with less | more
    · rw [Nat.sub_eq_zero_of_le (Nat.sub_pos_of_lt less), Nat.zero_sub]
      exact Nat.div_eq_of_lt_le (Nat.le_succ_of_le (Nat.div_mul_le_self n b)) less
    · rw [Nat.sub_eq_zero_of_le more, Nat.sub_eq_zero_of_le pos]
      refine Nat.div_eq_of_lt_le (k := n / b + 1) more ?_
      rw [Nat.succ_mul (n / b + 1) b]
      exact Nat.add_lt_add_of_lt_of_le ((Nat.div_lt_iff_lt_mul pos).1 (Nat.lt_succ_self _)) pos
  Nat.rec (Nat.zero_div b) (fun n ih =>
    (step n).trans (congrArg (fun q => q + (1 - ((q + 1) * b - (n + 1)) - (1 - b))) ih)) a"""


def _by_induction(major: int, arguments: str, type: str, fields: str, step: str) -> Operation:
    """The argument that it recurses on is called `t`."""
    proof = f"{type}.rec rfl (fun {fields} ih => congrArg {step} ih) t"
    return Operation(major, f"fun {arguments} => {proof}")


OPERATIONS: Final = {
    "Nat.add": _by_induction(1, "_ t", "Nat", "_", "Nat.succ"),
    "Nat.sub": _by_induction(1, "_ t", "Nat", "_", "Nat.pred"),
    "Nat.mul": _by_induction(1, "a t", "Nat", "_", "(Nat.add · a)"),
    "Nat.div": Operation(None, _DIVISION),
    "Nat.mod": Operation(None, "Nat.mod_def"),
    "Nat.pow": _by_induction(1, "a t", "Nat", "_", "(Nat.mul · a)"),
    "Int.pow": Operation(
        None,
        "fun a t => Nat.rec (Int.pow_zero a)\n"
        "    (fun n ih => (Int.pow_succ a n).trans (congrArg (Int.mul · a) ih)) t",
    ),
    "List.length": _by_induction(1, "_ t", "List", "_ _", "Nat.succ"),
    "List.map": _by_induction(3, "_ _ f t", "List", "x _", "(List.cons (f x))"),
    **dict.fromkeys(_DECISIONS, Operation(None, "by intros; exact Subsingleton.elim _ _")),
    "List.append": _by_induction(1, "_ t _", "List", "x _", "(List.cons x)"),
}

_FAMILIES: Final = frozenset(_TYPES + CLASSES)
_SAME: Final = [*_TYPES, *CLASSES, *_DEFINITIONS, *_LEMMAS, *OPERATIONS]
NAMES: Final = {name: name for name in _SAME} | _RENAMED

NOTATIONS: Final = {
    "Eq": Notation("{} = {}", 70, (69, 69)),
    "HEq": Notation("{} ≍ {}", 70, (69, 69)),
    "Ne": Notation("{} ≠ {}", 70, (69, 69)),
    "Not": Notation("¬ {}", 75, (75,)),
    "And": Notation("{} ∧ {}", 80, (79, 80)),
    "Or": Notation("{} ∨ {}", 85, (84, 85)),
    "Iff": Notation("{} ↔ {}", 100, (85, 85)),
    "List.cons": Notation("{} :: {}", 45, (10, 45)),
}

# By the instance that gives them their meaning.
OPERATORS: Final = {
    "instAddNat": Notation("{} + {}", 50, (50, 49)),
    "instSubNat": Notation("{} - {}", 50, (50, 49)),
    "instMulNat": Notation("{} * {}", 40, (40, 39)),
    "instDivNat": Notation("{} / {}", 40, (40, 39)),
    "Nat.instMod": Notation("{} % {}", 40, (40, 39)),
    "instLTNat": Notation("{} < {}", 70, (69, 69)),
    "instLENat": Notation("{} ≤ {}", 70, (69, 69)),
}


def counterpart(declaration: Declaration) -> str | None:
    """Lean's name for a declaration of the prelude, if Lean has it."""
    name = declaration.name
    if not is_builtin(declaration):
        return None
    is_part = isinstance(declaration, (Constructor, Recursor)) or PRELUDE[name].role == PROJECTION
    is_known = is_part and name.rpartition(".")[0] in _FAMILIES
    return NAMES.get(name, name if is_known else None)
