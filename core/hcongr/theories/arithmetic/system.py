"""A set of facts, in groups that share no variable, and the models that have been found for it."""

from hcongr.kernel.meter import meter
from hcongr.theories.arithmetic.constraints import Choice, Constraint, Refutation
from hcongr.theories.arithmetic.facts import Fact, Facts, NotNegative
from hcongr.theories.arithmetic.omega import Answer, Model, Omega
from hcongr.theories.arithmetic.polynomials import ONE, Polynomial


class Oracle:
    """Solves lists of facts, each once. Most are the same from one final check to the next."""

    def __init__(self, facts: Facts) -> None:
        self.facts = facts
        self.omega = Omega(facts.leanings)
        self._answers: dict[tuple[Fact, ...], Answer] = {}

    def solve(self, facts: list[Fact]) -> Answer:
        key = tuple(facts)
        if key not in self._answers:
            signed = self.facts.polynomials.signed
            variables = dict.fromkeys([x for fact in facts for x in fact.variables])
            constraints: list[Constraint] = [NotNegative(x) for x in variables if x not in signed]
            choices: list[Choice] = []
            for fact in facts:
                constraints += fact.constraints
                choices += fact.choices
            self._answers[key] = self.omega.solve(constraints, choices)
        return self._answers[key]


class System:
    """The `hypotheses`, and the laws of the atoms in them and in the `watched` forms."""

    def __init__(self, oracle: Oracle, hypotheses: list[Fact], watched: list[Polynomial]) -> None:
        self.model = Model(0)  # once `refutation` has found none
        self._oracle = oracle
        self._others: list[dict[int, int]] = []  # more models, by where they differ from that one
        self._facts = dict.fromkeys(hypotheses)
        self._containing: dict[int, list[Fact]] = {}
        variables = [x for fact in hypotheses for x in fact.variables]
        variables += [x for form in watched for x in form if x != ONE]
        for variable in variables:  # it grows meanwhile
            meter.tick()
            if variable not in self._containing:
                self._containing[variable] = []
                law = oracle.facts.law(variable)
                if law is not None and law not in self._facts:
                    self._facts[law] = None
                    variables += law.variables
        self._groups: dict[int, list[Fact]] = {}  # by variable
        self._all_groups = self._grouped()

    def _grouped(self) -> list[list[Fact]]:
        ranks = {fact: rank for rank, fact in enumerate(self._facts)}
        for fact in ranks:
            for variable in fact.variables:
                self._containing[variable].append(fact)
        groups: list[list[Fact]] = []
        placed: set[Fact] = set()
        for first in ranks:
            if first in placed:
                continue
            placed.add(first)
            group = [first]
            for fact in group:  # it grows meanwhile
                meter.tick()
                for variable in fact.variables:
                    if variable not in self._groups:
                        self._groups[variable] = group
                        new = [each for each in self._containing[variable] if each not in placed]
                        placed.update(new)
                        group += new
            group.sort(key=ranks.__getitem__)
            groups.append(group)
        return groups

    def refutation(self) -> Refutation | None:
        for group in self._all_groups:
            answer = self._oracle.solve(group)
            if isinstance(answer, Refutation):
                return answer
            self.model.values.update(answer.values)
        return None

    def constrains(self, form: Polynomial) -> bool:
        """Whether each variable of `form` is in a fact."""
        return all(x == ONE or x in self._groups for x in form)

    def suppose(self, assumptions: list[Fact]) -> Refutation | None:
        """Refute the assumptions, or else remember a model of them."""
        variables = [x for fact in assumptions for x in fact.variables if x in self._groups]
        groups = {self._groups[x][0]: self._groups[x] for x in variables}
        answer = self._oracle.solve(
            [fact for each in groups.values() for fact in each] + assumptions
        )
        if isinstance(answer, Refutation):
            return answer
        self._others.append(answer.values)
        return None

    def values(self, form: Polynomial) -> list[int]:
        """The value of `form` in each known model, the newest last."""
        meter.tick()
        first, known = self.model.value(form), self.model.values
        items = list(form.items())
        others = [sum([k * other.get(x, known[x]) for x, k in items]) for other in self._others]
        return [first, *others]
