"""A lemma as variables and a conclusion, and the choice of the terms that trigger it."""

from typing import Final

from hcongr.closure.nodes import Pair
from hcongr.elab.context import Binding
from hcongr.kernel.checker import is_proposition
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, free_variables, instantiate
from hcongr.kernel.terms import INSTANCE, App, Const, Lambda, Local, Pi, Term, args_of, head_of
from hcongr.proof import logic

# What an instance adds to the generation. Left sides come first, as cheaper matches are made first.
PREFERRED: Final = 1
FALLBACK: Final = 2


class Trigger:
    def __init__(self, terms: list[Term], cost: int) -> None:
        self.terms = terms  # all must match
        self.cost = cost


class Scheme:
    """If `proof` is a constant, it is at its own universe parameters."""

    def __init__(
        self, source: Binding | None, proof: Term, statement: Term, patterns: list[list[Term]]
    ) -> None:
        self.source = source
        self.proof = proof
        self.statement = statement
        self.rank = 0  # as in `Reason`
        self.support: list[Pair] = []  # the facts of the closure that `proof` rests on
        self.universes = proof.declaration.universes if isinstance(proof, Const) else []
        self.variables, self.conclusion = open_quantifiers(statement)
        self.positions: dict[Term, int] = {v: i for i, v in enumerate(self.variables)}
        self.is_premise = [is_proposition(v.type) for v in self.variables]
        # The variables that only a match can give.
        self.needed = {
            i for i, v in enumerate(self.variables) if not self.is_premise[i] and v.mode != INSTANCE
        }
        if patterns:
            self.triggers = [Trigger([self._written(t) for t in p], PREFERRED) for p in patterns]
        else:
            self.triggers = self._inferred()

    @property
    def lacks_pattern(self) -> bool:
        return bool(self.needed) and not self.triggers[0].terms

    def _written(self, pattern: Term) -> Term:
        count, body = 0, pattern
        while isinstance(body, Lambda) and count < len(self.variables):
            count, body = count + 1, body.body
        return beta(pattern, list(self.variables[:count]))

    def covered(self, term: Term) -> set[int]:
        """The variables that a match of `term` decides, some through the types of others."""
        return {self.positions[v] for v in free_variables([term]) if v in self.positions}

    def _inferred(self) -> list[Trigger]:
        if not self.needed:
            return [Trigger([], PREFERRED)]
        concluded = self._pieces(self.conclusion)
        premises = [v.type for i, v in enumerate(self.variables) if self.is_premise[i]]
        assumed = [piece for premise in premises for piece in self._pieces(premise)]
        pieces = list(dict.fromkeys(concluded + assumed))
        rigid = [piece for piece in pieces if head_of(piece) not in self.positions]
        for usable in (rigid, pieces):
            whole = [piece for piece in usable if self.needed <= self.covered(piece)]
            if whole:
                return [Trigger([t], FALLBACK if i else PREFERRED) for i, t in enumerate(whole)]
            together = self._together([p for p in assumed + concluded if p in usable])
            if self.needed <= {i for piece in together for i in self.covered(piece)}:
                return [Trigger(together, PREFERRED)]
        return [Trigger(self._together(rigid or pieces), PREFERRED)]

    def _together(self, pieces: list[Term]) -> list[Term]:
        """Few terms that cover all that the pieces do."""
        chosen: list[Term] = []
        missing = set(self.needed)
        while pieces:
            gains = [len(missing & self.covered(piece)) for piece in pieces]
            if not max(gains):
                break
            chosen.append(pieces[gains.index(max(gains))])
            missing -= self.covered(chosen[-1])
        return chosen

    def _pieces(self, proposition: Term) -> list[Term]:
        """The largest applications under the connectives and equalities, from left to right."""
        found: list[Term] = []
        seen: set[Term] = set()
        todo = [proposition]
        while todo:
            meter.tick()
            term = todo.pop()
            if term in seen:
                continue
            seen.add(term)
            sides = logic.as_equality(term) or logic.as_arrow(term)
            for connective in (logic.AND, logic.OR, logic.IFF):
                sides = sides or logic.as_binary(connective, term)
            if sides is not None:
                todo += [sides.rhs, sides.lhs]
            elif isinstance(term, App) and isinstance(head_of(term), Lambda):
                todo.append(beta(head_of(term), args_of(term)))
            elif isinstance(term, App) and self.needed & self.covered(term):
                found.append(term)
        return found


def open_quantifiers(type: Term) -> tuple[list[Local], Term]:
    """A definition is unfolded only if a quantifier comes of it. `¬ p` is a conclusion."""
    variables: list[Local] = []
    while True:
        if not isinstance(type, Pi):
            reduced = type if logic.as_arrow(type) else Reducer().whnf(type)
            if not isinstance(reduced, Pi) or not is_quantified(reduced):
                return variables, type
            type = reduced
        meter.tick()
        variables.append(Local(type.name, type.domain, type.mode))
        type = instantiate(type.body, [variables[-1]])


def is_quantified(type: Term) -> bool:
    """Whether it has a variable to instantiate, and is not merely an implication."""
    while isinstance(type, Pi):
        if type.domain.loose or type.body.loose or type.mode == INSTANCE:
            return True
        if not is_proposition(type.domain):
            return True
        type = type.body
    return False
