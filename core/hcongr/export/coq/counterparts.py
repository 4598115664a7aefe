"""What Coq's standard library already has of the prelude, and how Coq writes it."""

from dataclasses import dataclass
from typing import Final

from hcongr.context.constants import builtin, is_builtin
from hcongr.export.expressions import Notation
from hcongr.kernel.declarations import naturals
from hcongr.kernel.levels import ZERO
from hcongr.kernel.terms import Declaration, Term, apply, const

# Each has the same arguments as ours, and computes in the same way. A leading `@` says that Coq
# hides other arguments than the export would.
_MODULES: Final = {
    "Init.Logic": {
        "Eq": "eq",
        "Eq.refl": "eq_refl",
        "Eq.symm": "eq_sym",
        "Eq.trans": "eq_trans",
        "rfl": "@eq_refl",
        "True": "True",
        "True.intro": "I",
        "False": "False",
        "Not": "not",
        "And": "and",
        "And.intro": "conj",
        "Or": "or",
        "Or.inl": "@or_introl",
        "Or.inr": "@or_intror",
        "Iff": "iff",
        "Exists": "ex",
        "Exists.intro": "ex_intro",
    },
    "Logic.JMeq": {
        "HEq": "JMeq",
        "HEq.refl": "JMeq_refl",
        "HEq.symm": "JMeq_sym",
        "HEq.trans": "JMeq_trans",
    },
    "Init.Datatypes": {
        "Unit": "unit",
        "Unit.unit": "tt",
        "Empty": "Empty_set",
        "Bool": "bool",
        "Bool.false": "false",
        "Bool.true": "true",
        "Nat": "nat",
        "Nat.zero": "O",
        "Nat.succ": "S",
        "List": "list",
        "List.nil": "@nil",
        "List.cons": "cons",
        "Option": "option",
        "Option.none": "@None",
        "Option.some": "Some",
        "Prod": "prod",
        "Prod.mk": "pair",
    },
    "Init.Specif": {
        "Sigma": "sigT",
        "Sigma.mk": "existT",
        "Subtype": "sig",
        "Subtype.mk": "exist",
    },
    "Init.Peano": {
        "Nat.le": "le",
        "Nat.le.refl": "@le_n",
        "Nat.le.step": "@le_S",
        "Nat.lt": "lt",
    },
}


@dataclass(frozen=True)
class Counterpart:
    path: str  # enough of its full name to tell it from a document's, in Coq and in Rocq
    hides_alike: bool


_COUNTERPARTS: Final = {
    ours: Counterpart(f"{module}.{theirs.lstrip('@')}", theirs[0] != "@")
    for module, names in _MODULES.items()
    for ours, theirs in names.items()
}
NAMES: Final = [theirs.lstrip("@") for names in _MODULES.values() for theirs in names.values()]
CONJ: Final = _COUNTERPARTS["And.intro"].path


_NOTATIONS: Final = {
    "Eq": Notation("{} = {}", 70, (69, 69)),
    "Ne": Notation("{} <> {}", 70, (69, 69)),
    "Not": Notation("~ {}", 75, (75,)),
    "And": Notation("{} /\\ {}", 80, (79, 80)),
    "Or": Notation("{} \\/ {}", 85, (84, 85)),
    "Iff": Notation("{} <-> {}", 95, (94, 94)),
    "List.cons": Notation("{} :: {}", 60, (59, 60)),
    "Prod.mk": Notation("({}, {})", 0, (99, 99)),
    "Nat.le": Notation("{} <= {}", 70, (69, 69)),
    "Nat.lt": Notation("{} < {}", 70, (69, 69)),
    "Nat.add": Notation("{} + {}", 50, (50, 49)),
    "Nat.sub": Notation("{} - {}", 50, (50, 49)),
    "Nat.mul": Notation("{} * {}", 40, (40, 39)),
    "Nat.div": Notation("{} / {}", 40, (40, 39)),
}
# Coq has these symbols for other operations, so the file declares them anew.
_REDEFINED: Final = ("Nat.add", "Nat.sub", "Nat.mul", "Nat.div")


def prelude_name(declaration: Declaration) -> str:
    """Empty for a document's declaration, even one that is named like the prelude's."""
    return declaration.name if is_builtin(declaration) else ""


def counterpart(declaration: Declaration) -> Counterpart | None:
    return _COUNTERPARTS.get(prelude_name(declaration))


def is_about_jmeq(declaration: Declaration) -> bool:
    found = counterpart(declaration)
    return found is not None and found.path.startswith("Logic.JMeq")


def notation(declaration: Declaration) -> Notation | None:
    return _NOTATIONS.get(prelude_name(declaration))


def has_redefined_notation(declaration: Declaration) -> bool:
    return prelude_name(declaration) in _REDEFINED


def _on_naturals(kind: str) -> tuple[Term, Term]:
    method = const(builtin(f"{kind}.{kind.lower()}"), [ZERO])
    instance = const(builtin(f"inst{kind}Nat"), [])
    return apply(method, [naturals.type, instance]), const(builtin(f"Nat.{kind.lower()}"), [])


# `Add.add Nat instAddNat` reads better as the `Nat.add` that it computes to.
PLAIN_OPERATIONS: Final = dict(map(_on_naturals, ["Add", "Sub", "Mul", "Div", "LT", "LE"]))
