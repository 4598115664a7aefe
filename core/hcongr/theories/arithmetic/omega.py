"""Decides linear constraints over the integers. The answer is a model or a refutation.

This is Pugh's Omega test, led by a candidate model. Variables get values in turn, and two bounds
are combined only when they leave a variable no value. A choice is split only when the model breaks
it. So most of the inequalities that Fourier-Motzkin elimination would make are never made.

Where two bounds leave room but no integer, it tries in turn: a change of variables that makes the
coefficients smaller, the same search over the rationals, and a split.
"""

from collections.abc import Callable
from functools import partial
from typing import Final

from hcongr.kernel.meter import meter
from hcongr.theories.arithmetic.constraints import (
    Bound,
    Choice,
    Combination,
    Constraint,
    Contradiction,
    Refutation,
    Split,
    assumed,
    opposite,
    tightened,
)
from hcongr.theories.arithmetic.diophantine import Elimination, NewVariables
from hcongr.theories.arithmetic.polynomials import ONE, Polynomial, add_multiple

# Which value a variable takes, of those that its bounds allow.
LOWEST: Final = -1
HIGHEST: Final = 1

_SPREAD: Final = 1 << 20
_FINE: Final = 1 << 64  # fractions with this denominator stand for the rationals
_BOUNDS_PER_STEP: Final = 32  # a step among more bounds than this counts as several


class OutOfSteps(Exception):
    pass


class Model:
    """Values for variables. One that nothing constrains gets a natural number that looks random.

    So two terms seldom have one value by chance, and only such pairs need a test for equality.
    """

    def __init__(self, seed: int) -> None:
        self.values = {ONE: 1}
        self._seed = seed

    def arbitrary(self, variable: int) -> int:
        mixed = (variable * 40_503 + self._seed * 9_973 + 1) % 1_000_003
        return (mixed * mixed * 7_919 >> 7) % _SPREAD

    def value(self, form: Polynomial) -> int:
        total = 0
        for variable, coefficient in form.items():
            value = self.values.get(variable)
            if value is None:
                value = self.values[variable] = self.arbitrary(variable)
            total += coefficient * value
        return total

    def satisfies(self, constraints: list[Constraint]) -> bool:
        for constraint in constraints:
            value = self.value(constraint.form)
            if value < 0 or (value and constraint.is_equation):
                return False
        return True


Answer = Model | Refutation


class _Gap:
    """Two bounds leave room for a variable, but for no integer."""

    def __init__(self, variable: int, lower: Constraint, upper: Constraint) -> None:
        self.variable = variable
        self.lower = lower
        self.upper = upper


class Omega:
    """A solver for linear constraints over the integers.

    `leanings` say which variables are best at an end of their range, as a maximum is.
    """

    def __init__(self, leanings: dict[int, int], max_steps: int) -> None:
        self._max_steps = max_steps  # the inequalities and splits that it may make for a problem
        self._steps = 0
        self._leanings = leanings
        self._variables = NewVariables()
        self._seed = 0

    def solve(self, constraints: list[Constraint], choices: list[Choice]) -> Answer:
        """A model of the constraints, or a refutation. Raises `OutOfSteps`."""
        self._variables = NewVariables()
        self._seed, self._steps = self._seed + 1, 0
        constraints, undecided = list(constraints), []
        forced: list[tuple[Choice, Refutation]] = []
        for choice in choices:  # as for a division by a numeral, the second case may be absurd
            absurd = [each for each in choice.cases[1] if each.is_false()]
            if absurd:
                constraints += [assumed(each, 1 << len(forced)) for each in choice.cases[0]]
                forced.append((choice, Contradiction(absurd[0])))
            else:
                undecided.append(choice)
        answer = self._with_choices(undecided, constraints, 1 << len(forced))
        for position, (choice, second) in enumerate(forced):
            if isinstance(answer, Refutation) and answer.cases >> position & 1:
                answer = Split(choice, [answer, second], 1 << position)
        return answer

    def _spend(self, steps: int) -> None:
        meter.tick()
        self._steps += steps
        if self._steps > self._max_steps:
            self._max_steps //= 2  # so that a goal's hopeless problems share about twice the limit
            raise OutOfSteps

    def _with_choices(
        self, choices: list[Choice], constraints: list[Constraint], bit: int
    ) -> Answer:
        """`bit` is the first that no open split uses."""
        answer = self._conjunction(0, constraints, bit)
        if isinstance(answer, Model):
            for choice in choices:
                if not answer.satisfies(choice.cases[0]) and not answer.satisfies(choice.cases[1]):
                    cases = [[assumed(each, bit) for each in case] for case in choice.cases]
                    solve = partial(self._with_choices, choices)
                    return self._split(choice, [constraints + case for case in cases], solve, bit)
        return answer

    def _split(
        self,
        choice: Choice,
        cases: list[list[Constraint]],
        solve: Callable[[list[Constraint], int], Answer],
        bit: int,
    ) -> Answer:
        parts: list[Refutation] = []
        for constraints in cases:
            self._spend(1)
            with meter:
                answer = solve(constraints, bit << 1)
            if isinstance(answer, Model) or not answer.cases & bit:
                return answer  # a refutation that does without the case serves for both
            parts.append(answer)
        return Split(choice, parts, bit)

    def _conjunction(self, width: int, constraints: list[Constraint], bit: int) -> Answer:
        """A form that has only `width` + 1 values left is worth trying them all."""
        system = Elimination(self._variables)
        answer = system.run(constraints) or self._inequalities(system, width, bit)
        if isinstance(answer, Model):
            for variable, equation in reversed(system.solved.items()):
                answer.values[variable] = 0
                answer.values[variable] = -answer.value(equation.form) * equation.form[variable]
        return answer

    def _inequalities(self, system: Elimination, width: int, bit: int) -> Answer:
        known = list(system.inequalities.values())
        found = self._search(known, 1)
        if not isinstance(found, _Gap):
            return found
        if system.shorten():
            self._spend(1)
            with meter:
                return system.run(known) or self._inequalities(system, width, bit)
        relaxed = self._search(known, _FINE)  # no split is needed if there is no rational solution
        if isinstance(relaxed, Refutation):
            return relaxed
        a, b = found.lower.form[found.variable], -found.upper.form[found.variable]
        width = max(width, min(a, b))
        if system.narrowest is not None and system.width <= width:
            half = dict(system.narrowest.form)
            add_multiple(half, -((system.width + 1) // 2), {ONE: 1})
            return self._branch(known, half, None, width, bit)
        return self._dark_shadow(known, [(b, found.lower), (a, found.upper)], width, bit)

    def _search(self, known: list[Constraint], scale: int) -> "Answer | _Gap":
        """Look for values that are multiples of `1 / scale`. What it learns is added to `known`."""
        order = _assignment_order(known)
        positions = {variable: position for position, variable in enumerate(order)}
        positions[ONE] = -1
        bounds: list[list[Constraint]] = [[] for _ in order]  # each under its last variable
        for inequality in known:
            bounds[max([positions[variable] for variable in inequality.form])].append(inequality)
        model, position = Model(self._seed), 0
        model.values[ONE] = scale
        while position < len(order):
            meter.tick()
            variable = order[position]
            clash = self._assign(model, variable, bounds[position])
            if clash is None:
                position += 1
                continue
            self._spend(1 + len(bounds[position]) // _BOUNDS_PER_STEP)
            lower, upper = clash
            a, b = lower.form[variable], -upper.form[variable]
            shadow = tightened(Combination([(b, lower), (a, upper)]))
            if shadow.is_false():
                return Contradiction(shadow)
            if model.value(shadow.form) >= 0:
                return _Gap(variable, lower, upper)
            known.append(shadow)
            position = max([positions[each] for each in shadow.form])
            bounds[position].append(shadow)
        return model

    def _assign(
        self, model: Model, variable: int, bounds: list[Constraint]
    ) -> tuple[Constraint, Constraint] | None:
        """Give `variable` a value, or return a lower and an upper bound that allow none."""
        lower: Constraint | None = None
        upper: Constraint | None = None
        least = most = model.values[variable] = 0
        for bound in bounds:
            coefficient, rest = bound.form[variable], model.value(bound.form)
            if coefficient > 0:
                if lower is None or -(rest // coefficient) > least:
                    lower, least = bound, -(rest // coefficient)
            elif upper is None or rest // -coefficient < most:
                upper, most = bound, rest // -coefficient
        if lower is not None and upper is not None and least > most:
            return lower, upper
        leaning, offset = self._leanings.get(variable), model.arbitrary(variable)
        if leaning == HIGHEST and upper is not None:
            value = most
        elif leaning == LOWEST and lower is not None:
            value = least
        elif lower is None or upper is None:
            value = most - offset if lower is None else least + offset
        else:
            is_whole = model.values[ONE] == 1
            value = least + offset % (most - least + 1) if is_whole else (least + most) // 2
        model.values[variable] = value
        return None

    def _dark_shadow(
        self, known: list[Constraint], pair: list[tuple[int, Constraint]], width: int, bit: int
    ) -> Answer:
        """Either the two bounds are so far apart that an integer fits, or one is nearly tight."""
        (b, _), (a, _) = pair
        room = dict(Combination(pair).form)
        add_multiple(room, -(a - 1) * (b - 1), {ONE: 1})
        return self._branch(known, room, pair[a <= b], width, bit)

    def _branch(
        self,
        known: list[Constraint],
        form: Polynomial,
        addend: tuple[int, Constraint] | None,
        width: int,
        bit: int,
    ) -> Answer:
        """Split on `0 ≤ form`. Where that fails, its sum with `addend` is noted as well."""
        original = self._variables.expanded(form)
        choice = Choice([Bound(original, False)], [Bound(opposite(original), False)])
        holds, fails = assumed(choice.cases[0][0], bit), assumed(choice.cases[1][0], bit)
        holds.form, fails.form = form, opposite(form)
        noted: list[Constraint] = [] if addend is None else [Combination([(1, fails), addend])]
        cases = [[*known, holds], [*known, fails, *noted]]
        return self._split(choice, cases, partial(self._conjunction, width), bit)


def _assignment_order(inequalities: list[Constraint]) -> list[int]:
    """Those with small coefficients come last, since eliminating them loses nothing."""
    largest: dict[int, int] = {}
    for inequality in inequalities:
        for variable, coefficient in inequality.form.items():
            largest[variable] = max(largest.get(variable, 0), abs(coefficient))
    largest.pop(ONE, None)
    return [variable for _, variable in sorted([(-k, each) for each, k in largest.items()])]
