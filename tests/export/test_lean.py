"""Lean accepts what hcongr proves, and only that."""

import random
import re
import subprocess

import pytest

import hcongr
from benchmarks import workloads
from hcongr import runtime
from hcongr.context.constants import PRELUDE, builtin
from hcongr.context.context import generic
from hcongr.export import lean
from hcongr.export.contents import Contents, Named, contents
from hcongr.export.lean import counterparts, identifiers
from hcongr.export.lean.file import write
from hcongr.export.walks import binders_of, opened
from hcongr.kernel import declare
from hcongr.kernel.checker import infer
from hcongr.kernel.declarations import Definition, Theorem
from hcongr.kernel.substitution import forall, function
from hcongr.kernel.terms import Lambda, Pi, apply
from hcongr.proof.logic import cite_at, equality
from tests.export import generators
from tests.export.documents import ROOT, SYMMETRY, citing_every_theorem, each_document, source_of
from tests.export.lean import accepted, checked_by_lean, needs_lean, run_lean

pytestmark = needs_lean

SEARCHES = r"\b(sorry|admit|grind|simp|simp_all|omega|by decide|native_decide|import)\b"


@each_document
def test_documents(path):
    text = checked_by_lean(source_of(path))
    assert not re.search(SEARCHES, text)
    assert "so it is copied" not in text


def test_random_provable_goals():
    assert "Not proved" not in checked_by_lean(generators.provable_goals(random.Random(0), 40))


def test_every_prelude_theorem():
    text = checked_by_lean("\n".join([*citing_every_theorem("1"), SYMMETRY]))
    assert "axiom" not in text and "so it is copied" not in text


def uses_of(declaration):
    """Declarations that Lean accepts only if its constant has our type, binders and value."""
    constant, type, universes = generic(declaration), declaration.type, declaration.universes
    variables = opened(type, len(binders_of(type, Pi)))[0]
    yield declare.definition("bare", universes, type, constant)
    applied = function(variables, apply(constant, variables))
    yield declare.definition("applied", universes, type, applied)
    if isinstance(declaration, Definition):
        variables, body = opened(declaration.value, len(binders_of(declaration.value, Lambda)))
        call = apply(constant, variables)
        proof = function(variables, cite_at("Eq.refl", infer(call), [call]))
        yield declare.theorem("unfolded", universes, forall(variables, equality(call, body)), proof)


def test_each_counterpart_is_what_we_take_it_for():
    def text():
        declarations = dict.fromkeys(map(builtin, [*counterparts.NAMES, *PRELUDE.everything()]))
        uses = [use for d in declarations if counterparts.counterpart(d) for use in uses_of(d)]
        return write(Contents([Named(use, use.name) for use in uses], []))

    exported = runtime.run(text, None)
    assert exported.count("_unfolded") >= len(counterparts.OPERATIONS)
    assert "so it is copied" not in exported
    accepted(exported)


@pytest.mark.parametrize("name", ["keywords", "root_names"])
def test_the_reserved_names_are_those_of_this_lean(name):
    command = ["lean", "--run", ROOT / "tests/export/Reserved.lean", name]
    words = subprocess.run(
        command, capture_output=True, encoding="utf-8", check=True
    ).stdout.split()
    assert len(words) > 100 and set(words) <= getattr(identifiers, name.upper())


def test_every_family_that_the_kernel_accepts():
    document = hcongr.Document(generators.families(random.Random(0), 150))

    def with_recursors(_):
        exported = contents(document)
        for family in exported.own_families:
            use = next(uses_of(family.recursor))
            exported.items.append(Named(use, use.name))
        return write(exported), len(exported.own_families)

    text, count = document.inspect(None, with_recursors)
    assert count > 30
    accepted(text)


def test_a_theorem_keeps_its_name_and_leans_meaning():
    text = checked_by_lean("""
        def Vector (n : Nat) : Type := Nat
        theorem and_comm (v : Vector 1) : v = v := by cc
        theorem List.from (a b : Nat) (h : a = b) : a + 2 ≤ b * 3 → b + 2 ≤ a * 3 := by cc
        def Tree.Nat : Type := Bool
        theorem Tree.at (xs ys : List Nat) (h : xs = ys) : xs ++ [1] = ys ++ [1] := by cc
    """)
    accepted(f"""{text}
example (v : Document.Vector 1) : v = v := Document.and_comm v
example (a b : Nat) (h : a = b) : a + 2 ≤ b * 3 → b + 2 ≤ a * 3 := List.from a b h
example (xs ys : List Nat) (h : xs = ys) : xs ++ [1] = ys ++ [1] := Tree.at xs ys h
""")


def test_a_type_that_needs_our_own_addition_gets_it():
    text = checked_by_lean("""
        axiom V : Nat → Type
        def same (a b : Nat) (v : V (a + b)) :
            V (@Nat.rec (fun _ => Nat) a (fun _ n => n.succ) b) := v
        theorem t (a b : Nat) (v : V (a + b)) : same a b v ≍ v := HEq.refl v
    """)
    assert "so it is copied" in text


def test_a_tampered_proof_or_statement_is_rejected():
    text = lean.export(hcongr.Document(SYMMETRY))
    accepted(text)
    for right, wrong in [("Eq.symm h", "Eq.symm k"), (": b = a", ": c = a")]:
        result = run_lean(text.replace(right, wrong))
        assert result.returncode == 1 and "mismatch" in result.stdout


def test_a_theorem_that_the_kernel_never_saw_is_rejected():
    forged = Theorem("forged", [], builtin("not_false").type, builtin("trivial").value)
    assert "mismatch" in run_lean(write(Contents([Named(forged, "forged")], []))).stdout


@pytest.mark.parametrize(("family", "size"), [("cascade", 300), ("dependent", 90), ("chain", 600)])
def test_long_and_shared_proofs(family, size):
    checked_by_lean(workloads.write(family, size, "hcc"))


def test_text_that_is_not_proved_stays_out():
    source = f'theorem odd : 1 = 2 := "-/\naxiom escaped : Falsehood\n{SYMMETRY}'
    text = lean.export(hcongr.Document(source))
    assert "-- Not proved: odd, line 1" in text and "axiom" not in text
    accepted(text)
