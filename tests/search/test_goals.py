"""Every goal gets its known answer, in any order of its hypotheses."""

import random
from functools import cache

import pytest

from tests.search.goals import FILES, HERE, ROOT, check, shuffled, wrong_answers

GROUND = [path for path in FILES if "by ematch" not in path.read_text(encoding="utf-8")]
QUANTIFIED = [path for path in FILES if path not in GROUND]


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


@cache
def checked(path):
    text = path.read_text(encoding="utf-8")
    return text, check(text)


def with_proofs(path, proof_of):
    text, goals = checked(path)
    for goal in reversed(goals):
        proof = proof_of(goal, text[slice(*goal.proof_span)])
        text = text[: goal.proof_span.start] + proof + text[goal.proof_span.end :]
    return text


@each(FILES)
def test_known_answers(path):
    goals = checked(path)[1]
    assert goals and wrong_answers(goals) == []


@each(GROUND)
def test_ground_goals_never_stop_at_a_limit_by_accident(path):
    stopped = {goal.name for goal in checked(path)[1] if goal.status == "limit"}
    assert stopped <= {"no_costly_definition", "no_endless_beta", "no_endless_append"}


def test_a_defined_instance_does_not_use_up_the_unfoldings():
    statuses = {goal.name: goal.status for goal in checked(HERE / "algebra.hcc")[1]}
    assert statuses["no_commuting_instance"] == "unproved"


@each(GROUND)
def test_any_order(path):
    assert wrong_answers(check(shuffled(checked(path)[0], random.Random(0)))) == []


@each(QUANTIFIED)
def test_the_listed_hypotheses_replay_in_any_order(path):
    def only(goal, _):
        return "sorry" if goal.message else f"by ematch only [{', '.join(goal.hypotheses)}]"

    assert wrong_answers(check(shuffled(with_proofs(path, only), random.Random(0)))) == []


@each([ROOT / "tests" / "cases" / "1-closure.hcc", HERE / "congruence.hcc"])
def test_congruence_needs_only_uniqueness_of_identity_proofs(path):
    text, goals = checked(path)
    goals = goals + check(shuffled(text, random.Random(0)))
    assert {axiom for goal in goals for axiom in goal.axioms} == {"eq_of_heq"}


@each(sorted((ROOT / "examples").glob("*.hcc")))
def test_examples_are_proved(path):
    assert {goal.status for goal in checked(path)[1]} == {"proved"}
