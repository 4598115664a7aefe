import json

from tests.cli.command import ILL_FORMED, PROVED, hcongr

BOTH = PROVED + "example :\n  f a = f b := by cc\n"


def test_explain_takes_every_goal_by_default():
    code, output, errors = hcongr("explain", "-", stdin=BOTH)
    assert (code, errors) == (1, "")
    assert output.startswith("<stdin>:2: same\n")
    assert "\n\n<stdin>:3: example\n" in output
    assert "would be equal if `a = b`" in output


def test_explain_as_json():
    code, output, _ = hcongr("explain", "-", "--goal", "same", "--json", stdin=BOTH)
    [goal] = json.loads(output)["files"][0]["goals"]
    assert (code, goal["name"], goal["status"], goal["hypotheses"]) == (0, "same", "proved", ["h"])
    assert (goal["steps"][0]["lhs"], goal["steps"][0]["rhs"]) == ("f a", "f b")
    assert goal["proof"]


def test_a_goal_may_be_picked_by_any_of_its_lines_and_drawn():
    code, output, _ = hcongr("explain", "-", "--goal", "4", "--dot", stdin=BOTH)
    assert code == 1
    assert output.split()[0] in ("graph", "digraph")


def test_an_unknown_goal_gets_the_nearest_name():
    assert hcongr("explain", "-", "--goal", "sane", stdin=BOTH) == (
        2,
        "",
        "hcongr: error: <stdin> has no goal named `sane`; did you mean `same`?\n",
    )


def test_export_succeeds_without_the_unproved_goals():
    code, output, errors = hcongr("export", "-", "--to", "coq", stdin=BOTH)
    assert (code, "same" in output) == (0, True)
    assert "1 goal not proved" in errors


def test_export_reports_errors_beside_its_output():
    code, output, errors = hcongr("export", "-", "--to", "coq", stdin=ILL_FORMED)
    assert (code, "<stdin>" in output) == (2, False)
    assert errors.startswith("<stdin>:2:24: error:")
