"""What the prelude and Rocq's standard library have in common."""

from typing import Final

LOGIC: Final = "Corelib.Init.Logic."
DATATYPES: Final = "Corelib.Init.Datatypes."
SPECIF: Final = "Corelib.Init.Specif."
JMEQ: Final = "Stdlib.Logic.JMeq."
NAT: Final = "Corelib.Init.Nat."
BINARY: Final = "Corelib.Numbers.BinNums."
Z: Final = "Corelib.BinNums.IntDef.Z."


def _table(module: str, pairs: str) -> dict[str, str]:
    """From our names to Rocq's, given as `ours=theirs`."""
    return {ours: module + theirs for ours, theirs in (p.split("=") for p in pairs.split())}


# These hold in both directions, with the same arguments.
CONNECTIVES: Final = {
    **_table(
        LOGIC,
        """Eq=eq Eq.refl=eq_refl True=True True.intro=I False=False Not=not And=and And.intro=conj
        Or=or Or.inl=or_introl Or.inr=or_intror Iff=iff Exists=ex Exists.intro=ex_intro""",
    ),
    **_table(JMEQ, "HEq=JMeq HEq.refl=JMeq_refl"),
}
DATA: Final = {
    **_table(
        DATATYPES,
        """Nat=nat Nat.zero=O Nat.succ=S
        Bool=bool Bool.true=true Bool.false=false Bool.and=andb Bool.or=orb Bool.not=negb""",
    ),
    **_table("Corelib.Init.Peano.", "Nat.le=le Nat.le.refl=le_n Nat.le.step=le_S Nat.lt=lt"),
    **_table(BINARY, "Int=Z"),
    **_table(Z, "Int.add=add Int.sub=sub Int.mul=mul Int.neg=opp Int.le=le Int.lt=lt"),
}
SIGNS: Final = (f"{BINARY}Zpos", f"{BINARY}Zneg")
# Rocq's recurse on the first operand and ours on the second, so the operands change places.
MIRRORED: Final = _table(NAT, "Nat.add=add Nat.mul=mul")

# These are only for the way back, with the same arguments.
LEMMAS: Final = {
    **DATA,
    **_table(Z, "Int.ofNat=of_nat"),
    **_table(
        LOGIC,
        """rfl=eq_refl Eq.symm=eq_sym Eq.trans=eq_trans Ne.symm=not_eq_sym trivial=I
        And.left=proj1 And.right=proj2 False.elim=False_rect
        Iff.refl=iff_refl Iff.symm=iff_sym Iff.trans=iff_trans""",
    ),
    **_table(SPECIF, "Sigma=sigT Sigma.mk=existT"),
    **_table(JMEQ, "HEq.rfl=JMeq_refl HEq.symm=JMeq_sym HEq.trans=JMeq_trans eq_of_heq=JMeq_eq"),
    **_table(
        "Stdlib.Logic.",
        """proof_irrel=ProofIrrelevance.proof_irrelevance
        propext=PropExtensionality.propositional_extensionality
        funext=FunctionalExtensionality.functional_extensionality_dep
        Classical.em=Classical_Prop.classic""",
    ),
}

# The datatypes whose constructors Rocq lists in the opposite order.
REVERSED: Final = ("Bool", "Decidable")

# Transports along an equation, which are read as our recursor. So the closure knows them as casts.
TRANSPORTS: Final = [f"{LOGIC}eq_rec{suffix}" for suffix in ("", "t", "_r", "t_r")]
