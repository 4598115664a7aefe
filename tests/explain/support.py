"""What must be true of every explanation. Each check goes back through `hcongr check`."""

import re
from pathlib import Path

import hcongr
from hcongr.explain.steps import MAX_DEPTH

CASES = Path(__file__).parents[1] / "cases"


def checked(text, faults=False):
    document = hcongr.Document(text, editable=True)
    document.check()
    assert faults or [d.message for d in document.diagnostics if _is_fault(d)] == []
    return document


def _is_fault(diagnostic):
    return diagnostic.severity == "error" and not diagnostic.about_goal


def explained(text):
    """The explanation of the last goal."""
    document = checked(text)
    return document.explain(document.goals[-1])


def with_proof(document, goal, proof):
    """The goal as it comes out with another proof. What follows it is cut off."""
    edited = document.edit(document.text[: goal.proof_span.start] + proof + "\n")
    edited.check()
    return edited.goals[-1]


def tactic_of(document, goal):
    """None unless its whole proof is one tactic."""
    found = re.fullmatch(r"by\s+(cc|ematch|grind)[^<]*", document.text[slice(*goal.proof_span)])
    return found and found[1]


def only(document, goal, names):
    tactic = tactic_of(document, goal)
    return with_proof(document, goal, f"by {tactic} only [{', '.join(names)}]")


def every_step(steps):
    found = list(steps)
    for step in found:
        found += step.steps
    return found


def depth_of(steps):
    return 1 + max([depth_of(step.steps) for step in steps]) if steps else 0


def assert_well_formed(document, explanation):
    steps = every_step(explanation.steps)
    assert 0 < depth_of(explanation.steps) <= MAX_DEPTH
    labels = [step.label for step in steps if step.label is not None]
    assert len(labels) == len(set(labels))
    assert set(labels) == {step.ref for step in steps if step.ref is not None}
    for step in steps:
        assert step.reason and bool(step.relation) == bool(step.rhs)
        if step.name is not None:
            assert step.name in explanation.hypotheses or step.kind == "lemma"  # such as `@[congr]`
        if step.span is not None and not step.name.startswith("premise_"):
            assert document.text[slice(*step.span)] in step.name
    main = [step for step in explanation.steps if step.kind != "have"]
    for calculation in [main] + [step.steps for step in steps if step.kind == "have"]:
        assert [s.rhs for s in calculation[:-1]] == [s.lhs for s in calculation[1:]]


def assert_term_checks(document, goal, explanation):
    again = with_proof(document, goal, explanation.proof)
    assert (again.status, again.axioms) == ("proved", explanation.axioms), again.message


def assert_calc_checks(document, goal, explanation):
    again = with_proof(document, goal, explanation.calc)
    assert again.status == "proved", f"{goal.name}: {again.message}"
    assert set(again.axioms) <= set(explanation.axioms)


def assert_replays(document, goal, explanation):
    names = explanation.hypotheses
    assert only(document, goal, names).status == "proved"
    for dropped in names if explanation.minimal else []:
        assert only(document, goal, [n for n in names if n != dropped]).status != "proved", dropped


def assert_missing_would_do(document, goal, explanation):
    colon = document.text.rindex(" :", goal.span.start, goal.proof_span.start - len(" := "))
    for statement in explanation.missing:
        before, after = document.text[:colon], document.text[colon : goal.span.end]
        assert checked(f"{before} (hinted : {statement}){after}").goals[-1].status == "proved"
