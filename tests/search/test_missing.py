"""The search for an instance that a match waits for, under other spellings of its arguments."""

import pytest

import hcongr
from hcongr.checking import queries
from hcongr.ematch.missing import MissingArguments
from hcongr.search.engine import Engine


@pytest.mark.parametrize(("sort", "becomes_true"), [("Prop", True), ("Type", False)])
def test_an_instance_makes_only_a_proposition_true(sort, becomes_true):
    state = hcongr.load(f"class C (n : Nat) : {sort}\nvariable (m n : Nat) (h : m = n) [C n]")
    engine, context = Engine(), state._context
    wanted = queries.sides(engine.scope, context, "C m", "C m")[0]
    solver = engine.solver()
    solver.visit(context)
    missing, closure = MissingArguments(solver.evidence), solver.closure
    missing.wait_for(wanted, [], 0)
    missing.search_variants()
    closure.saturate()
    assert (closure.nodes[wanted].root is closure.true) == becomes_true
