"""Chooses the terms of a lemma whose matches make its instances."""

from typing import Final

from hcongr.kernel.checker import infer, is_proof
from hcongr.kernel.conversion import Reducer, whnf
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, free_variables
from hcongr.kernel.terms import EXPLICIT, PROP, App, Binder, Lambda, Pi, Term, args_of, head_of
from hcongr.proof import logic
from hcongr.theories.arithmetic.operations import spelt_operands

# What an instance adds to the generation. Left sides come first, as cheaper matches are made first.
PREFERRED: Final = 1
FALLBACK: Final = 2

# The values of `Lemma.direction`.
LEFT: Final = "="
RIGHT: Final = "=_"
BOTH: Final = "_=_"
FORWARDS: Final = "→"
BACKWARDS: Final = "←"


class Trigger:
    """Terms of a lemma whose matches make its instances."""

    def __init__(self, terms: list[Term], cost: int) -> None:
        self.terms = terms  # all must match
        self.cost = cost


class Inference:
    """Infers triggers. `positions` numbers the variables, and a match must give the `needed`."""

    def __init__(
        self, positions: dict[Term, int], needed: set[int], conclusion: Term, premises: list[Term]
    ) -> None:
        self._positions = positions
        self._needed = needed
        self._conclusion = conclusion
        self._premises = premises
        self._covered: dict[Term, set[int]] = {}

    def covered(self, term: Term) -> set[int]:
        """The variables that a match of `term` decides, some through the types of others."""
        if term not in self._covered:
            variables = free_variables([term])
            self._covered[term] = {self._positions[v] for v in variables if v in self._positions}
        return self._covered[term]

    def triggers(self) -> list[Trigger]:
        """The patterns of a lemma that names none."""
        if not self._needed:
            return [Trigger([], PREFERRED)]
        concluded, assumed = self._pieces([self._conclusion]), self._pieces(self._premises)
        return self._from_pieces(concluded, assumed) + self._inside_comparisons(concluded)

    def _inside_comparisons(self, concluded: list[Term]) -> list[Trigger]:
        """The atoms of a concluded inequality. Arithmetic can use it without having that term."""
        todo = [piece for piece in concluded if spelt_operands(piece) and infer(piece) is PROP]
        atoms: list[Term] = []
        for term in todo:  # the list grows meanwhile
            if operands := spelt_operands(term):
                todo += self._pieces(operands)
            elif self._is_rigid(term) and term not in atoms:
                atoms.append(term)
        groups = [[atom] for atom in atoms if self._covers([atom])] or [self._together(atoms, [])]
        return [Trigger(group, FALLBACK) for group in groups[:1] if self._covers(group)]

    def _from_pieces(self, concluded: list[Term], assumed: list[Term]) -> list[Trigger]:
        """Each piece that covers the variables, or else several together."""
        pieces = list(dict.fromkeys(concluded + assumed))
        rigid = [piece for piece in pieces if self._is_rigid(piece)]
        for usable in (rigid, pieces):
            whole = [piece for piece in usable if self._covers([piece])]
            if whole:
                return [Trigger([t], FALLBACK if i else PREFERRED) for i, t in enumerate(whole)]
            together = self._together([p for p in assumed + concluded if p in usable], [])
            if self._covers(together):
                return [Trigger(together, PREFERRED)]
        return [Trigger(self._together(rigid or pieces, []), PREFERRED)]

    def directed_triggers(self, direction: str) -> list[Trigger]:
        """The triggers that a modifier of `@[grind]` asks for, or else the usual ones."""
        if direction == FORWARDS:
            groups = [self._pieces(self._premises)]
        elif direction == BACKWARDS:
            groups = [self._pieces([self._conclusion])]
        else:
            groups = [self._pieces([side]) for side in sides_for(self._conclusion, direction)]
        everything = self._pieces([*self._premises, self._conclusion])
        found: list[Trigger] = []
        for group in groups:
            chosen = self._together([piece for piece in group if self._is_rigid(piece)], [])
            if chosen:
                found.append(Trigger(self._together(everything, chosen), PREFERRED))
        return found if found and len(found) == len(groups) else self.triggers()

    def loose_triggers(self) -> list[Trigger]:
        """What lies just inside the pieces, such as `x⁻¹` in `x⁻¹ * x`, and what they unfold to."""
        pieces = self._pieces([self._conclusion, *self._premises])
        inner = [part for piece in pieces for part in _parts(piece)]
        usable = [term for term in self._pieces(inner) if self._is_rigid(term)]
        groups = [[term] for term in usable if term not in pieces] + [self._together(usable, [])]
        for piece in pieces:
            unfolded = Reducer().unfold(piece)
            groups += [[term] for term in self._pieces([unfolded] if unfolded else [])]
        distinct = {tuple(group): group for group in groups if group and self._covers(group)}
        return [Trigger(group, FALLBACK) for group in distinct.values()]

    def _is_rigid(self, term: Term) -> bool:
        return head_of(term) not in self._positions

    def _covers(self, terms: list[Term]) -> bool:
        return self._needed <= {i for term in terms for i in self.covered(term)}

    def _together(self, pieces: list[Term], given: list[Term]) -> list[Term]:
        """The `given` terms, and few more that cover all that the pieces do."""
        chosen = list(given)
        missing = self._needed - {i for term in given for i in self.covered(term)}
        while pieces:
            gains = [len(missing & self.covered(piece)) for piece in pieces]
            if not max(gains):
                break
            chosen.append(pieces[gains.index(max(gains))])
            missing -= self.covered(chosen[-1])
        return chosen

    def _pieces(self, terms: list[Term]) -> list[Term]:
        """The largest applications under connectives, equalities and `∀`, from left to right."""
        found: list[Term] = []
        seen: set[Term] = set()
        todo = terms[::-1]
        while todo:
            meter.tick()
            term = todo.pop()
            if term in seen:
                continue
            seen.add(term)
            if (sides := connected(term)) is not None:
                todo += [sides.rhs, sides.lhs]
            elif isinstance(term, Pi):
                todo += _closed_parts(term)[::-1]
            elif isinstance(term, App) and isinstance(head_of(term), Lambda):
                todo.append(beta(head_of(term), args_of(term)))
            elif isinstance(term, App) and self._needed & self.covered(term):
                found.append(term)
        return found


def connected(term: Term) -> logic.Sides | None:
    """The two parts of an equation, or of what a connective makes."""
    sides = logic.as_equality(term) or logic.as_arrow(term)
    for connective in (logic.AND, logic.OR, logic.IFF):
        sides = sides or logic.as_binary(connective, term)
    return sides


def sides_for(conclusion: Term, direction: str) -> list[Term]:
    """The sides that a direction names, if the conclusion is an equation or an equivalence."""
    sides = logic.as_equality(conclusion) or logic.as_binary(logic.IFF, conclusion)
    if sides is None:
        return []
    return {LEFT: [sides.lhs], RIGHT: [sides.rhs], BOTH: [sides.lhs, sides.rhs]}.get(direction, [])


def _parts(term: Term) -> list[Term]:
    """The arguments that are written out, other than proofs."""
    found: list[Term] = []
    while isinstance(term, App):
        binder = whnf(infer(term.fn))
        if isinstance(binder, Pi) and binder.mode == EXPLICIT and not is_proof(term.arg):
            found.append(term.arg)
        term = term.fn
    return found[::-1]


def _closed_parts(binder: Binder) -> list[Term]:
    """The largest terms in it that do not mention what it binds."""
    found: list[Term] = []
    seen: set[Term] = set()
    todo = [binder.body]
    while todo:
        meter.tick()
        term = todo.pop()
        if term not in seen:
            seen.add(term)
            if not term.loose:
                found.append(term)
            elif isinstance(term, App):
                todo += [term.arg, term.fn]
            elif isinstance(term, Binder):
                todo += [term.body, term.domain]
    return [term for term in found if _parts(term)]
