import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.cli.command import CONTEXT, ILL_FORMED, PROVED, UNPROVED, hcongr, write


@pytest.mark.parametrize(
    ("text", "code", "summary"),
    [
        ("", 0, "0 goals"),
        (PROVED, 0, "1 goal: 1 proved"),
        (UNPROVED, 1, "1 goal: 1 unproved"),
        (PROVED + "#check oops", 2, "1 goal: 1 proved; 1 error"),
    ],
    ids=["empty", "proved", "unproved", "error"],
)
def test_exit_code_and_summary(text, code, summary):
    found, output, errors = hcongr("check", "-", stdin=text)
    assert (found, output.splitlines()[-1], errors) == (code, summary, "")


def test_the_session_in_the_manual(tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "command-line.md").read_text(encoding="utf-8")
    text, output = re.search(
        r"(?s)\$ cat a.hcc\n(.*?)\$ hcongr check a.hcc\n(.*?)```", manual
    ).groups()
    write(tmp_path, {"a.hcc": text})
    assert hcongr("check", "a.hcc", cwd=tmp_path) == (2, output, "")


def test_json(tmp_path):
    write(tmp_path, {"a.hcc": PROVED, "b.hcc": UNPROVED, "c.hcc": ILL_FORMED})
    code, output, errors = hcongr("check", "--json", "a.hcc", "b.hcc", "c.hcc", "d", cwd=tmp_path)
    assert (code, errors) == (2, "")
    proved, unproved, ill_formed, missing = json.loads(output)["files"]
    goal = {
        "name": "same",
        "line": 2,
        "status": "proved",
        "hypotheses": ["h"],
        "axioms": [],
        "assumes": [],
    }
    assert proved == {"path": "a.hcc", "goals": [goal], "diagnostics": []}
    assert [(g["name"], g["status"]) for g in unproved["goals"]] == [(None, "unproved")]
    [unknown] = ill_formed["diagnostics"]
    assert "`oops`" in unknown.pop("message")
    assert unknown == {"line": 2, "column": 24, "severity": "error"}
    assert "no such file" in missing["diagnostics"][0]["message"]


def test_folders_are_searched_in_order_and_jobs_change_nothing(tmp_path):
    files = {"top/b.hcc": UNPROVED, "top/a/Z.HCC": PROVED, "top/c é.hcc": ILL_FORMED}
    write(tmp_path, files | {"top/.git/x.hcc": "?", "top/.#b.hcc": "?", "top/notes.txt": "?"})
    arguments = ["check", "--json", "top", "top/b.hcc", "-"]
    alone = hcongr(*arguments, stdin=PROVED, cwd=tmp_path)
    paths = [Path(file["path"]).as_posix() for file in json.loads(alone[1])["files"]]
    assert paths == [*sorted(files), "<stdin>"]
    assert hcongr(*arguments, "--jobs", "3", stdin=PROVED, cwd=tmp_path) == alone


def test_what_cannot_be_read_is_named_and_stops_nothing_else(tmp_path):
    write(tmp_path, {"a.hcc": PROVED, "empty/notes.txt": "", "paper.hcc": b"%PDF-1.7"})
    with (tmp_path / "huge.hcc").open("wb") as huge:
        huge.truncate(2**26 + 1)
    code, output, errors = hcongr(
        "check", "gone.hcc", "empty", "paper.hcc", "huge.hcc", "a.hcc", cwd=tmp_path
    )
    assert (code, output) == (2, "1 goal in 5 files: 1 proved; 4 errors\n")
    assert errors.splitlines() == [
        "hcongr: error: gone.hcc: cannot read it: no such file or directory",
        "hcongr: error: empty: there are no .hcc files in this folder",
        "hcongr: error: paper.hcc: this is a PDF document, not plain text",
        "hcongr: error: huge.hcc: the file is past the size limit of 64 MiB",
    ]


def test_files_as_people_save_them_give_the_same_report(tmp_path):
    text = "variable (é b : Nat) -- ©\nexample (hé : é = b) : ¬ ¬ b = é := by cc\n#check oops\n"
    saved = {
        "clean": text,
        "bom": text.encode("utf-8-sig"),
        "utf16": text.replace("\n", "\r\n").encode("utf-16"),
        "western": text.encode("cp1252"),
        "cr": text.replace("\n", "\r").rstrip(),
        "tabs": text.replace(" ", "\t"),
        "no-break": text.replace(" ", "\xa0"),
    }
    write(tmp_path, saved)
    clean, *others = json.loads(hcongr("check", "--json", *saved, cwd=tmp_path)[1])["files"]
    assert clean["goals"][0]["hypotheses"] == ["hé"]
    assert [{**other, "path": "clean"} for other in others] == [clean] * len(others)


def test_an_error_that_the_encoding_may_have_caused_says_so(tmp_path):
    files = {"gbk": PROVED.encode("gbk"), "twice": PROVED.encode().decode("cp1252")}
    write(tmp_path, files)
    output = hcongr("check", *files, cwd=tmp_path)[1]
    assert "gbk:1:19: warning: the file is not UTF-8, and was read as Windows-1252" in output
    assert "twice:1:19: warning: `â†’` is what becomes of `→`" in output
    assert hcongr("check", "gbk", "--encoding", "gbk", cwd=tmp_path)[0] == 0


def test_check_imports_nothing_of_the_server():
    command = [sys.executable, "-X", "importtime", "-m", "hcongr_server", "check", "-"]
    log = subprocess.run(command, input=b"", capture_output=True, check=True).stderr.decode()
    imported = set(re.findall(r"\| +(\w+)$", log, re.MULTILINE))
    assert "hcongr" in imported
    assert not imported & {"pygls", "lsprotocol", "asyncio", "msgspec", "multiprocessing"}


def test_version():
    code, output, _ = hcongr("--version")
    assert code == 0
    assert re.fullmatch(r"hcongr [\d.]+ \((compiled|pure Python)\)\n", output)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "required: COMMAND"),
        (["check", "-", "--jobs", "0"], "1 or more"),
        (["check", "-", "--encoding", "rot13"], "unknown text encoding"),
        (["serve", "--tcp", "70000"], "from 0 to 65535"),
    ],
)
def test_bad_arguments(arguments, words):
    code, _, errors = hcongr(*arguments)
    assert code == 2
    assert words in errors


@pytest.mark.parametrize(
    ("source", "place"),
    [
        ("example (h : a = b) (k : a ≠ b) : f a = 7 := by cc", "2:21"),
        (
            "variable (h : a = 0)\nvariable (k : a = 1)\nvariable (l : b = b)\n"
            "example : b = 7 := by cc\nexample : b = 8 := by cc",
            "3:10",
        ),
        ("example (h : a = b) (k : a ≠ b) : False := by cc", None),
        ("example (h : a = 0) : a ≠ 1 := by cc", None),
    ],
)
def test_contradictory_hypotheses_get_a_warning_and_the_same_exit_code(source, place):
    code, output, _ = hcongr("check", "-", stdin=CONTEXT + source)
    assert code == 0
    warnings = [line for line in output.splitlines() if "contradictory" in line]
    assert [line.partition(": warning: with `k`")[0] for line in warnings] == (
        [f"<stdin>:{place}"] if place else []
    )
