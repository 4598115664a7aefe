"""The prelude's constants and lemmas that Lean has too, with the same universes and arguments.

A test has Lean check the whole prelude under these tables. A lemma that is not here goes back with
our own proof, and the tactic still prefers Lean's if it has one with that name and statement.
"""

from typing import Final

# `List.append` is not here: ours unfolds to a recursor, and Lean would not accept that step.
_SAME_CONSTANTS: Final = """
    Eq HEq rfl cast Eq.mp Eq.mpr True False Not Ne And Or Iff Exists False.elim absurd id
    Empty Bool List Option Prod Sum Sigma Subtype Subsingleton Function.comp
    Add Sub Mul Div Mod Pow Min Max Neg Inv Append LT LE OfNat
    Decidable Decidable.decide ite dite cond Bool.and Bool.or Bool.not Bool.xor
    BEq bne ReflBEq LawfulBEq DecidableEq instBEqOfDecidableEq Bool.decEq instDecidableEqBool
    instDecidableTrue instDecidableFalse instDecidableAnd instDecidableOr instDecidableNot
    instDecidableIff
    Std.Associative Std.Commutative Std.IdempotentOp Std.LawfulIdentity Equivalence

    Nat Nat.add Nat.mul Nat.sub Nat.div Nat.mod Nat.pow Nat.pred Nat.le Nat.lt Nat.min Nat.max
    instAddNat instSubNat instMulNat Nat.instMod instLTNat instLENat instOfNatNat
    instMinNat Nat.instMax Nat.decLe Nat.decLt Nat.decEq instDecidableEqNat

    Int Int.add Int.mul Int.sub Int.neg Int.ediv Int.emod Int.pow Int.le Int.lt Int.NonNeg
    Int.negOfNat Int.subNatNat Int.toNat Int.natAbs
    Int.instAdd Int.instSub Int.instMul Int.instNegInt Int.instMod instOfNat
    Int.instLEInt Int.instLTInt Int.instMin Int.instMax
    Int.decLe Int.decLt Int.decEq Int.instDecidableEq

    Fin Fin.last Fin.succ Fin.castSucc Fin.cast Fin.add Fin.sub Fin.mul
    Fin.instAdd Fin.instSub Fin.instMul instLEFin instLTFin Fin.decLe Fin.decLt instDecidableEqFin
"""

# The axioms, and the lemmas that nearly every proof cites.
_SAME_LEMMAS: Final = """
    eq_of_heq proof_irrel propext funext Classical.em
    Eq.subst Eq.symm Eq.trans congrArg congrFun congrFun' congr HEq.rfl heq_of_eq HEq.symm HEq.trans
"""

_RENAMED: Final = {"instDivNat": "Nat.instDiv", "Int.instDivInt": "Int.instDiv"}

CONSTANTS: Final[dict[str, str]] = {name: name for name in _SAME_CONSTANTS.split()} | _RENAMED
LEMMAS: Final[dict[str, str]] = {name: name for name in _SAME_LEMMAS.split()}
