"""The goals with known answers. Each assumes no axiom, unless a comment before it names one."""

import re
from pathlib import Path

import pytest

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
FILES = sorted(path.name for path in HERE.glob("*.v"))
IMPORT = "From Hcongr Require Import Tactic.\n"
LEMMA = re.compile(r"(?:\(\* Assumes (.*?)\. \*\)\n)?Lemma (\w+).*?(Qed|Abort)\.", re.DOTALL)
CALL = re.compile(r"(?<=Proof\. )hcongr( using [^.]*)?\.")
# `Type` is printed for a universe that is `Set` here, so no script reads back.
WITHOUT_SCRIPT = ("sets", "polymorphic")


def with_assumptions(text):
    def ask(lemma):
        return lemma[0] + f"\nLocate {lemma[2]}. Print Assumptions {lemma[2]}." * (
            lemma[3] == "Qed"
        )

    return LEMMA.sub(ask, text)


def axioms_in(printed):
    """By lemma, from the answers to `with_assumptions`."""
    found = {}
    for answer in re.split(r"^Constant Case\.", printed, flags=re.MULTILINE)[1:]:
        listed = re.findall(r"^[\w.]*?(\w+)\s+:", answer.partition("Axioms:")[2], re.MULTILINE)
        found[answer.split()[0].rpartition(".")[2]] = sorted(listed)
    return found


def expected_axioms(text):
    proved = [lemma for lemma in LEMMA.finditer(text) if lemma[3] == "Qed"]
    return {lemma[2]: sorted(lemma[1].split(", ") if lemma[1] else []) for lemma in proved}


@pytest.mark.parametrize("name", FILES)
def test_each_goal_gets_its_answer_and_its_axioms(rocq, name):
    text = (HERE / name).read_text("utf-8")
    assert axioms_in(rocq(with_assumptions(text))) == expected_axioms(text)


@pytest.mark.parametrize("name", FILES)
def test_each_script_proves_its_goal_without_the_plugin(rocq, name):
    def kept(lemma):
        return lemma[0] if CALL.search(lemma[0]) and lemma[2] not in WITHOUT_SCRIPT else ""

    text = LEMMA.sub(kept, (HERE / name).read_text("utf-8"))
    printed = rocq(CALL.sub(r"info_\g<0>", text))
    scripts = re.findall(r"^Without hcongr:\n((?:  .*\n)+)", printed, re.MULTILINE)
    assert len(scripts) == len(CALL.findall(text)) > 0
    remaining = iter(scripts)
    pasted = CALL.sub(lambda _: next(remaining), text).replace(IMPORT, "")
    assert axioms_in(rocq(with_assumptions(pasted))) == expected_axioms(text)


@pytest.mark.parametrize("page", ["README.md", "docs/rocq.md"])
def test_the_manuals_examples_compile_and_print_what_they_show(rocq, page):
    text = (ROOT / page).read_text("utf-8")
    printed = rocq("".join(re.findall(r"```coq\n(.*?)```", text, re.DOTALL)))
    for shown in re.findall(r"```coq\n[^`]*```\n\n```text\n(.*?)```", text, re.DOTALL):
        assert shown in printed


def test_the_example_assumes_only_what_it_says(rocq):
    printed = rocq((ROOT / "examples/vectors.v").read_text("utf-8"))
    assert re.findall(r"^\S+", printed, re.MULTILINE)[:2] == [
        "Axioms:",
        "Eqdep.Eq_rect_eq.eq_rect_eq",
    ]
    assert printed.endswith("Closed under the global context\n")
