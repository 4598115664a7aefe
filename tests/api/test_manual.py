"""The README and the manual say what the product does."""

import json
import re
from pathlib import Path

import pytest

from tests.cli.command import hcongr, write

ROOT = Path(__file__).parents[2]
README = ROOT / "README.md"
PAGES = [README, ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


def test_the_first_look():
    command = blocks(README, "sh")[0].splitlines()[-1].split()
    assert hcongr(*command[1:], cwd=ROOT) == (0, *blocks(README, "text"), "")


@pytest.mark.parametrize(
    "page",
    [README, *[ROOT / "docs" / name for name in ("python.md", "language-server.md")]],
    ids=lambda p: p.name,
)
def test_the_assertions_in_python_examples(page):
    examples = blocks(page, "python")
    assert examples and all("assert" in example for example in examples)
    for example in examples:
        exec(example, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^#)]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    text = README.read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in text] == []


def test_the_command_lines_sample_report(tmp_path):
    page = ROOT / "docs" / "command-line.md"
    _, source, report = re.split(r"(?m)^\$ .*\n", blocks(page, "console")[0])
    write(tmp_path, {"a.hcc": source})
    assert hcongr("check", "a.hcc", cwd=tmp_path)[1] == report
    printed = hcongr("check", "a.hcc", "--json", cwd=tmp_path)[1]
    assert json.loads(printed) == json.loads(blocks(page, "json")[0])


def test_the_profiling_recipe_sees_the_work(capsys):
    exec("".join(blocks(ROOT / "CONTRIBUTING.md", "python")), {})
    assert "(check)" in capsys.readouterr().out


def test_the_tutorial(tmp_path):
    page = ROOT / "docs" / "tutorial.md"
    write(tmp_path, {"vectors.hcc": "\n".join(blocks(page, "lean"))})
    for session in blocks(page, "console"):
        command, _, printed = session.partition("\n")
        assert hcongr(*command.split()[2:], cwd=tmp_path)[1] == printed
    assert hcongr("check", "vectors.hcc", cwd=tmp_path)[1].endswith("3 proved, 1 unproved\n")
