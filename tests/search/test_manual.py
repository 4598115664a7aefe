"""The examples in the manual get the answers that it gives."""

import re

import pytest

from hcongr.context.options import DEFAULTS
from tests.search.goals import ROOT, check, wrong_answers


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page(name))


@pytest.mark.parametrize("name", ["theories.md", "ematch.md"])
def test_examples(name):
    goals = check("".join(blocks(name, "lean")))
    assert goals and wrong_answers(goals) == []
    stopped = [goal.message.splitlines()[0] for goal in goals if goal.status == "limit"]
    assert stopped == [text.strip() for text in blocks(name, "text")]


def test_defaults():
    listed = re.findall(r"(?m)^\| `(ematch\.\w+)` \| (\d+) \|", page("ematch.md"))
    expected = {name: value for name, value in DEFAULTS.items() if name.startswith("ematch")}
    assert {name: int(value) for name, value in listed} == expected
