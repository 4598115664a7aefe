"""Universe levels, kept in the form `max c (a₁ + k₁) … (aₙ + kₙ)`."""

from typing import Final, cast

from hcongr.kernel.interning import enter, table
from hcongr.kernel.meter import meter

HOLE_PREFIX: Final = "?"  # a variable so named is yet to be inferred; no declaration may hold one


class Atom:
    """A variable, or an `imax` whose right side may or may not be zero."""

    def __init__(self, name: str, operands: "tuple[Level, Level] | None") -> None:
        self.name = name  # of an `imax`, its text, which a variable's name could imitate
        self.operands = operands
        self.key: object = name if operands is None else operands  # only equal atoms share it


class Level:
    """An interned level. `offsets` is sorted by name; `floor` is 0 if an offset implies it."""

    def __init__(self, floor: int, offsets: list[tuple[Atom, int]]) -> None:
        self.floor = floor
        self.offsets = offsets
        variables: dict[str, None] = {}
        for atom, _ in offsets:
            if atom.operands is None:
                variables[atom.name] = None
            else:
                for operand in atom.operands:
                    variables.update(dict.fromkeys(operand.variables))
        self.variables: list[str] = list(variables)
        self.has_hole = any(name.startswith(HOLE_PREFIX) for name in variables)
        self.least = max([floor, *(k for _, k in offsets)])  # a lower bound on its value

    def __str__(self) -> str:
        parts = [atom.name if k == 0 else f"{atom.name}+{k}" for atom, k in self.offsets]
        if self.floor or not parts:
            parts.insert(0, str(self.floor))
        text = parts.pop()
        while parts:
            text = f"max {bracket(parts.pop())} {bracket(text)}"
        return text


def bracket(text: str) -> str:
    return f"({text})" if " " in text or "+" in text else text


def _level(floor: int, offsets: list[tuple[Atom, int]]) -> Level:
    if len(offsets) > 1:
        highest: dict[object, tuple[Atom, int]] = {}
        for atom, k in offsets:
            if atom.key not in highest or highest[atom.key][1] < k:
                highest[atom.key] = (atom, k)
        offsets = sorted(highest.values(), key=lambda offset: offset[0].name)
    if any(k >= floor for _, k in offsets):
        floor = 0
    key: object = ("level", floor, tuple([(atom.key, k) for atom, k in offsets]))
    return cast(Level, table.get(key) or enter(key, Level(floor, offsets)))


def constant(value: int) -> Level:
    return _level(value, [])


def variable(name: str) -> Level:
    return _level(0, [(Atom(name, None), 0)])


ZERO: Final = constant(0)
ONE: Final = constant(1)


def plus(level: Level, k: int) -> Level:
    if k == 0:
        return level
    return _level(level.floor + k, [(atom, n + k) for atom, n in level.offsets])


def minus(level: Level, k: int) -> Level | None:
    """The level that is `k` below, if there is one."""
    if k == 0:
        return level
    if level.least < k or any(offset < k for _, offset in level.offsets):
        return None
    result = constant(max(level.floor - k, 0))
    for atom, offset in level.offsets:
        base = variable(atom.name) if atom.operands is None else imax(*atom.operands)
        result = maximum(result, plus(base, offset - k))
    return result


def maximum(a: Level, b: Level) -> Level:
    if a is b or b is ZERO:
        return a
    if a is ZERO:
        return b
    return _level(max(a.floor, b.floor), a.offsets + b.offsets)


def imax(a: Level, b: Level) -> Level:
    """Zero when `b` is, and `max a b` otherwise.

    A nested `imax` stays nested: Lean's kernel does not equate it with `imax (max a b) c`.
    """
    if b is ZERO or a is b or a is ZERO or a is ONE:
        return b
    if b.least > 0:
        return maximum(a, b)
    return _level(0, [(Atom(f"(imax {bracket(str(a))} {bracket(str(b))})", (a, b)), 0)])


def substitute(level: Level, values: dict[str, Level]) -> Level:
    if not level.variables:
        return level
    if not level.floor and len(level.offsets) == 1 and level.offsets[0][0].operands is None:
        atom, k = level.offsets[0]
        return plus(values[atom.name], k) if atom.name in values else level
    with meter:
        result = constant(level.floor) if level.floor else ZERO
        for atom, k in level.offsets:
            if atom.operands is not None:
                left, right = atom.operands
                value = imax(substitute(left, values), substitute(right, values))
            else:
                value = values.get(atom.name) or variable(atom.name)
            result = maximum(result, plus(value, k))
        return result


def at_most(a: Level, b: Level) -> bool:
    """Whether `a ≤ b` for all values of the variables."""
    if a is b:
        return True
    for atom, _ in a.offsets + b.offsets:
        if atom.operands is not None:
            # Each split decides whether one variable on the right of an `imax` is zero.
            name = _guard(atom.operands[1])
            with meter:
                return all(
                    at_most(substitute(a, {name: case}), substitute(b, {name: case}))
                    for case in (ZERO, plus(variable(name), 1))
                )
    bounds = {atom.name: k for atom, k in b.offsets}
    return a.floor <= b.least and all(k <= bounds.get(atom.name, -1) for atom, k in a.offsets)


def _guard(level: Level) -> str:
    atom = level.offsets[0][0]
    return atom.name if atom.operands is None else _guard(atom.operands[1])


def equivalent(a: Level, b: Level) -> bool:
    return a is b or (at_most(a, b) and at_most(b, a))
