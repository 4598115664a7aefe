"""Verdicts against z3, and the use of excluded middle against intuitionistic logic."""

import pytest

from tests.search.goals import SEEDS, check
from tests.splits.formulas import FALSE, HEADER, Generator, is_intuitionistic, is_valid, theorem


@pytest.fixture(autouse=True)
def no_hints(monkeypatch):
    """They cost more than the search, and have tests of their own."""
    monkeypatch.setattr("hcongr.checking.goals.hints_for", lambda *_: ([], []), raising=False)


def goals_for(problems):
    return check(HEADER + "".join(theorem(f"t{i}", *p) for i, p in enumerate(problems)))


def assert_agrees_with_z3(problems):
    expected = ["proved" if is_valid(*problem) else "unproved" for problem in problems]
    assert [goal.status for goal in goals_for(problems)] == expected
    return expected


@pytest.mark.parametrize("seed", SEEDS)
def test_boolean_combinations_of_equations(seed):
    random = Generator(seed)

    def problem():
        facts = [random.formula(3, random.atom) for _ in range(random.randrange(2, 9))]
        return facts, random.formula(2, random.atom)

    problems = [problem() for _ in range(40)]
    valid = [p for p in problems if is_valid(*p)][:5]
    invalid = [p for p in problems if not is_valid(*p)][:5]
    assert set(assert_agrees_with_z3(valid + invalid)) == {"proved", "unproved"}


@pytest.mark.parametrize("seed", SEEDS)
def test_clauses_that_need_learning(seed):
    random = Generator(seed)
    atoms = [random.atom() for _ in range(40)]
    clauses = [random.clause(atoms) for _ in range(random.randrange(70, 130))]
    assert_agrees_with_z3([(clauses, FALSE), (clauses[10:], random.atom())])


@pytest.mark.parametrize("seed", SEEDS)
def test_excluded_middle_is_used_only_where_it_is_needed(seed):
    random = Generator(seed)
    problems = []
    while len(problems) < 25:
        facts = [random.formula(3, random.variable) for _ in range(random.randrange(3))]
        goal = random.formula(3, random.variable)
        problems += [(facts, goal)] if is_valid(facts, goal) else []
    found = [(goal.status, "Classical.em" in goal.axioms) for goal in goals_for(problems)]
    assert found == [("proved", not is_intuitionistic(*problem)) for problem in problems]
