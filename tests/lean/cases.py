"""The goals with known answers, as Lean files that call the tactic."""

import re
from dataclasses import dataclass

from tests.lean.toolchain import ROOT

FOLDER = ROOT / "tests" / "cases"
NAMES = [
    "1-closure.hcc",
    "2-pitfalls.hcc",
    "2-theories.hcc",
    "3-ematch.hcc",
    "3-safe-arithmetic.hcc",
    "4-lean.lean",
    "5-splits.lean",
    "6-algebra.lean",
    "7-proofs.lean",
]
_CALL = re.compile(r"(?<=by )grind\b|(?<=<;> )grind\b|(?<=^  )grind\b", re.MULTILINE)


@dataclass
class Theorem:
    name: str
    lines: range


def in_lean(name, tactic):
    """The text of a file of cases, with `tactic` for each call."""
    text = (FOLDER / name).read_text(encoding="utf-8")
    return _CALL.sub(tactic, _restated(text) if name.endswith(".hcc") else text)


def _restated(document):
    """In Lean a lemma must be named to be used, and a section's hypothesis must be included."""
    lemmas, lines = [], ["noncomputable section namespace Cases"]
    for line in document.replace("==", "≍").splitlines():
        lemmas += re.findall(r"^@\[ematch\] axiom (\S+)", line)
        line = line.removeprefix("@[ematch] ").replace("by cc", "by grind")
        if line.startswith("variable"):
            line += " include " + " ".join(re.findall(r"\((\w+) : (?:∀|\w+ =)", line))
        lines.append(
            line.removesuffix(" include ").replace("ematch", f"grind [{', '.join(lemmas)}]")
        )
    return "\n".join(lines) + "\n"


def theorems_in(source):
    """Each theorem, with the lines from its start to the next command."""
    starts = [n for n, line in enumerate(source.splitlines(), 1) if re.match(r"\S", line)]
    lines = source.splitlines()
    return [
        Theorem(found[1], range(start, end))
        for start, end in zip(starts, [*starts[1:], len(lines) + 1], strict=True)
        if (found := re.match(r"theorem (\S+)", lines[start - 1]))
    ]
