"""The document's own axioms that a term rests on, through theorems and definitions too."""

from typing import Final

from hcongr.context.constants import AXIOMS
from hcongr.kernel.declarations import Axiom, Definition, Theorem
from hcongr.kernel.inductive import Family
from hcongr.kernel.substitution import leaves
from hcongr.kernel.terms import ADMITTED, FIRST_AXIOM_MARK, Const, Declaration, Term

ASSUMED: Final = FIRST_AXIOM_MARK << len(AXIOMS)  # the flag of all that rests on such an axiom


def assumed_by(terms: list[Term]) -> list[str]:
    """Their names, in alphabetical order."""
    cited = _cited(terms)
    todo = list(cited)
    while todo:
        declaration = todo[-1]
        parts = [] if declaration.assumes is not None else _cited(_parts(declaration))
        waiting = [part for part in parts if part.assumes is None]
        if waiting:
            todo += waiting
            continue
        todo.pop()
        if declaration.assumes is None:
            is_assumed = isinstance(declaration, Axiom) and _is_assumed(declaration)
            declaration.assumes = _union(parts, [declaration.name] if is_assumed else [])
    return _union(cited, [])


def record_family(family: Family) -> None:
    """An inductive type rests on what its constructors mention, and has no link to them."""
    types = [family.inductive.type, *[constructor.type for constructor in family.constructors]]
    family.inductive.assumes = assumed_by(types)


def _cited(terms: list[Term]) -> list[Declaration]:
    return [leaf.declaration for leaf in leaves(terms, ASSUMED) if isinstance(leaf, Const)]


def _is_assumed(axiom: Axiom) -> bool:
    return axiom.witness is None and not axiom.flags & ADMITTED


def _parts(declaration: Declaration) -> list[Term]:
    if isinstance(declaration, (Definition, Theorem)):
        return [declaration.type, declaration.value]
    if isinstance(declaration, Axiom) and declaration.witness is not None:
        return [declaration.type, declaration.witness]
    return [declaration.type]


def _union(declarations: list[Declaration], own: list[str]) -> list[str]:
    return sorted({*own, *[name for each in declarations for name in each.assumes or []]})
