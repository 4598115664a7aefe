"""Each goal gets its known answer in Lean, and each suggestion of `hcongr?` stands on its own."""

import re
from collections import defaultdict
from functools import cache

import pytest

from tests.lean.cases import NAMES, in_lean, theorems_in
from tests.lean.toolchain import complaints, run_lean

FORBIDDEN = {"Classical.choice", "sorryAx", "Lean.ofReduceBool"}
# For each theorem of the file, the axioms that its proof adds to those of its statement.
AXIOMS = """
open Lean in run_meta
  for (name, info) in (← getEnv).constants.map₂ do
    if info.isTheorem && !name.isInternal then
      let stated ← info.type.getUsedConstants.flatMapM collectAxioms
      logInfo s!"axioms {name.getString!} {(← collectAxioms name).toList.filter (· ∉ stated)}"
"""


@cache
def checked(name):
    source = "import Hcongr\n" + in_lean(name, "hcongr?")
    return source, run_lean(source + AXIOMS)


def added_axioms(messages):
    found = [re.fullmatch(r"axioms (\S+) \[(.*)\]", message.text) for message in messages]
    return {match[1]: set(match[2].split(", ")) for match in found if match}


def faults(source, messages):
    """What is wrong with the answers. The goals that must fail are left to the caller."""
    axioms, false = added_axioms(messages), false_goals(source)
    found = complaints([m for m in messages if not any(m.line in goal.lines for goal in false)])
    for theorem in theorems_in(source):
        allowed = {"Classical.choice"} if theorem.name.startswith("classical_") else set()
        if theorem not in false and (extra := axioms[theorem.name] & FORBIDDEN - allowed):
            found.append(f"{theorem.name} uses {extra}")
    return found


def false_goals(source):
    return [theorem for theorem in theorems_in(source) if theorem.name.startswith("no_")]


@pytest.mark.parametrize("name", NAMES)
def test_each_goal_gets_its_known_answer(name):
    source, messages = checked(name)
    assert faults(source, messages) == []
    for goal in false_goals(source):
        errors = [m.text for m in messages if m.line in goal.lines and m.severity == "error"]
        assert errors, goal.name
        for error in errors:
            assert error.startswith(("`hcongr` could not prove", "`hcongr` stopped")), goal.name


def pasted(source, messages):
    """`source` with each call replaced by its suggestions, and a call that has none by `sorry`."""
    scripts = defaultdict(list)
    for message in messages:
        if message.text.startswith("Try this:"):
            script = message.text.partition("[apply] ")[2].replace("\n  ", "\n")
            scripts[message.line, message.start, message.end].append(script)
    lines = source.splitlines()
    for (line, start, end), found in sorted(scripts.items(), reverse=True):
        blocks = ["\n    | (" + script.replace("\n", "\n       ") + ")" for script in found]
        text = lines[line - 1]
        lines[line - 1] = f"{text[:start]}(first{''.join(blocks)}){text[end:]}"
    return re.sub(r"hcongr\?( \[.*?\])?", "sorry", "\n".join(lines))


@pytest.mark.parametrize("name", NAMES)
def test_each_suggestion_is_accepted_without_the_package(name):
    source = pasted(*checked(name)).replace("import Hcongr", "import Lean")
    assert "hcongr" not in re.sub(r"no_hcongr_ideal|--.*", "", source)
    assert faults(source, run_lean(source + AXIOMS)) == []
