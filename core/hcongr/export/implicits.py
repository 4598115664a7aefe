"""Which implicit arguments Coq and Lean are certain to infer, and to infer rightly.

An argument is hidden if the first visible argument whose type mentions it has it only in rigid
places, where unification has one solution. All others are written out.
"""

from dataclasses import dataclass

from hcongr.export.walks import binders_of, opened, postorder, subterms
from hcongr.kernel.conversion import whnf
from hcongr.kernel.declarations import Definition, Recursor
from hcongr.kernel.terms import (
    HAS_LOCAL,
    IMPLICIT,
    Const,
    Local,
    Pi,
    Sort,
    Term,
    args_of,
    head_of,
)


@dataclass(frozen=True)
class Hiding:
    """The arguments of one constant that may be left out."""

    positions: tuple[int, ...] = ()
    types: tuple[int, ...] = ()  # those of the positions that take a type
    needs: int = 0  # how many arguments it takes to determine them all
    is_rigid_in_result: bool = True  # so that an expected type cannot suggest a wrong one


def hiding_of(type: Term) -> Hiding:
    binders = binders_of(type, Pi)
    if all(binder.mode != IMPLICIT for binder in binders):
        return Hiding()
    variables, result = opened(type, len(binders))
    positions: list[int] = []
    needs = 0
    determined_by: dict[Term, int | None] = {}
    for position in reversed(range(len(variables))):
        variable = variables[position]
        source = determined_by.get(variable)
        if variable.mode == IMPLICIT and source is not None:
            positions.append(position)
            needs = max(needs, source + 1)
        else:
            for mentioned, is_rigid in _occurrences(variable.type).items():
                determined_by[mentioned] = position if is_rigid else None
    positions.reverse()
    types = [i for i in positions if isinstance(whnf(variables[i].type), Sort)]
    in_result = _occurrences(result)
    is_rigid = all(in_result.get(variables[i], True) for i in positions)
    return Hiding(tuple(positions), tuple(types), needs, is_rigid)


def _occurrences(type: Term) -> dict[Term, bool]:
    """For each variable of `type`, whether all its occurrences are rigid."""
    found: dict[Term, bool] = {}
    seen: set[tuple[Term, bool]] = set()
    for term, is_rigid in postorder((type, True), _places, seen):
        seen.add((term, is_rigid))
        if isinstance(term, Local):
            found[term] = is_rigid and found.get(term, True)
    return found


def _places(place: tuple[Term, bool]) -> list[tuple[Term, bool]]:
    term, is_rigid = place
    if not term.flags & HAS_LOCAL:
        return []
    if isinstance(term, Pi):
        return [(term.domain, is_rigid), (term.body, is_rigid and not term.body.loose)]
    head = head_of(term)
    if isinstance(head, Const) and not isinstance(head.declaration, (Definition, Recursor)):
        return [(arg, is_rigid) for arg in args_of(term)]
    return [(part, False) for part in subterms(term)]
