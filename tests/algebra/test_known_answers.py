"""Documents about operators and relations. A goal whose name starts with `no_` stays unproved."""

import random
import re
from pathlib import Path

import pytest

from hcongr.context.options import CRITICAL_PAIRS, DEFAULTS
from tests.export import coqc, lean
from tests.export.documents import source_of
from tests.search.goals import ROOT, check, wrong_answers
from tests.search.test_manual import blocks, page

OWN = sorted(Path(__file__).parent.glob("*.hcc"))
CASES = sorted((ROOT / "tests" / "cases").glob("6-*"))


def text_of(path):
    return "set_option autoImplicit true\n" + path.read_text("utf-8")


@pytest.mark.parametrize("path", OWN + CASES, ids=lambda path: path.name)
def test_every_goal_gets_its_known_answer(path):
    goals = check(text_of(path))
    assert goals and wrong_answers(goals) == []
    assert {goal.status for goal in goals} == {"proved", "unproved"}
    assert [goal.name for goal in goals if "Classical.em" in goal.axioms] == []


def test_cc_is_enough_for_operators_and_needs_no_axiom():
    source = text_of(ROOT / "tests/cases/6-algebra.lean").partition("section Indices")[0]
    goals = check(source.replace("by grind", "by cc"))
    assert len(goals) > 10 and wrong_answers(goals) == []
    assert {g.name: g.axioms for g in goals if g.axioms} == {"as_an_index": ["eq_of_heq"]}


@pytest.mark.parametrize("seed", range(4))
def test_laws_and_hypotheses_may_come_in_any_order(seed):
    facts = ["[Std.Associative op]", "[Std.Commutative op]", "[Std.LawfulIdentity op e]"]
    facts += ["(_ : Equivalence r)", "(h : op' (op' a b) c = d)", "(k : op' = op)"]
    facts += ["(l : r' (op d e) a)", "(m : r' = r)"]
    random.Random(seed).shuffle(facts)
    (goal,) = check(
        "variable (A : Type) (op op' : A → A → A) (r r' : A → A → Prop) (a b c d e : A)\n"
        f"example {' '.join(facts)} : r a (op b (op c a)) := by cc"
    )
    assert goal.status == "proved"


def test_the_manual():
    goals = check("".join(blocks("algebra.md", "lean")))
    assert goals and wrong_answers(goals) == []
    stopped = [goal.message.splitlines()[0] for goal in goals if goal.status == "limit"]
    assert stopped == [text.strip() for text in blocks("algebra.md", "text")]
    listed = re.findall(r"`set_option cc.criticalPairs N` \| (\d+)", page("algebra.md"))
    assert listed == [str(DEFAULTS[CRITICAL_PAIRS])]


@coqc.needs_coq
@pytest.mark.parametrize("path", OWN, ids=lambda path: path.name)
def test_coq_accepts_the_proofs(path):
    coqc.checked_by_coq(source_of(path))


@lean.needs_lean
@pytest.mark.parametrize("name", ["operators.hcc", "relations.hcc"])
def test_lean_accepts_the_proofs(name):
    lean.checked_by_lean(source_of(Path(__file__).with_name(name)))
