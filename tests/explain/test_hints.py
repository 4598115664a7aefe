"""Why not."""

import pytest

import hcongr
from hcongr.explain.hints import suggested_tactics
from tests.explain.support import assert_missing_would_do, checked, explained, with_proof

HEADER = """axiom A : Type
variable (f : A → A → A) (g k : A → A) (a b c d x y : A) (P : A → Prop) (p q : Prop)
"""


@pytest.mark.parametrize(
    ("goal", "hint", "missing"),
    [
        ("(h : x = y) : f a x = f b y", "`f a x` and `f b y` would be equal if `a = b`", ["a = b"]),
        (": f a x = f b y", "would be equal if `a = b` and `x = y`", ["a = b ∧ x = y"]),
        ("(h : g a = c) : k (g b) = k c", "would be equal if `b = a`", ["b = a", "g b = c"]),
        (": g a = k a", "would be equal if `g = k`", ["g = k"]),
        ("(h : P a) : P b", "`P b` would follow from `P a` if `b = a`", ["b = a"]),
        ("(h : p → a = b) : b = a", "`h` gives `p → a = b`, so it would follow from `p`", ["p"]),
        ("(h : g a ≠ g c) : a ≠ b", "a contradiction, if `b = c`", ["b = c"]),
        ("(h : a = b) : g a = g b ∧ g c = g d", "remains to be shown is `g c = g d`", ["c = d"]),
        ("(B : Type) : @List.nil A ≍ @List.nil B", "`@List.nil A` and `@List.nil B`", ["A = B"]),
        ("(h : a = c) (i : c = d) : a = b", "`a` is known to equal `c` and `d`", []),
        ("(h : g a = g b) : a = b", "`g` is not known to be injective", []),
        ("(h : a ≠ b) : b = a", "the hypotheses contradict `b = a`", []),
        ("(h : p ∨ q) (i : p → a = b) (j : q → a = b) : a = b", "does not split cases", ["p", "q"]),
        ("(h : ∀ z, g z = z) : g a = a", "`by ematch` proves it, by instantiating `h`", []),
        ("(h : ∀ z, g z = z) : g a = b", "as in `h`; `ematch` does", []),
        # These would not help, or cannot be said where a hypothesis could be added.
        (": ∀ (u v : A), g u = g v", "would be equal if `u = v`", []),
        (": g a = g b ∧ g c = g d", "would be equal if `a = b`", []),
    ],
)
def test_hints(goal, hint, missing):
    document = checked(f"{HEADER}example {goal} := by cc")
    explanation = document.explain(document.goals[0])
    assert hint in "\n".join(explanation.hints)
    assert hint in document.diagnostics[-1].message
    assert sorted(explanation.missing) == sorted(missing)
    assert_missing_would_do(document, document.goals[0], explanation)


AXIOMS = """axiom s : A → A
axiom twice (z : A) : s (s z) = z
axiom once (z : A) : s z = z
theorem known (z : A) : s (s z) = z := twice z
"""


@pytest.mark.parametrize(
    ("goal", "tactics"),
    [
        (": s (s a) = a := by cc [known]", ["ematch [known]", "grind [known]"]),
        (": s (s a) = a := by cc only [known]", ["ematch only [known]", "grind only [known]"]),
        (": g (s a) = g a := by ematch [known]", ["ematch [known, once]"]),
        ("(h : a = b ∨ b = a ∧ p) : a = b := by cc", ["grind"]),
        ("(h : a = b ∨ b = a ∧ p) : a = b := by ematch only [h]", ["grind only [h]"]),
        ("(h : a = b ∨ a = c) : s a = b ∨ s a = c := by grind", ["grind [once]"]),
        ("(h : ¬ ¬ p) : p := by cc", ["grind"]),
        ("(h : a = b ∨ a = c) : a = c := by cc", []),
    ],
)
def test_a_tactic_is_offered_only_as_it_proves_the_goal(goal, tactics):
    document = checked(f"{HEADER}{AXIOMS}example {goal}")
    failed = document.goals[-1]
    assert suggested_tactics(failed.message) == tactics
    for tactic in tactics:
        assert with_proof(document, failed, f"by {tactic}").status == "proved"


def test_forbidden_excluded_middle_is_named_and_not_offered():
    source = f"{HEADER}set_option grind.classical false\nexample (h : ¬ ¬ p) : p := by "
    assert "grind" not in "\n".join(explained(source + "cc").hints)
    assert "`grind.classical` forbids" in "\n".join(explained(source + "grind").hints)


def test_a_failed_split_shows_the_open_branch():
    explanation = explained(f"{HEADER}example (h : a = b ∨ a = c) : g a = g b := by grind")
    assert explanation.branch == ["a = c", "a ≠ b"]
    assert (
        explanation.hints[0] == "a case stays open: with `a = c` and `a ≠ b`, nothing more follows"
    )


@pytest.mark.parametrize(
    "goal",
    ["(h : a ≠ b) : g a = g b", "(F : Nat → A) : F 0 = F 1", "(F : A → A → A) : f a b = F c d"],
)
def test_nothing_contradictory_or_useless_is_offered(goal):
    explanation = explained(f"{HEADER}example {goal} := by cc")
    assert explanation.missing == []
    assert not any("would" in hint for hint in explanation.hints)


@pytest.mark.parametrize(
    ("source", "hint"),
    [
        (
            "example (h : a = b) (i : b = c) : a = c := by cc only [h]",
            "`i`, which `only` leaves out",
        ),
        ("example (h : ∀ z : A, z = a) : p := by ematch", "`h` has no pattern"),
        ("example (h : ∀ z, P z → g z = z) : g a = a := by ematch", "would follow from `P a`"),
        (
            "axiom s : A → A\naxiom s_id (z : A) : s z = z\nexample : s a = a := by ematch",
            "`by ematch [s_id]` proves it",
        ),
        (
            "class Pos (z : A) : Prop where\n  out : z = z\n"
            "example (h : ∀ (z : A) [Pos z], g z = z) : g a = a := by ematch",
            "an instance of `Pos a`",
        ),
    ],
)
def test_hints_about_the_tactic(source, hint):
    assert hint in "\n".join(explained(HEADER + source).hints)


def test_an_unproved_lemma_is_not_said_to_prove_it():
    lemma = "axiom s : A → A\n@[ematch] theorem s_id (z : A) : s z = z := sorry\n"
    assert "proves it" not in "\n".join(
        explained(f"{HEADER}{lemma}example : s a = a := by cc").hints
    )


def test_an_edit_above_gives_the_hints_of_a_fresh_check():
    start = f"{HEADER}axiom s : A → A\ntheorem s_id (z : A) (h : s z = z) : s z = z := h\n"
    lemma = "axiom t : A → A\n@[ematch] theorem t_eq (z : A) : id (t z) = t z := by cc\n"
    goal = "example (h : ∀ z, g z = z) : g a = b := by cc\nexample : s a = s b := by cc"
    document = checked(start + goal)
    for text in (start + lemma + goal, start + "variable (e : b = a)\n" + goal, start + goal):
        document = document.edit(text.replace("id (t z)", "t z"))
        document.check()
        assert document.diagnostics == checked(document.text).diagnostics


def test_hints_leave_the_state_as_it_was():
    state = hcongr.load(HEADER)
    explanation = state.explain("g a = g b")
    assert state.query("a", "b") == "unknown"
    assert state.explain("g a = g b") == explanation
    assert state.assume(explanation.missing[0]).explain("g a = g b").status == "proved"


def test_a_large_class_is_cut_short():
    hypotheses = "".join(f"variable (z{i} : A) (h{i} : g z{i} = a)\n" for i in range(1500))
    hints = explained(f"{HEADER}{hypotheses}example : a = g b := by cc").hints
    assert "and others" in "\n".join(hints) and sum(map(len, hints)) < 600


def test_a_miss_is_found_at_the_bottom_of_deep_terms():
    left, right = ("g (" * 500 + leaf + ")" * 500 for leaf in "ab")
    assert explained(f"{HEADER}example : {left} = {right} := by cc").missing == ["a = b"]
