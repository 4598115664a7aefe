"""The text that people read. After a deliberate change, run with UPDATE_SNAPSHOTS=1 and read it."""

import os
from pathlib import Path

from hcongr.explain.render import as_markdown, as_text
from tests.explain.support import checked, explained

HERE = Path(__file__).parent


def test_the_papers_examples():
    document = checked((HERE / "paper.hcc").read_text("utf-8"))
    pages = [f"## {goal.name}\n{as_text(document.explain(goal))}\n" for goal in document.goals]
    if os.environ.get("UPDATE_SNAPSHOTS"):
        (HERE / "paper.txt").write_text("\n".join(pages), "utf-8")
    assert "\n".join(pages) == (HERE / "paper.txt").read_text("utf-8")


def test_markdown_nests_the_steps_and_sets_terms_as_code():
    source = "example (f : Nat → Nat) (a b : Nat) (h_1 : b = a) : f a = f b := by cc"
    assert as_markdown(explained(source)).splitlines() == [
        "**Proved:** `f a = f b` from `h_1`.",
        "",
        "- `f a = f b` by congruence",
        "  - `a = b` by hypothesis `h_1`, reversed",
        "",
        "Axioms: none",
    ]
