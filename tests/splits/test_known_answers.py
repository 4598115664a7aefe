"""Documents of goals with known answers.

A name that starts with `no_` stays unproved, and only one that starts with `classical_` may rest
on excluded middle.
"""

import textwrap
from pathlib import Path

import pytest

import hcongr
from hcongr.context.options import DEFAULTS, DEPTH, SPLITS
from hcongr.explain.render import as_text
from tests.search.test_manual import blocks, page

HERE = Path(__file__).parent
FILES = [HERE.parent / "cases" / "5-splits.lean", *sorted(HERE.glob("*.hcc"))]


def goals_of(text):
    document = hcongr.Document("set_option autoImplicit true\n" + text)
    document.check()
    faults = [d for d in document.diagnostics if d.severity == "error" and not d.about_goal]
    assert [f"{d.line - 1}: {d.message}" for d in faults] == []
    return document.goals


def answer(goal):
    return goal.status, "Classical.em" in goal.axioms


def known_answer(goal):
    name = goal.name.rpartition(".")[2]
    return "unproved" if name.startswith("no_") else "proved", name.startswith("classical_")


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_every_goal_gets_its_known_answer(path):
    goals = goals_of(path.read_text())
    assert {g.name: answer(g) for g in goals} == {g.name: known_answer(g) for g in goals}


def test_equivalent_conditions_need_no_axiom():
    goals = goals_of((HERE / "conditionals.hcc").read_text())
    plain = [g for g in goals if g.name.startswith(("if_", "and_", "or_", "decided", "lawful"))]
    assert plain and [g.name for g in plain if g.axioms] == []


def test_the_manual():
    source = "".join(blocks("grind.md", "lean"))
    goals = goals_of(source)
    assert {g.name: answer(g) for g in goals} == {g.name: known_answer(g) for g in goals}
    document, named = hcongr.Document(source), {goal.name: goal for goal in goals}
    tree, branch = blocks("grind.md", "text")
    assert textwrap.indent(tree, "  ") in as_text(document.explain(named["either"]))
    assert branch.strip() in document.explain(named["no_one_side"]).hints
    for name in (SPLITS, DEPTH):
        assert f"| `{name}` | {DEFAULTS[name]} |" in page("grind.md")
