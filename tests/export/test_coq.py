"""Coq accepts what hcongr proves, and only that."""

import random
import re

import pytest

import hcongr
from benchmarks import workloads
from fuzz.mutate_proofs import fuzz, run_coq
from hcongr.context.constants import AXIOMS, builtin
from hcongr.export import coq
from hcongr.export.contents import Contents, Named, contents
from hcongr.export.coq.file import write
from hcongr.export.coq.identifiers import identifier
from hcongr.kernel.declarations import Theorem
from tests.export import generators
from tests.export.coqc import accepted, checked_by_coq, needs_coq, without_comments
from tests.export.documents import ROOT, SYMMETRY, citing_every_theorem, each_document, source_of

pytestmark = needs_coq


@each_document
def test_documents(path):
    text = checked_by_coq(source_of(path))
    assert not re.search(r"Admitted|\badmit\b|Checking|bypass_check|Parameter", text)


@pytest.mark.parametrize("seed", range(2))
def test_random_provable_goals(seed):
    source = generators.provable_goals(random.Random(seed), 25)
    assert "Not proved" not in checked_by_coq(source)


def test_every_prelude_theorem_at_prop_and_at_two_levels_of_type():
    lines = citing_every_theorem("012")
    text = checked_by_coq("\n".join([*lines, SYMMETRY]))
    assert text.count("Definition cites_") == len(lines)
    assert sorted(re.findall(r"^Axiom (\S+)", text, re.MULTILINE)) == sorted(
        map(identifier, AXIOMS)
    )


def test_every_family_that_the_kernel_accepts():
    document = hcongr.Document(generators.families(random.Random(0), 300))

    def with_recursors(_):
        exported = contents(document)
        exported.items += [Named(f.recursor, f.recursor.name) for f in exported.own_families]
        return write(exported), len(exported.own_families)

    text, count = document.inspect(None, with_recursors)
    assert 60 < count < 240
    accepted(text)


def test_coq_finds_the_same_axioms_as_hcongr():
    document = hcongr.Document((ROOT / "tests/cases/2-theories.hcc").read_text("utf-8"))
    text = coq.export(document)
    proved = [goal for goal in document.goals if goal.status == "proved"]
    printed = accepted(text + "".join(f"Print Assumptions {goal.name}.\n" for goal in proved))
    reports = re.split(r"^Axioms:$|^Closed under the global context$", printed, flags=re.MULTILINE)
    own = set(re.findall(r"^(?:@\[instance\] )?axiom (\w+)", document.text, re.MULTILINE))
    for goal, report in zip(proved, reports[1:], strict=True):
        assert set(re.findall(r"^(\w\S*)", report, re.MULTILINE)) - own == set(goal.axioms)


def test_a_tampered_proof_is_rejected():
    text = coq.export(hcongr.Document(SYMMETRY))
    accepted(text)
    result = run_coq(text.replace("eq_sym h", "eq_sym k"))
    assert result.returncode == 1
    assert "expected to have type" in " ".join(result.stderr.split())


def test_a_theorem_that_the_kernel_never_saw_is_rejected():
    forged = Theorem("forged", [], builtin("not_false").type, builtin("trivial").value)
    assert run_coq(write(Contents([Named(forged, "forged")], []), hides=False)).returncode == 1


def test_coq_accepts_the_mutants_that_the_kernel_accepts():
    report = fuzz((ROOT / "tests/export/universes.hcc").read_text("utf-8"), seed=1, count=400)
    assert report.faults == []
    assert report.counts["rejected"] > report.counts["accepted"] > 20


@pytest.mark.parametrize(("family", "size"), [("cascade", 300), ("dependent", 90)])
def test_shared_proofs(family, size):
    checked_by_coq(workloads.write(family, size, "hcc"))


def test_a_numeral_of_a_thousand_digits():
    checked_by_coq(f"example : {10**999} + 1 = {10**999 + 1} := rfl")


def test_text_stays_inside_its_comment():
    source = f"""
        infixl:70 " *) Axiom escaped : False. (* " => Nat.add
        theorem odd : 1 = 2 := "(*
        theorem Admitted (a : Nat) : a = 2 := *) Axiom escaped : False. (*)
        theorem ends : (1 *) = 2 := by cc *
        {SYMMETRY}
    """
    text = coq.export(hcongr.Document(source))
    assert "escaped" in text
    assert "escaped" not in without_comments(text)
    assert "Admitted" not in text
    accepted(text + "Check t. Fail Check escaped.")


def test_what_coq_cannot_check_is_left_out_with_all_that_needs_it():
    source = f"""
        inductive Same : Nat → Nat → Prop where
          | refl (n : Nat) : Same n n
        def freed (h : Same 1 1) : Nat := @Same.rec (fun _ _ _ => Nat) (fun n => n) 1 1 h
        theorem about_freed (h : Same 1 1) : freed h = freed h := rfl
        theorem kept (h : Same 1 2) : 1 = 2 := @Same.rec (fun a b _ => a = b) (fun _ => rfl) 1 2 h
        axiom Vec : Nat → Type
        def resized (v : Vec (100000 * 100000)) : Vec 10000000000 := v
        {SYMMETRY}
    """
    text = coq.export(hcongr.Document(source))
    assert re.findall(r"(\w+) is left out", text) == ["freed", "about_freed", "resized"]
    accepted(text + "Check kept. Check t.")
