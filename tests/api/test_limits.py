import os
import subprocess
import sys
from pathlib import Path

import pytest

import hcongr
from benchmarks import workloads

CONTEXT = "variable (A : Type) (a b : A) (f : A → A) (p : Prop) (h : a = b) (hp : p)\n"
DEEP = 2_000
CASES = Path(__file__).parent.parent / "cases"


def nested(opening, core, closing, depth=DEEP):
    return opening * depth + core + closing * depth


def checked(source):
    document = hcongr.Document(source)
    document.check()
    return document


@pytest.mark.parametrize(
    "goal",
    [
        f"{nested('f (', 'a', ')')} = {nested('f (', 'b', ')')} := by cc",
        f"{nested('(', 'a', ')')} = b := by cc",
        f"{'p ∧ ' * DEEP}p := by cc",
        f"{'¬' * DEEP}p := by cc",
        f"{'∀ x : A, ' * DEEP}a = b := by cc",
        f"{'a :: ' * DEEP}[] = [{'a, ' * (DEEP - 1)}b] := by cc",
        f"{nested('(let x := f ', 'a', '; x)')} = {nested('f (', 'b', ')')} := by cc",
        f"a = b := {nested('Eq.symm (', 'h', ')')}",
        f"{'1 + ' * DEEP}0 = {DEEP} := by cc",
        f"{nested('some (', 'a', ')')} = {nested('some (', 'b', ')')} := by cc",
    ],
    ids=["apply", "parentheses", "and", "not", "forall", "list", "let", "proof", "sum", "type"],
)
def test_deep_terms_work(goal):
    assert [found.status for found in checked(f"{CONTEXT}example : {goal}").goals] == ["proved"]


@pytest.mark.parametrize(
    ("command", "limit"),
    [
        (f"#check {nested('f (', 'a', ')', 50_000)}", "limit of 5,000 levels"),
        (f"#check {'¬' * 50_000}p", "limit of 5,000 levels"),
        (f"#check 1{' + 1' * 50_000}", "limit of 5,000 levels"),
        (f"#check h{'.symm' * 50_000}", "limit of"),
        (f"#check {'9' * 5_000}", "limit of 4,000 digits"),
        (f"example : {'9' * 3_000} * {'9' * 3_000} = 0 := rfl", "limit of 4,000 digits"),
        ("#check Type 5000", "limit of 1,000"),
        (
            "example : @Nat.rec (fun _ => Bool) true (fun _ x => x) 100000000 = true := rfl",
            "limit of 200,000 reductions",
        ),
    ],
    ids=["nesting", "prefix", "left", "fields", "numeral", "product", "level", "reduction"],
)
def test_a_limit_is_named_and_stops_nothing_else(command, limit):
    document = checked(f"{CONTEXT}{command}\nexample : b = a := by cc")
    (refusal,) = document.diagnostics
    assert limit in refusal.message
    assert document.goals[-1].status == "proved"


def test_a_text_that_is_too_long_is_refused():
    text = " " * (hcongr.MAX_SOURCE_LENGTH + 1)
    assert "limit of 32,000,000 characters" in checked(text).diagnostics[0].message
    for ask in (hcongr.load, hcongr.load().assume):
        with pytest.raises(hcongr.Error, match="limit of 32,000,000 characters"):
            ask(text)


@pytest.mark.parametrize("family", ["chain", "cascade", "haystack", "dependent"])
def test_no_walk_recurses_on_the_length_of_a_proof(family):
    (goal,) = checked(workloads.write(family, 3_000, "hcc")).goals
    assert goal.status == "proved"
    assert goal.axioms in ([], ["eq_of_heq"])


def test_the_same_input_gives_the_same_bytes():
    script = (
        "import hcongr, sys\n"
        "document = hcongr.Document(open(sys.argv[1], encoding='utf-8').read())\n"
        "document.check()\n"
        "print(ascii([document.diagnostics, *map(document.explain, document.goals[:12])]))"
    )
    command = [sys.executable, "-c", script, str(CASES / "2-pitfalls.hcc")]
    outputs = {
        subprocess.run(
            command, capture_output=True, check=True, env={**os.environ, "PYTHONHASHSEED": seed}
        ).stdout
        for seed in "12"
    }
    assert len(outputs) == 1
