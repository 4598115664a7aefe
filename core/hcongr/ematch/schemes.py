"""A quantified lemma as e-matching takes it: its variables, conclusion and triggers."""

from hcongr.closure.nodes import Pair
from hcongr.context.context import Binding
from hcongr.ematch.triggers import PREFERRED, Inference, Trigger
from hcongr.kernel.checker import is_proposition
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import beta, free_variables, instantiate
from hcongr.kernel.terms import INSTANCE, Const, Lambda, Local, Pi, Sort, Term
from hcongr.proof import logic


class Scheme:
    """A lemma with its triggers. A constant `proof` is at its own universe parameters."""

    def __init__(
        self,
        source: Binding | None,
        proof: Term,
        statement: Term,
        patterns: list[list[Term]],
        direction: str = "",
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
        premises = [v.type for i, v in enumerate(self.variables) if self.is_premise[i]]
        self._inference = Inference(self.positions, self.needed, self.conclusion, premises)
        self._is_inferred = not patterns and not direction
        written = [Trigger([self._written(t) for t in terms], PREFERRED) for terms in patterns]
        self.triggers = written or self._inference.directed_triggers(direction)
        self._mentioned: set[Local] | None = None

    @property
    def lacks_pattern(self) -> bool:
        return bool(self.needed) and not self.triggers[0].terms

    def loose_triggers(self) -> list[Trigger]:
        """A lemma whose patterns or direction are written fires on those alone."""
        return self._inference.loose_triggers() if self._is_inferred else []

    def sole_variable(self) -> int | None:
        """Its one variable beside types, if that is all, and it may be tried on any term."""
        values = [i for i in self.needed if not isinstance(self.variables[i].type, Sort)]
        return values[0] if self._is_inferred and len(values) == 1 else None

    def covered(self, term: Term) -> set[int]:
        return self._inference.covered(term)

    def is_mentioned(self, index: int) -> bool:
        """Whether the rest of the statement depends on this variable."""
        if self._mentioned is None:
            types = [variable.type for variable in self.variables]
            self._mentioned = set(free_variables([self.conclusion, *types]))
        return self.variables[index] in self._mentioned

    def is_condition(self, index: int) -> bool:
        """Whether this variable is a premise that can stay as an implication."""
        is_instance = self.variables[index].mode == INSTANCE
        return self.is_premise[index] and not is_instance and not self.is_mentioned(index)

    def _written(self, pattern: Term) -> Term:
        count, body = 0, pattern
        while isinstance(body, Lambda) and count < len(self.variables):
            count, body = count + 1, body.body
        return beta(pattern, list(self.variables[:count]))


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
