"""Linear constraints over the integers, each of which remembers how it was derived."""

import itertools
from math import gcd
from typing import Final

from hcongr.theories.arithmetic.polynomials import ONE, Polynomial, add_multiple

_serials: Final = itertools.count()


class Constraint:
    """`0 ≤ form`, or `0 = form`. One of no subclass is a change of variables."""

    def __init__(self, form: Polynomial, is_equation: bool) -> None:
        self.form = form
        self.is_equation = is_equation
        self.serial = next(_serials)  # it comes after all that it is derived from
        self.cases = 0  # the open splits that it rests on, as a bit for each

    def is_false(self) -> bool:
        """Whether it fails whatever the variables are, and has none."""
        form = self.form
        return len(form) == 1 and ONE in form and (self.is_equation or form[ONE] < 0)

    def divisor(self) -> int:
        """The greatest common divisor of the variables' coefficients. It is 0 if there are none."""
        divisor = 0
        for variable, coefficient in self.form.items():
            if variable != ONE:
                divisor = gcd(divisor, coefficient)
                if divisor == 1:
                    break
        return divisor


class Combination(Constraint):
    """A sum of multiples of constraints. Only an equation may have a negative factor."""

    def __init__(self, parts: list[tuple[int, Constraint]], is_equation: bool = False) -> None:
        super().__init__({}, is_equation)
        self.parts = parts
        for factor, part in parts:
            add_multiple(self.form, factor, part.form)
            self.cases |= part.cases


class Cut(Constraint):
    """An inequality divided by a common divisor of its coefficients, and rounded down."""

    def __init__(self, parent: Constraint, by: int) -> None:
        super().__init__(divided(parent.form, by), False)
        self.parent = parent
        self.by = by
        self.cases = parent.cases


class Squeeze(Constraint):
    """The equation that `0 ≤ form` and `0 ≤ -form` make."""

    def __init__(self, lower: Constraint, upper: Constraint) -> None:
        super().__init__(lower.form, True)
        self.lower = lower
        self.upper = upper
        self.cases = lower.cases | upper.cases


class Bound(Constraint):
    """A case of the split on whether `0 ≤ form`, which the solver made by itself."""


class Choice:
    """All the constraints of one of two cases hold."""

    def __init__(self, first: list[Constraint], second: list[Constraint]) -> None:
        self.cases = [first, second]


class Refutation:
    """A derivation of `False`."""

    def __init__(self, cases: int) -> None:
        self.cases = cases  # as in a constraint


class Contradiction(Refutation):
    """An inequality that says that a negative number is not negative."""

    def __init__(self, constraint: Constraint) -> None:
        super().__init__(constraint.cases)
        is_turned = constraint.form[ONE] > 0  # then it is an equation
        self.constraint = Combination([(-1, constraint)]) if is_turned else constraint


class Split(Refutation):
    """Each case of `choice` is refuted. `bit` stands for it in the refutations."""

    def __init__(self, choice: Choice, parts: list[Refutation], bit: int) -> None:
        super().__init__((parts[0].cases | parts[1].cases) & ~bit)
        self.choice = choice
        self.parts = parts


def divided(form: Polynomial, divisor: int) -> Polynomial:
    return {variable: k // divisor for variable, k in form.items() if k // divisor}


def tightened(inequality: Constraint) -> Constraint:
    divisor = inequality.divisor()
    return Cut(inequality, divisor) if divisor > 1 else inequality


def opposite(form: Polynomial) -> Polynomial:
    """`0 ≤ opposite(form)` exactly when `0 ≤ form` fails."""
    negated = {ONE: -1}
    add_multiple(negated, -1, form)
    return negated


def assumed(constraint: Constraint, bit: int) -> Constraint:
    """`constraint` as a case of the split that `bit` stands for."""
    copy = Combination([(1, constraint)], constraint.is_equation)
    copy.cases |= bit
    return copy
