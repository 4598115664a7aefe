"""Goals with known answers, their axioms and their wording."""

from functools import cache
from pathlib import Path

from tests.search.goals import check, wrong_answers

GOALS = Path(__file__).parent / "goals.hcc"


@cache
def goals():
    return {goal.name: goal for goal in check(GOALS.read_text())}


def test_known_answers():
    assert wrong_answers(goals().values()) == []
    assert {goal.status for goal in goals().values()} == {"proved", "unproved"}
