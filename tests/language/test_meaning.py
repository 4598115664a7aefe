"""The statement that is checked is the one that is written."""

import os
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import hcongr

HERE = Path(__file__).parent
MEANING = sorted((HERE.parent / "cases" / "8-meaning").glob("*.hcc"))
CONTEXT = "variable (A : Type) (a b : A) (f : A → A) (p q : Prop) (m n : Nat)\n"


def checked(source):
    document = hcongr.Document(source)
    document.check()
    return document


def known_answer(goal):
    name = (goal.name or "").rpartition(".")[2]
    return (
        "unproved" if name.startswith("no_") else "error" if name.startswith("bad_") else "proved"
    )


def assert_known_answers(document):
    assert document.goals
    assert [(g.line, g.status) for g in document.goals] == [
        (g.line, known_answer(g)) for g in document.goals
    ]


def messages(source, severity):
    return [d.message for d in checked(source).diagnostics if d.severity == severity]


@pytest.mark.parametrize("path", MEANING, ids=lambda path: path.stem)
def test_cases(path):
    document = checked(path.read_text(encoding="utf-8"))
    assert_known_answers(document)
    assert {d.line for d in document.diagnostics} <= {goal.line for goal in document.goals}


@pytest.mark.parametrize("name", ["as_in_lean.hcc", "released.hcc"])
def test_every_example_means_what_it_says(name):
    document = checked((HERE / name).read_text(encoding="utf-8"))
    assert document.diagnostics == []
    assert_known_answers(document)


def test_lean_agrees():
    if shutil.which("lean") is None:
        assert os.environ.get("HCONGR_REQUIRE_LEAN") != "1", "Lean is required"
        pytest.skip("Lean 4 is not installed")
    done = subprocess.run(["lean", HERE / "as_in_lean.hcc"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


SYNONYMS = "def P := Nat\ndef Q := Nat\n"
PRODUCT = SYNONYMS + "instance : Add P := ⟨Nat.mul⟩\n"


@pytest.mark.parametrize(
    "source",
    [
        PRODUCT + "theorem t (x y : P) : x + y = Nat.mul x y := rfl",
        PRODUCT + "theorem t : ((2 : P) + 3 : Nat) = 6 := rfl",
        PRODUCT + "theorem bad_rivals (x y : Q) : x + y = y + x := by cc",
        PRODUCT + "theorem bad_mixed (x : P) : n + x = n + x := rfl",
        SYNONYMS + "instance : Append (List P) := ⟨fun s _ => s⟩\n"
        "theorem t : [m] ++ [n] = [m, n] := rfl",
        "class C (k : Nat) where\n  c : Nat\ndef two := 2\n"
        "instance : C 2 := ⟨0⟩\ninstance : C two := ⟨1⟩\ntheorem t : C.c 2 = 0 := rfl",
        'infixl:80 " + " => Nat.mul\ntheorem bad_either : m + n * n = 0 := by cc',
        'infixl:65 " + " => Nat.add\ntheorem same_either_way : m + n = Nat.add m n := rfl',
        'variable (j : A → A → A)\ninfixl:75 " - " => j\n'
        "theorem t : a - b = j a b ∧ 7 - 2 * 3 = 1 ∧ 2 * 3 - 1 = 5 := ⟨rfl, rfl, rfl⟩",
        'variable (j : A → A → A)\ninfix:50 " + " => j\ntheorem t : 1 + 2 = 3 := rfl',
        'variable (r : A → A → Prop)\ninfix:50 " ↔ " => r\ntheorem bad_arrow : p → q ↔ q := by cc',
        "namespace X\ndef v := 1\nend X\nnamespace Y\ndef v := 2\nend Y\nopen X Y\n"
        "theorem bad_either : v = 1 := rfl",
        "variable (h : a = b) in\nvariable (k : p) in\ntheorem t : b = a ∧ p := by cc\n"
        "theorem no_h : a = b := by cc\ntheorem no_k : p := by cc",
        "variable (h : a = b) (k : Missing) in\ntheorem t : b = a := by cc\n"
        "theorem no_h : a = b := by cc",
        "variable (h : a = b) in\ndef broken : Missing := 0\ntheorem no_h : a = b := by cc",
        "variable (h : a = b) in\nsection\nend\ntheorem no_h : a = b := by cc",
        "namespace N\nvariable (h : a = b)\nend N\ntheorem no_h : a = b := by cc",
        "section\nvariable (a : Missing)\nend\ntheorem t : a = a := rfl",
        "section\nvariable (h : a = b)\nmutual\ndef d := 1\nend\ntheorem t : b = a := by cc\nend",
        "section S\nvariable (h : a = b)\nend T\ntheorem t : b = a := by cc\nend S",
        'scoped infixl:65 " + " => Nat.mul\ntheorem t : 2 + 3 = 5 := rfl',
        'section\nlocal infixl:65 " ⋄ " => Nat.add\nend\ntheorem bad_outside : 1 ⋄ 1 = 2 := rfl',
        "set_option autoImplicit true in\ntheorem t (h : x = y) : y = x := by cc\n"
        "theorem bad_unbound : x = x := rfl",
        "set_option autoImplicit true\ntheorem bad_function : typo a = typo a := rfl",
        "opaque k : Nat := 1\ntheorem no_value : k = 1 := by cc",
        "opaque lie : False\ntheorem no_lie : False := by cc",
        "variable (if open : Nat)\ntheorem t (h : if = 1) :\n  open + if = open + 1 := by cc",
        "inductive T | c\nnamespace N\ninductive T | c | d (x : Missing)\n"
        "theorem bad_older : T.c = T.c := rfl",
        "inductive Door | open | shut\ntheorem t : Door.open ≠ .shut := by cc",
    ],
)
def test_a_text_has_one_reading_or_none(source):
    assert_known_answers(checked(CONTEXT + source))


def test_an_instance_found_by_unfolding_is_kept_with_a_warning():
    source = SYNONYMS + "theorem t (x : P) (h : x = 2) : x + 1 = 3 := by cc"
    assert_known_answers(checked(source))
    (warning,) = messages(source, "warning")
    assert "unfolding `P`" in warning and "`abbrev`" in warning
    assert checked(source.replace("def", "abbrev")).diagnostics == []


def test_a_plain_name_wins_in_a_dotted_declaration_with_a_warning():
    source = "def v := 1\ndef T.v := 2\ndef T.w := v\ntheorem t : T.w = 1 := rfl"
    assert_known_answers(checked(source))
    (warning,) = messages(source, "warning")
    assert "`T.v`" in warning


def test_nested_calls_of_a_name_with_two_meanings_are_read_once():
    calls = "g (" * 40 + "true" + ")" * 40
    source = f"def g (n : Nat) := n\ndef T.g (b : Bool) := b\ndef T.f := {calls}\n"
    assert_known_answers(checked(source + "theorem t : T.f = true := rfl"))


def test_a_declaration_hides_a_variable_with_a_warning():
    source = "variable (v : Nat)\ndef v := 1\ntheorem t : v = 1 := rfl"
    assert_known_answers(checked(source))
    (warning,) = messages(source, "warning")
    assert "hides the variable `v`" in warning


def test_an_instance_that_numerals_ignore_has_a_warning():
    (warning,) = messages("instance : OfNat Nat 2 := ⟨3⟩", "warning")
    assert "always that number" in warning


def test_edits_to_scopes_are_checked_as_a_fresh_text_is():
    lines = [
        *("namespace N", "section", "end", "end N", "open N", "open N in", "mutual"),
        *("def v := 1", "def N.v := true", "abbrev T := Nat", "def T := Nat", "def bif := 0"),
        *("set_option autoImplicit true", "variable (h : 0 = 1) in", 'local prefix:75 "!" => id'),
        *("#check v", "#check !true", "#check (1 : T)", "#check bif true then 1 else 2"),
        *("example : x = x := rfl", "example : 1 = 0 := by cc", "private", "  open N"),
    ]
    rng = random.Random(0)
    chosen = rng.choices(lines, k=12)
    document = hcongr.Document("\n".join(chosen), editable=True)
    for _ in range(150):
        chosen.insert(rng.randrange(len(chosen)), rng.choice(lines))
        del chosen[rng.randrange(len(chosen))]
        document = document.edit("\n".join(chosen))
        document.check()
        fresh = checked(document.text)
        assert (document.diagnostics, document.goals) == (fresh.diagnostics, fresh.goals)


def test_a_last_variable_in_leaves_nothing_in_a_state():
    assert hcongr.load(CONTEXT + "variable (h : a = b) in").query("a", "b") == "unknown"


ASSUMING = """
axiom N : Type
axiom cheat : ∀ n : Nat, n = 0
axiom unused : False
opaque hidden : Nat
inductive Box | mk (n : N)
def zero (n : Nat) : {k : Nat // k = 0} := ⟨n, cheat n⟩
theorem first (n : Nat) : n = 0 := cheat n
namespace Later
theorem second : hidden = 0 := first hidden
theorem third : (zero 1).val = 1 := rfl
theorem boxed (b : Box) : b = b := rfl
theorem clean : hidden = hidden := rfl
theorem extensional (p : Prop) (h : p ↔ True) : p = True := propext h
theorem open_goal : 1 = 2 := sorry
"""


def test_a_goal_lists_the_axioms_that_it_reaches():
    assert {goal.name: goal.assumes for goal in checked(ASSUMING).goals} == {
        "first": ["cheat"],
        "Later.second": ["cheat"],
        "Later.third": ["cheat"],
        "Later.boxed": ["N"],
        "Later.clean": [],
        "Later.extensional": [],
        "Later.open_goal": [],
    }


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("second", "`Later.second` depends on axioms: [cheat]"),
        ("clean", "`Later.clean` does not depend on any axioms"),
        ("extensional", "`Later.extensional` depends on axioms: [propext]"),
        ("open_goal", "`Later.open_goal` depends on axioms: [sorry]"),
    ],
)
def test_print_axioms(name, answer):
    assert messages(f"{ASSUMING}#print axioms {name}", "information") == [answer]


def test_a_long_chain_of_theorems_keeps_its_axiom():
    chain = "".join(f"theorem t{i + 1} : 1 = 0 := t{i}\n" for i in range(1500))
    assert checked(f"axiom t0 : 1 = 0\n{chain}").goals[-1].assumes == ["t0"]


def test_the_examples_of_the_manual_hold():
    page = (HERE.parents[1] / "docs" / "language.md").read_text(encoding="utf-8")
    document = checked("".join(re.findall(r"(?ms)^```lean\n(.*?)^```", page)))
    assert document.diagnostics == []
    assert_known_answers(document)
