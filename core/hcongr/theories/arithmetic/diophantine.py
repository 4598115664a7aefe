"""Solves linear equations over the integers, so that only inequalities are left."""

from typing import Final

from hcongr.kernel.meter import meter
from hcongr.theories.arithmetic.constraints import (
    Combination,
    Constraint,
    Contradiction,
    Cut,
    Squeeze,
    tightened,
)
from hcongr.theories.arithmetic.polynomials import ONE, Polynomial, add_multiple

_MAX_COLUMNS: Final = 16  # more variables than this are not reduced


class NewVariables:
    """Variables that stand for integer combinations of others. They are numbered from -1 down."""

    def __init__(self) -> None:
        self._meanings: list[Polynomial] = []

    def make(self, meaning: Polynomial) -> int:
        self._meanings.append(self.expanded(meaning))
        return -len(self._meanings)

    def expanded(self, form: Polynomial) -> Polynomial:
        """`form` in the variables of the problem."""
        total: Polynomial = {}
        for variable, k in form.items():
            add_multiple(total, k, self._meanings[-variable - 1] if variable < 0 else {variable: 1})
        return total


class Elimination:
    """Takes constraints in, and keeps the strongest inequality for each direction.

    An equation is solved for a variable with the coefficient ±1. If it has none, changes of
    variable make one as Euclid's algorithm would, so large coefficients cost their digits.
    """

    def __init__(self, variables: NewVariables) -> None:
        self.solved: dict[int, Constraint] = {}  # each has no variable that was solved before it
        self.inequalities: dict[frozenset[tuple[int, int]], Constraint] = {}
        # Of the forms with two bounds, the one with the fewest values: `0 ≤ form ≤ width`.
        self.narrowest: Constraint | None = None
        self.width = 0
        self._variables = variables
        self._ranks: dict[int, int] = {}

    def run(self, constraints: list[Constraint]) -> Contradiction | None:
        equations = [each for each in constraints if each.is_equation]
        inequalities = [each for each in constraints if not each.is_equation]
        while True:
            for equation in equations:
                if (contradiction := self._solve(equation)) is not None:
                    return contradiction
            equations, self.inequalities, self.narrowest = [], {}, None
            for inequality in inequalities:
                if (contradiction := self._keep(inequality, equations)) is not None:
                    return contradiction
            if not equations:
                return None
            inequalities = list(self.inequalities.values())

    def _substituted(self, constraint: Constraint) -> Constraint:
        ranks = self._ranks
        while True:
            meter.tick()
            found = [
                (ranks[variable], variable) for variable in constraint.form if variable in ranks
            ]
            if not found:
                return constraint
            variable = min(found)[1]
            equation = self.solved[variable]
            factor = -constraint.form[variable] * equation.form[variable]
            constraint = Combination([(1, constraint), (factor, equation)], constraint.is_equation)

    def _solve(self, equation: Constraint) -> Contradiction | None:
        while True:
            equation = self._substituted(equation)
            divisor = equation.divisor()
            if divisor == 0:
                return Contradiction(equation) if equation.form else None
            if divisor > 1:
                lower, upper = Cut(equation, divisor), Cut(Combination([(-1, equation)]), divisor)
                if equation.form.get(ONE, 0) % divisor:
                    return Contradiction(Combination([(1, lower), (1, upper)]))
                equation = Squeeze(lower, upper)
            form = equation.form
            variable = -min([(abs(k), -each) for each, k in form.items() if each != ONE])[1]
            if abs(form[variable]) == 1:
                self._eliminate(variable, equation)
                return None
            pivot = form[variable]
            meaning = {each: k // pivot for each, k in form.items() if each != ONE and k // pivot}
            self._rename(variable, meaning)

    def _eliminate(self, variable: int, equation: Constraint) -> None:
        self._ranks[variable] = len(self._ranks)
        self.solved[variable] = equation

    def _rename(self, variable: int, meaning: Polynomial) -> int:
        """Replace `variable` by a new one for `meaning`, in which it has the coefficient 1."""
        new = self._variables.make(meaning)
        self._eliminate(variable, Constraint({**meaning, new: -1}, True))
        return new

    def shorten(self) -> bool:
        """Change variables while that makes the inequalities' coefficients much smaller.

        This is lattice reduction, by pairs of columns. It turns a region that is thin in a slanting
        direction, so that the new variables have few values. Whether it changed any.
        """
        columns: dict[int, Polynomial] = {}
        for row, inequality in enumerate(self.inequalities.values()):
            for variable, coefficient in inequality.form.items():
                columns.setdefault(variable, {})[row] = coefficient
        columns.pop(ONE, None)
        count = len(self.solved)
        while len(columns) <= _MAX_COLUMNS and (found := _reducible_pair(columns)) is not None:
            long, short, factor = found
            add_multiple(columns[long], -factor, columns[short])
            columns[self._rename(short, {short: 1, long: factor})] = columns.pop(short)
        return len(self.solved) > count

    def _keep(self, inequality: Constraint, equations: list[Constraint]) -> Contradiction | None:
        """If it meets its opposite in an equation, that goes among the `equations`."""
        inequality = tightened(self._substituted(inequality))
        items = [item for item in inequality.form.items() if item[0] != ONE]
        if not items:
            return Contradiction(inequality) if inequality.is_false() else None
        key, constant = frozenset(items), inequality.form.get(ONE, 0)
        other = self.inequalities.get(key)
        if other is not None and other.form.get(ONE, 0) <= constant:
            return None
        self.inequalities[key] = inequality
        facing = self.inequalities.get(frozenset([(variable, -k) for variable, k in items]))
        if facing is not None:
            width = constant + facing.form.get(ONE, 0)
            if width < 0:
                return Contradiction(Combination([(1, facing), (1, inequality)]))
            if width == 0:
                equations.append(Squeeze(facing, inequality))
            elif self.narrowest is None or width < self.width:
                self.narrowest, self.width = inequality, width
        return None


def _dot(a: Polynomial, b: Polynomial) -> int:
    return sum([k * b.get(row, 0) for row, k in a.items()])


def _reducible_pair(columns: dict[int, Polynomial]) -> tuple[int, int, int] | None:
    """A column, another, and a multiple of the second that takes half of the first's length."""
    for short, column in columns.items():
        meter.tick()
        norm = _dot(column, column)
        for long, other in columns.items() if norm else []:
            product = _dot(column, other)
            factor = (2 * product + norm) // (2 * norm)
            saved = factor * (2 * product - factor * norm)
            if long != short and saved and 4 * saved >= 3 * _dot(other, other):
                return long, short, factor
    return None
