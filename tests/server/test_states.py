"""The `hcongr/*` methods on states, which need no `initialize`."""

import pytest

from tests.server.wire import CONTEXT, DOCUMENT


@pytest.fixture
async def base(wire):
    return await wire.declare(CONTEXT)


async def test_branches_do_not_see_each_other_and_outlive_their_parent(wire, base):
    left = await wire.assume("a = b", state=base)
    right = await wire.assume("f a ≠ f b", state=base)
    assert await wire.verdict("f a", "f b", state=base) == "unknown"
    assert await wire.result("hcongr/release", states=[base]) == {"live": 2}
    for _ in range(2):
        assert await wire.verdict("f a", "f b", state=left) == "equal"
        assert await wire.verdict("f a", "f b", state=right) == "distinct"


async def test_contradictory_hypotheses_make_everything_equal(wire, base):
    state = await wire.assume("a = b", state=base)
    clash = await wire.result("hcongr/assert", state=state, statement="f a ≠ f b", name="no")
    assert (clash["name"], clash["consistent"]) == ("no", False)
    answer = await wire.result("hcongr/query", state=clash["state"], lhs="a", rhs="c")
    assert answer == {"verdict": "equal", "consistent": False}


async def test_declare_reports_its_goals(wire, base):
    source = "theorem t (h : a = b) : f a = f b := by cc\nexample : a = c := by cc"
    proved, unproved = (await wire.result("hcongr/declare", state=base, source=source))["goals"]
    assert (proved["name"], proved["status"], proved["hypotheses"]) == ("t", "proved", ["h"])
    assert (unproved["name"], unproved["status"], unproved["line"]) == (None, "unproved", 2)
    assert unproved["range"]["end"] == {"line": 1, "character": 24}


async def test_explain_gives_a_term_that_checks(wire, base):
    state = await wire.declare("variable (h : a = b) (idle : c = f c)", state=base)
    found = await wire.result("hcongr/explain", state=state, goal="f a = f b")
    assert (found["status"], found["hypotheses"]) == ("proved", ["h"])
    assert [(step["lhs"], step["rhs"]) for step in found["steps"]] == [("f a", "f b")]
    source = f"example : f a = f b := {found['proof']}"
    [goal] = (await wire.result("hcongr/declare", state=state, source=source))["goals"]
    assert goal["status"] == "proved"


async def test_explain_takes_a_tactic_and_gives_hints(wire, base):
    at = {"state": await wire.assume("∀ x, f x = x", state=base), "goal": "f (f a) = a"}
    by_cc = await wire.result("hcongr/explain", **at)
    assert (by_cc["status"], by_cc["proof"]) == ("unproved", None)
    assert any("ematch" in hint for hint in by_cc["hints"])
    assert (await wire.result("hcongr/explain", **at, tactic="ematch"))["status"] == "proved"


async def test_classes(wire, base):
    state = await wire.assume("f a = b", name="h", state=base)
    found = await wire.result("hcongr/classes", state=state)
    assert ["b", "f a"] in map(sorted, found["classes"])
    assert (found["hypotheses"], found["statements"]) == (["h"], ["f a = b"])


@pytest.mark.parametrize(
    ("method", "params", "field", "line", "column"),
    [
        ("declare", {"source": "axiom k : A\naxiom m : Oops"}, "source", 2, 11),
        ("assert", {"statement": "a = oops"}, "statement", 1, 5),
        ("assert", {"statement": "a = b", "name": "two words"}, "name", 1, 1),
        ("explain", {"goal": "a = oops"}, "goal", 1, 5),
        ("explain", {"goal": "a = a", "tactic": "ematch", "lemmas": ["oops"]}, "lemmas", 1, 1),
        ("query", {"lhs": "f oops", "rhs": "a"}, "lhs", 1, 3),
        ("query", {"lhs": "a", "rhs": "f (f oops)"}, "rhs", 1, 6),
    ],
)
async def test_bad_text_says_where_and_changes_nothing(
    wire, base, method, params, field, line, column
):
    error = await wire.error(f"hcongr/{method}", state=base, **params)
    assert error["code"] == -32803
    [found] = error["data"]["diagnostics"]
    assert (found["field"], found["line"], found["column"]) == (field, line, column)
    assert found["range"]["start"] == {"line": line - 1, "character": column - 1}
    assert await wire.result("hcongr/release", states=[]) == {"live": 1}
    assert (await wire.error("hcongr/query", state=base, lhs="k", rhs="k"))["code"] == -32803


async def test_release_is_all_or_nothing(wire, base):
    assert (await wire.error("hcongr/release", states=[base, "other"]))["code"] == -32803
    assert await wire.verdict("a", "a", state=base) == "equal"
    assert await wire.result("hcongr/release", states=[base, base]) == {"live": 0}
    assert "unknown state" in (await wire.error("hcongr/classes", state=base))["message"]


async def test_an_unknown_document_fails(wire):
    error = await wire.error("hcongr/goals", **DOCUMENT)
    assert error["code"] == -32803
    assert "`initialize` and `textDocument/didOpen`" in error["message"]


async def test_the_limit_on_live_states_holds_for_requests_sent_at_once(wire, base):
    started = [wire.start("hcongr/assert", state=base, statement="a = b") for _ in range(510)]
    responses = [await wire.response(request) for request in started]
    refusals = [response["error"]["message"] for response in responses if "error" in response]
    assert len(refusals) == 11
    assert all("limit of 500 live states" in refusal for refusal in refusals)
    assert await wire.result("hcongr/release", states=[base]) == {"live": 499}
    assert await wire.declare("")


async def test_deep_terms_are_answered_and_deeper_ones_refused(wire, base):
    def tower(depth, foot):
        return "f (" * depth + foot + ")" * depth

    state = await wire.assume("a = b", state=base)
    assert await wire.verdict(tower(2000, "a"), tower(2000, "b"), state=state) == "equal"
    error = await wire.error("hcongr/query", state=state, lhs=tower(100_000, "a"), rhs="a")
    assert error["code"] == -32803
    assert "limit" in error["message"]
