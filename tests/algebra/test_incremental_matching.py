"""When the rounds find nothing more, matching every pattern everywhere must find nothing either."""

import random

import pytest

import hcongr
from hcongr import runtime
from hcongr.context.options import DEFAULTS
from hcongr.ematch.agenda import Candidate
from hcongr.ematch.allowance import Allowance
from hcongr.ematch.matcher import Matcher
from hcongr.search.lemmas import Instantiation
from hcongr.search.solver import Solver
from tests.search.goals import SEEDS

CONSTANTS = [f"c{i}" for i in range(8)]
DECLARATIONS = "axiom A : Type\naxiom f : A → A\naxiom g : A → A\naxiom k : A → A → A\n" + "".join(
    f"axiom {name} : A\n" for name in CONSTANTS
)


def term(rng, leaves, depth):
    if depth == 0:
        return rng.choice(leaves)
    head = rng.choice("fgk")
    args = [term(rng, leaves, rng.randrange(depth)) for _ in range(1 + (head == "k"))]
    return f"({head} {' '.join(args)})"


def lemma(rng, number):
    """Its right side makes at most one new term, so that most searches end."""
    pattern = [term(rng, ["x", "x", "y", "c0"], 2) for _ in range(rng.choice([1, 1, 2]))]
    bound = [name for name in "xy" if name in "".join(pattern)]
    if not bound:
        return ""
    right = term(rng, [*bound, "c1"], rng.choice([0, 0, 1]))
    signature = f"l{number} ({' '.join(bound)} : A) : {pattern[0]} = {right}"
    return f"@[ematch {' '.join(pattern)}] axiom {signature}\n"


def missed_matches(context):
    """How many instances were made and how many were missed, unless a limit ended the search."""
    solver = Solver()
    solver.visit(context, {**DEFAULTS, "ematch.instances": 200})
    closure, instantiation = solver.closure, Instantiation(solver, context, [])
    instantiation.saturate((closure.false, closure.true))
    if instantiation.limit is not None:
        return 0, 0
    rounds, keys = instantiation._rounds, set()

    def report(trigger, match):
        keys.add(Candidate(trigger.scheme, match, 1).key())

    matcher = Matcher(closure, Allowance(DEFAULTS, 0.0), report)
    for trigger in rounds.lemmas.triggers:
        matcher.everywhere(trigger)
    return len(keys), len(keys - {candidate.key() for candidate in rounds._agenda.candidates})


@pytest.mark.parametrize("seed", SEEDS)
def test_no_match_is_missed(seed):
    rng, total = random.Random(seed), 0
    for _ in range(15):
        text = DECLARATIONS + "".join(lemma(rng, number) for number in range(4))
        for number in range(8):
            text += f"axiom h{number} : {term(rng, CONSTANTS, 3)} = {term(rng, CONSTANTS, 1)}\n"
        context = hcongr.load(text)._context
        found, missed = runtime.run(lambda context=context: missed_matches(context), None)
        assert missed == 0, text
        total += found
    assert total > 20
