"""What the export says. None of this needs Coq."""

import re
from pathlib import Path

import pytest

import hcongr
from benchmarks import workloads
from hcongr.export import lean
from hcongr.export.coq import export
from hcongr.export.coq.identifiers import comment, identifier
from tests.export.coqc import without_comments


def exported(source):
    return export(hcongr.Document(source))


def flat(source):
    return " ".join(without_comments(exported(source)).split())


@pytest.mark.parametrize(
    ("statement", "in_coq"),
    [
        ("a ≠ b ∧ (p ∨ ¬ p) ↔ (p → p) → p", r"a <> b /\ (p \/ ~ p) <-> ((p -> p) -> p)"),
        ("a ≍ p", "JMeq a p"),
        ("a - (b - 1) * 2 ≤ (a + b) / 3", "a - (b - 1) * 2 <= (a + b) / 3"),
        ("[(a, true)] = []", "(a, true) :: @nil (prod nat bool) = @nil (prod nat bool)"),
        (
            "∀ x, x < a → Exists fun z => z = a",
            "forall (x : nat), x < a -> exists (z : nat), z = a",
        ),
        ("Nat = Bool", "nat = bool :> Type"),
        ("a = 1000000", "a = Binary.to_nat 1000000"),
    ],
)
def test_statements_read_as_coq_users_write_them(statement, in_coq):
    assert f":= {in_coq}" in flat(f"def claim (a b : Nat) (p : Prop) : Prop := {statement}")


def test_an_argument_is_implicit_only_if_coq_is_sure_to_infer_it():
    text = flat("axiom V : Nat → Type\naxiom f {n m : Nat} (v : V n) (w : V (m + 1)) : Nat")
    assert "Axiom f : forall {n : nat} (m : nat) (v : V n) (w : V (m + 1)), nat." in text


def test_a_theorem_takes_the_variables_that_it_uses():
    text = flat("variable (a b c : Nat) (h : a = b) (k : b = c)\nexample : b = a := by cc")
    assert "Theorem example_2 (a b : nat) (h : a = b) : b = a." in text


def test_only_the_axioms_that_are_used_are_declared():
    assert "Axiom" not in exported("example (a b : Nat) (h : a = b) : b = a := by cc")
    text = exported("example (a b : Nat) (h : a ≍ b) : b = a := by cc")
    assert (text.count("Axiom"), text.count("Axiom eq_of_heq ")) == (1, 1)


def test_what_is_not_proved_is_only_a_comment():
    text = exported("""
        theorem gap_open : 1 = 2 := by cc
        theorem gap_leaning : 2 = 1 := gap_open.symm
        def gap_data : Nat := sorry
        axiom gap_axiom : gap_data = 1
        structure gap_type where
          field : gap_data = 2
        theorem gap_binder (h : gap_data = 3) : True := trivial
        def gap_error : Nat := true
    """)
    for kind in ("open", "leaning", "data", "axiom", "type", "binder", "error"):
        assert f" gap_{kind}" in text
    assert "gap_" not in without_comments(text)
    assert "Axiom" not in text


def test_names_stay_unless_coq_cannot_take_them():
    names = ["h₁'", "ℝ", "measure", "Vec.cons", "fix", "h✝", "₁", "notAdmitted"]
    spelled = ["h₁'", "ℝ", "measure", "Vec_cons", "fix_", "hu271d", "x₁", "notadmitted"]
    assert [identifier(name) for name in names] == spelled


def test_a_name_that_coq_takes_is_never_given_to_another():
    text = flat("axiom a.b : Bool\naxiom a_b : Nat")
    assert "Axiom a_b_1 : bool. Axiom a_b : nat." in text


@pytest.mark.parametrize("text", ["*)", "(*", "(*)", '"', "*", "(", "a\x00\ud800\r*\n)"])
def test_a_comment_has_one_start_and_one_end(text):
    inside = comment(text).encode()[2:-2]
    assert not any(token in inside for token in (b"(*", b"*)", b'"', b"\x00"))


def test_the_text_grows_as_the_proof_does():
    small, large = (len(exported(workloads.write("cascade", n, "hcc"))) for n in (150, 300))
    assert large < 2.2 * small


def test_a_shared_statement_stays_small():
    doubled = "".join(f"let x{i + 1} := g x{i} x{i}; " for i in range(60))
    text = exported(f"theorem t (g : Nat → Nat → Nat) (x0 : Nat) : {doubled} x60 = x60 := rfl")
    assert "Theorem t" in text
    assert len(text) < 20_000


def test_a_long_proof_needs_no_deep_stack():
    assert exported(workloads.write("chain", 1_500, "hcc")).count("@eq_trans") == 1_499


def test_it_can_be_stopped_and_started_again():
    document = hcongr.Document(workloads.write("cascade", 40, "hcc"))
    document.check()
    with pytest.raises(hcongr.TimedOut):
        export(document, hcongr.Budget(0))
    assert export(document) == exported(document.text)


@pytest.mark.parametrize(("language", "exporter"), [("coq", export), ("lean4", lean.export)])
def test_the_manuals_example(language, exporter):
    manual = (Path(__file__).parents[2] / "docs/export.md").read_text("utf-8")
    source, shown = (
        re.search(f"```{name}\n(.*?)```", manual, re.S)[1] for name in ("lean", language)
    )
    assert shown in exporter(hcongr.Document(source))
