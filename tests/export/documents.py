"""The documents that every export is tried on."""

import re
from pathlib import Path

import pytest

from hcongr import runtime
from hcongr.context.constants import PRELUDE, SOURCES, builtin
from hcongr.context.context import THEOREM

ROOT = Path(__file__).parents[2]
SYMMETRY = "theorem t (A : Type) (a b c : A) (h : a = b) (k : a = c) : b = a := by cc"

_PATHS = [
    *sorted((ROOT / "tests/cases").rglob("*.hcc")),
    *sorted((ROOT / "tests/cases").glob("[5-7]-*.lean")),
    *sorted((ROOT / "examples").glob("*.hcc")),
    *sorted((ROOT / "tests/export").glob("*.hcc")),
]
each_document = pytest.mark.parametrize("path", _PATHS, ids=lambda p: f"{p.parent.name}/{p.stem}")


def source_of(path):
    """A case in Lean reads as a document too. Its `no_…` goals would only take time."""
    option = "set_option autoImplicit true\n" * (path.suffix == ".lean")
    return option + re.sub(r"^theorem no_.*\n(?: .*\n)*", "", path.read_text("utf-8"), flags=re.M)


def citing_every_theorem(levels):
    """A definition for each of the prelude's theorems, at each of these levels."""
    runtime.run(PRELUDE.everything, None)
    names = [name for name in sorted(SOURCES) if PRELUDE[name].role == THEOREM]
    lines = []
    for name in [*names, "hcongr_3"]:
        count = runtime.run(lambda name=name: len(builtin(name).universes), None)
        for level in levels if count else "0":
            at = ".{" + ", ".join(level * count) + "}" if count else ""
            lines.append(f"def cites_{len(lines)} := @{name}{at}")
    assert len(lines) > 100
    return lines
