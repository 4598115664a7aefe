"""The prelude's constants and lemmas that Lean has too, with the same universes and arguments.

A test has Lean check each entry. A lemma that is not here goes back with our own proof.
"""

from typing import Final

# `List.append` is not here: ours unfolds to a recursor, and Lean would not accept that step.
_SAME_CONSTANTS: Final = """
    Eq HEq rfl cast Eq.mp Eq.mpr True False Not Ne And Or Iff Exists False.elim absurd id
    Empty Bool List Option Prod Sigma Subtype Subsingleton
    Add Sub Mul Div Mod Neg Inv Append LT LE OfNat
    Decidable Decidable.decide ite dite cond Bool.and Bool.or Bool.not BEq bne ReflBEq LawfulBEq
    Nat Nat.add Nat.mul Nat.sub Nat.div Nat.pred Nat.le Nat.lt
    instAddNat instSubNat instMulNat instLTNat instLENat instOfNatNat
    Bool.xor DecidableEq instBEqOfDecidableEq
"""

_SAME_LEMMAS: Final = """
    eq_of_heq proof_irrel propext funext Classical.em Nat.le_add_right
    Eq.subst Eq.symm Eq.trans congrArg congrFun congr HEq.rfl heq_of_eq HEq.symm HEq.trans
"""

CONSTANTS: Final[dict[str, str]] = {name: name for name in _SAME_CONSTANTS.split()}
CONSTANTS["instDivNat"] = "Nat.instDiv"

LEMMAS: Final[dict[str, str]] = {name: name for name in _SAME_LEMMAS.split()}

TACTICS: Final[dict[str, str]] = {"arithmetic": "omega"}  # what proves a step of a theory in a script, by its kind
