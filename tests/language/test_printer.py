import random
import re

import pytest

import hcongr
from hcongr import runtime
from hcongr.checking import queries
from hcongr.context.constants import PRELUDE
from hcongr.elab.vocabulary import printer_in
from hcongr.kernel.checker import infer
from hcongr.kernel.conversion import convertible
from hcongr.proof.normal import anonymous
from hcongr.search.engine import Engine
from hcongr.syntax.printer import CAREFUL, FULL, NO_LIMIT, PLAIN

SOURCE = """
variable (A : Type) (a x : A) (f : A → A) (F : (A → A) → A) (p q : Prop) (m n : Nat) (P : A → Prop)
variable [Neg A] [Inv A] [Mul A] (op : A → A → A) (x : A)
infixr:60 " ⋆ " => op
prefix:max "√" => f
variable (b : Bool) (z : Int) (g : m = n → A)
"""


@pytest.fixture(scope="module")
def context():
    document = hcongr.Document(SOURCE)
    document.check()
    return document.script.context(document.script.split().placed)


def read(context, text):
    return runtime.run(lambda: queries.sides(Engine().scope, context, text, text)[0], None)


def show(context, term, detail=PLAIN):
    return runtime.run(
        lambda: printer_in(Engine().scope, context, detail, NO_LIMIT).show(term), None
    )


@pytest.mark.parametrize(
    "text",
    [
        "p ∧ q ∨ ¬p → (p ↔ q)",
        "(p → q) → p",
        "¬¬(p ∧ q)",
        "m - (n - 1) * 2 ≤ m / n",
        "- -a * a⁻¹",
        "(a ⋆ a) ⋆ a ⋆ √(a * a)",
        "a ≍ m",
        "(a, m, [some true, none])",
        "[a, a] ++ [a]",
        "∀ (y z : A) {k : Nat}, y = z → k = k",
        "∃ (y : A), P y",
        "{k : Nat // 0 < k} × Nat",
        "fun (y : A) => y ⋆ x✝",
        "Type (max u v) → Sort u",
        "(if m < n then 1 else 2) + (bif b && !b || b then m else n)",
        "if h : m = n then g h else a",
        "(if b = true then f else f ∘ f) a",
        "(f ∘ f) a",
        "z + ↑n - ↑(m - n) = (-z) ^ 2 % 3",
        "min m n ≤ max m n",
        r"""("a\"b\n'", '\'', "\u0007é")""",
        "A ⊕ Nat × A ⊕ A",
    ],
)
def test_tidy_text_prints_as_it_was_written(context, text):
    assert show(context, read(context, text)) == text


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("namespace N\ndef id := 1\n#check _root_.id N.id", "_root_.id id : Nat"),
        ("def N.v := 1\ndef M.v := 2\ndef M.w := 3\nopen N M\n#check N.v + M.w", "N.v + w : Nat"),
        ('infixl:60 " ^ " => Nat.add\n#check (Pow.pow 2 3 : Nat) ^ 4', "Pow.pow 2 3 ^ 4 : Nat"),
        ("def bif := 1\n#check cond true bif 2", "cond true bif 2 : Nat"),
    ],
)
def test_a_name_or_a_symbol_is_printed_only_where_it_means_that(source, shown):
    document = hcongr.Document(source)
    document.check()
    assert [diagnostic.message for diagnostic in document.diagnostics] == [shown]


def test_a_binder_is_renamed_rather_than_capture(context):
    term = read(context, "let z := a; F (fun a => op a z)")
    assert show(context, term) == "F (fun (a_1 : A) => a_1 ⋆ a)"


GRAMMAR = {
    "A": ["a", "x", "x✝", "f A", "-A", "A⁻¹", "A * A", "A ⋆ A", "F (fun a => A)", "(A, N).1"],
    "N": [
        "m",
        "7",
        "N + N",
        "N - N",
        "N * N",
        "Nat.succ N",
        "N % N",
        "N ^ N",
        "if N < N then N else N",
    ],
    "Q": [
        *("p", "q", "P A", "A = A", "N < N", "N ≥ N", "A ≍ N", "[A] ≠ []", "¬ Q", "Q ∧ Q"),
        *("Q ∨ Q", "Q → Q", "Q ↔ Q", "∀ m : Nat, Q", "∃ a : B, Q"),
    ],
}


def random_text(kind, depth, rng):
    choices = GRAMMAR[kind] if depth else GRAMMAR[kind][:2]
    parts = [
        f"({random_text(part, depth - 1, rng)})" if part in GRAMMAR else part.replace("B", "A")
        for part in re.split(r"\b([ANQ])(?![A-Za-z])", rng.choice(choices))
    ]
    return "".join(parts)


@pytest.mark.parametrize("detail", [PLAIN, CAREFUL, FULL])
def test_random_terms_read_back(context, detail):
    rng = random.Random(detail)
    for _ in range(60):
        term = read(context, random_text("Q", 4, rng))
        assert anonymous(read(context, show(context, term, detail))) is anonymous(term)


def test_every_statement_of_the_prelude_reads_back(context):
    for binding in runtime.run(PRELUDE.everything, None).values():
        type = runtime.run(lambda binding=binding: infer(binding.term), None)
        assert convertible(read(context, show(context, type, FULL)), type), binding.name
