"""A set of facts, in groups that share no variable, and the models that have been found for it."""

from hcongr.kernel.meter import meter
from hcongr.theories.arithmetic.constraints import Choice, Constraint, Refutation
from hcongr.theories.arithmetic.facts import Fact, Facts, NotNegative
from hcongr.theories.arithmetic.omega import Answer, Model, Omega
from hcongr.theories.arithmetic.polynomials import ONE, Polynomial


class Oracle:
    """Solves lists of facts, each once. Most are the same from one final check to the next."""

    def __init__(self, facts: Facts, max_steps: int) -> None:
        self.facts = facts
        self._omega = Omega(facts.leanings, max_steps)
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
            self._answers[key] = self._omega.solve(constraints, choices)
        return self._answers[key]


class System:
    """Models of the facts: the first that was found, and others by where they differ from it."""

    def __init__(self, oracle: Oracle) -> None:
        self._oracle = oracle
        self._model = Model(0)
        self._others: list[dict[int, int]] = []
        self._groups: dict[int, list[Fact]] = {}  # by variable

    def solve(self, hypotheses: list[Fact], watched: list[Polynomial]) -> Refutation | None:
        """Take in the hypotheses, and the laws of the atoms in them and in the `watched` forms."""
        facts = dict.fromkeys(hypotheses)
        variables = [x for fact in hypotheses for x in fact.variables]
        variables += [x for form in watched for x in form]
        for variable in variables:  # it grows meanwhile
            meter.tick()
            law = self._oracle.facts.law(variable)
            if law is not None and law not in facts:
                facts[law] = None
                variables += law.variables
        for group in self._grouped(list(facts)):
            answer = self._oracle.solve(group)
            if isinstance(answer, Refutation):
                return answer
            self._model.values.update(answer.values)
        return None

    def _grouped(self, facts: list[Fact]) -> list[list[Fact]]:
        """Facts that share a variable are in one group. Each group keeps their order."""
        containing: dict[int, list[int]] = {}
        for position, fact in enumerate(facts):
            for variable in fact.variables:
                containing.setdefault(variable, []).append(position)
        groups: list[list[Fact]] = []
        placed: set[int] = set()
        for first in range(len(facts)):
            if first in placed:
                continue
            placed.add(first)
            group: list[Fact] = []
            members = [first]
            for member in members:  # it grows meanwhile
                meter.tick()
                for variable in facts[member].variables:
                    self._groups[variable] = group
                    new = [each for each in containing.pop(variable, []) if each not in placed]
                    placed.update(new)
                    members += new
            group += [facts[member] for member in sorted(members)]
            groups.append(group)
        return groups

    def constrains(self, form: Polynomial) -> bool:
        """Whether each variable of `form` is in a fact."""
        return all(x == ONE or x in self._groups for x in form)

    def suppose(self, assumptions: list[Fact]) -> Refutation | None:
        """Refute the assumptions, or else remember a model of them."""
        variables = [x for fact in assumptions for x in fact.variables if x in self._groups]
        groups = {self._groups[x][0]: self._groups[x] for x in variables}
        known = [fact for group in groups.values() for fact in group]
        answer = self._oracle.solve(known + assumptions)
        if isinstance(answer, Refutation):
            return answer
        self._others.append(answer.values)
        return None

    def value(self, form: Polynomial) -> int:
        """The value of `form` in the newest model."""
        return self._values(form, self._others[-1:])[-1]

    def values(self, form: Polynomial) -> list[int]:
        """The form's value in each known model."""
        return self._values(form, self._others)

    def _values(self, form: Polynomial, others: list[dict[int, int]]) -> list[int]:
        meter.tick()
        first, known = self._model.value(form), self._model.values
        items = list(form.items())
        return [first, *[sum([k * other.get(x, known[x]) for x, k in items]) for other in others]]
