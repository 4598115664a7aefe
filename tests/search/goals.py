"""Files of goals with known answers: a name that starts with `no_` must stay unproved."""

import os
import re
from pathlib import Path

import hcongr

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
FILES = sorted([*(ROOT / "tests" / "cases").glob("[1-6]-*.hcc"), *HERE.glob("*.hcc")])

SEEDS = range(int(os.environ.get("HCONGR_SEEDS", "6")))  # of each property test

_NAME = re.compile(r"[^\W\d][\w']*")


def check(text):
    """The goals of a document that has no fault."""
    document = hcongr.Document(text)
    document.check()
    faults = [d for d in document.diagnostics if d.severity == "error" and not d.about_goal]
    assert [f"{d.line}: {d.message}" for d in faults] == []
    return document.goals


def wrong_answers(goals):
    return [
        f"{goal.name}: {goal.status}"
        for goal in goals
        if (goal.status == "proved") == goal.name.startswith("no_")
    ]


def shuffled(text, random):
    """`text` with the binders of each theorem in a random order that means the same."""

    def reorder(match):
        groups, rest = _binders(match[2])
        order = []
        while groups:
            free = [i for i, g in enumerate(groups) if not any(_needs(g, e) for e in groups[:i])]
            order.append(groups.pop(random.choice(free)))
        return f"{match[1]} {' '.join(order)} {rest}"

    return re.sub(r"(?m)^(theorem \S+)(.*(?:\n .*)*)", reorder, text)


def _binders(text):
    groups, depth, start = [], 0, 0
    for position, character in enumerate(text):
        if character in "([{":
            start = start if depth else position
            depth += 1
        elif character in ")]}":
            depth -= 1
            groups += [] if depth else [text[start : position + 1]]
        elif character == ":" and not depth:
            return groups, text[position:]
    raise ValueError(f"no statement in {text}")


def _needs(later, earlier):
    if earlier.startswith("[") and "Subsingleton" not in earlier:
        return True  # notation may use it without naming it
    return bool(_bound(earlier) & _names(later) or _bound(later) & _names(earlier))


def _bound(group):
    return _names(group.partition(":")[0]) if ":" in group else set()


def _names(text):
    return set(_NAME.findall(text))
