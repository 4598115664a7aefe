"""The closure's rules in plain words. Each phrase reads well after "by"."""

from typing import Final

from hcongr.closure.nodes import Reason
from hcongr.closure.reasons import Rule

_RULES: Final = {
    ("acyclicity", ""): "acyclicity: no term is a part of itself",
    ("apartness", ""): "distinct constructors",
    ("boolean", ""): "a Bool having two values",
    ("cast", ""): "dropping the cast",
    ("disjointness", ""): "distinct constructors",
    ("disjointness", "numeral"): "distinct numerals",
    ("instance", ""): "instance search",
    ("offset", ""): "arithmetic on offsets",
    ("refutation", ""): "its sides being distinct",
    ("subsingleton", ""): "their type being a subsingleton",
    ("subsingleton", "function"): "its values lying in a subsingleton",
    ("symmetry", "="): "symmetry",
    ("symmetry", "↔"): "symmetry",
    ("types", ""): "being the types of equal terms",
}

_LAWS: Final = {
    "And.left": "the left part of a conjunction",
    "And.right": "the right part of a conjunction",
    "And.intro": "both parts",
    "not_and_of_not_left": "its left part being false",
    "not_and_of_not_right": "its right part being false",
    "and_iff_right": "dropping a part that holds",
    "and_iff_left": "dropping a part that holds",
    "and_iff_left_of_iff": "its parts being equivalent",
    "not_left_of_not_or": "the left case of a false disjunction",
    "not_right_of_not_or": "the right case of a false disjunction",
    "Or.inl": "its left case",
    "Or.inr": "its right case",
    "Or.resolve_left": "ruling out the other case",
    "Or.resolve_right": "ruling out the other case",
    "or_iff_right": "dropping a false case",
    "or_iff_left": "dropping a false case",
    "or_iff_left_of_iff": "its cases being equivalent",
    "modus_ponens": "modus ponens",
    "mt": "modus tollens",
    "not_right_of_not_imp": "the conclusion of a false implication",
    "imp_of_not_left": "its premise being false",
    "imp_of_right": "its conclusion being true",
    "not_imp_of_not_right": "a true premise and a false conclusion",
    "imp_iff_right": "dropping a premise that holds",
    "Iff.mp": "its premise being equivalent to its conclusion",
    "right_of_iff_imp": "an implication that is equivalent to its own premise",
    "iff_of_iff": "the equivalence",
    "iff_iff_right": "dropping a side that holds",
    "iff_iff_left": "dropping a side that holds",
    "iff_eq_iff": "propositional extensionality",
}


def detail_of(reason: Reason) -> str:
    return reason.detail if isinstance(reason, Rule) else ""


def words_for(reason: Reason) -> str:
    kind, detail = reason.kind, detail_of(reason)
    if kind == "logic":
        return _LAWS.get(detail, f"the law {detail}")
    if kind in ("injectivity", "apartness") and detail:
        return f"injectivity of {detail}"
    return _RULES.get((kind, detail), kind)
