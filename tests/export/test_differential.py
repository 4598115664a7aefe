"""A statement means to hcongr what the same text means to Lean.

One Lean file holds our export of each statement, and then the source as Lean reads it. Lean must
find the two convertible. For more of them: `python -m tests.export.test_differential FIRST LAST`.
"""

import random
import re
import sys
from collections import Counter

import pytest

import hcongr
from hcongr.export.lean import export
from tests.export import statements
from tests.export.lean import needs_lean, run_lean

# A `match` may be compiled to another tree of cases, so its subjects are taken apart if need be.
_COMPARISON = """
set_option linter.all false
set_option smartUnfolding false
macro "same" : tactic => `(tactic| with_unfolding_all first
  | rfl
  | funext m n i j b c p q xs o s t u v k z e f P
    rcases n with _ | _ | _ <;> try rfl
    all_goals rcases xs with _ | ⟨_, _ | _⟩ <;> try rfl
    all_goals cases o <;> cases b <;> cases e <;> rfl)
namespace Source
"""
# Lean wants brackets around an `if` that is an argument, and hcongr does not.
_BARE_CONDITIONAL = re.compile(r"(?<!then)(?<!else)(?<=[\w)]) b?if ")

AGREED, MISREAD = "agreed", "misread"
ONLY_OURS, ONLY_LEANS, NEITHER = "only hcongr reads", "only Lean reads", "neither reads"


def compared(header, texts, ours=None):
    """For each text, how the two read it. `ours` are other texts for hcongr to read."""

    def definitions(texts):
        return [f"def s{i} {statements.BINDERS} : Prop := {text}" for i, text in enumerate(texts)]

    document = hcongr.Document("\n".join([header, *definitions(ours or texts)]))
    exported = export(document)
    start = header.count("\n") + 2
    faults = [d for d in document.diagnostics if d.severity == "error"]
    assert [d.message for d in faults if d.line < start] == []
    # A warning says that an instance was found through a `def`, which is a deliberate difference.
    refused = {d.line - start for d in document.diagnostics}

    lines = [*(exported + _COMPARISON + header).split("\n")]
    first = len(lines) + 1
    for i, definition in enumerate(definitions(texts)):
        check = f"example : s{i} = _root_.s{i} := by same"
        lines += [f"noncomputable {definition}", "section end" if i in refused else check]
    printed = run_lean("\n".join(lines), "-DmaxErrors=100000").stdout
    failed = {int(line) - first for line in re.findall(r"^<stdin>:(\d+):\d+: error", printed, re.M)}
    assert min(failed, default=0) >= 0, printed[:3000]

    def verdict(i):
        if 2 * i in failed or (i in refused and 2 * i + 1 in failed):
            return NEITHER if i in refused else ONLY_OURS
        return ONLY_LEANS if i in refused else MISREAD if 2 * i + 1 in failed else AGREED

    return [verdict(i) for i in range(len(texts))]


def trial(seed, count):
    rng = random.Random(seed)
    header = statements.scenario(rng, overloads=2 * (seed % 2))
    texts = [statements.statement(rng) for _ in range(count)]
    return header, list(zip(compared(header, texts), texts, strict=True))


@needs_lean
@pytest.mark.parametrize("seed", range(4))
def test_random_statements(seed):
    """Lean gives up on many uses of an overloaded `+` that have only one reading."""
    results = trial(seed, 60)[1]
    assert [text for verdict, text in results if verdict == MISREAD] == []
    lenient = [text for verdict, text in results if verdict == ONLY_OURS]
    assert seed % 2 or [text for text in lenient if not _BARE_CONDITIONAL.search(text)] == []
    assert sum(verdict == AGREED for verdict, _ in results) >= 20


@needs_lean
def test_a_misreading_would_be_noticed():
    header = statements.scenario(random.Random(0), overloads=0)
    texts = ["m + n * 2 = 1", "(s + t) = 2", "p → q → p", "m = (match n with | 0 => 1 | _ => 2)"]
    ours = ["(m + n) * 2 = 1", "(t + s) = 2", texts[2], "m = (match n with | 1 => 2 | _ => 1)"]
    assert compared(header, texts, ours) == [MISREAD, MISREAD, AGREED, MISREAD]


if __name__ == "__main__":
    counts = Counter()
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        header, results = trial(seed, 150)
        counts.update(verdict for verdict, _ in results)
        odd = sorted((v, len(text), text) for v, text in results if v not in (AGREED, NEITHER))
        print(
            f"\nSeed {seed}:",
            header.rpartition("⟨near⟩")[2],
            *[f"{v}: {t}" for v, _, t in odd],
            sep="\n",
        )
    print(dict(counts))
