"""Universe levels against their meaning as functions of natural numbers."""

import itertools
import random

import pytest

from hcongr.kernel import levels

NAMES = "uvw"
# Offsets stay below 4, so a difference between two levels shows at one of these values.
POINTS = [dict(zip(NAMES, point, strict=True)) for point in itertools.product([0, 1, 9], repeat=3)]


def sample(rng, depth):
    """A level, and its value at each point as plain arithmetic gives it."""
    if depth == 0 or rng.random() < 0.15:
        leaf = rng.choice([0, 1, 2, *NAMES, *NAMES])
        level = levels.constant(leaf) if isinstance(leaf, int) else levels.variable(leaf)
        return level, [point.get(leaf, leaf) for point in POINTS]
    (a, xs), (b, ys) = sample(rng, depth - 1), sample(rng, depth - 1)
    kind = rng.choice(["succ", "max", "imax", "imax"])
    if kind == "succ":
        return levels.plus(a, 1), [x + 1 for x in xs]
    if kind == "max":
        return levels.maximum(a, b), list(map(max, xs, ys))
    return levels.imax(a, b), [y and max(x, y) for x, y in zip(xs, ys, strict=True)]


def values_of(level):
    closed = [{name: levels.constant(n) for name, n in point.items()} for point in POINTS]
    return [levels.substitute(level, point).floor for point in closed]


@pytest.mark.parametrize("seed", range(3))
def test_comparison_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    samples = [sample(rng, 3) for _ in range(40)]
    verdicts = []
    for (a, xs), (b, ys) in itertools.product(samples, repeat=2):
        verdicts.append(levels.at_most(a, b))
        assert verdicts[-1] == all(x <= y for x, y in zip(xs, ys, strict=True)), f"{a} ≤ {b}"
        assert levels.equivalent(a, b) == (xs == ys)
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.9


def test_normal_forms_keep_their_meaning():
    rng = random.Random(0)
    for _ in range(200):
        level, values = sample(rng, 3)
        assert values_of(level) == values
        assert (level is levels.ZERO) == (max(values) == 0)
        assert (level.least > 0) == (min(values) > 0)
        if (lower := levels.minus(level, 1)) is not None:
            assert values_of(lower) == [value - 1 for value in values]


@pytest.mark.parametrize(
    ("name", "imitated"),
    [("2", levels.constant(2)), ("a+1", levels.plus(levels.variable("a"), 1))],
)
def test_a_variable_is_not_the_level_that_its_name_spells(name, imitated):
    v = levels.variable("v")
    whole = levels.imax(imitated, v)
    assert not levels.equivalent(levels.imax(levels.variable(name), v), whole)
    assert not levels.equivalent(levels.variable(str(whole)), whole)
    assert not levels.equivalent(levels.maximum(whole, levels.variable(str(whole))), whole)
