"""The options that people expect of a checker."""

import json
import os
import select
import shutil
import subprocess

import pytest

from tests.cli.command import CONTEXT, HCONGR, ILL_FORMED, PROVED, UNPROVED, hcongr, write
from tests.server.wire import PATIENCE_SECONDS, SLOW


def test_quiet_prints_only_errors():
    assert hcongr("check", "-q", "-", stdin=PROVED + "#check a") == (0, "", "")
    code, output, _ = hcongr("check", "--quiet", "-", stdin=ILL_FORMED + "#check a")
    assert code == 2
    assert output.count("<stdin>:") == 1 and "1 error" not in output


def test_colour_can_be_forced():
    assert "\x1b[1;31m" in hcongr("check", "--color", "always", "-", stdin=UNPROVED)[1]
    assert "\x1b" not in hcongr("check", "-", stdin=UNPROVED)[1]


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_time_out_says_where_and_spares_the_next_file(tmp_path, jobs):
    write(tmp_path, {"a.hcc": PROVED + SLOW + PROVED, "b.hcc": PROVED})
    code, output, _ = hcongr("check", ".", "--timeout", "3", "-j", jobs, cwd=tmp_path)
    assert code == 1
    assert "a.hcc:7:1: error: timed out after 3 s" in output
    assert output.endswith("2 goals in 2 files: 2 proved; 1 time-out\n")


def test_explain_times_out_too():
    code, output, errors = hcongr("explain", "-", "--timeout", "0.2", stdin=SLOW)
    assert (code, output, "timed out after 0.2 s" in errors) == (1, "", True)


@pytest.mark.parametrize("seconds", ["0", "-1", "nan", "inf", "soon"])
def test_a_time_out_is_a_positive_number(seconds):
    code, _, errors = hcongr("check", "-", f"--timeout={seconds}")
    assert (code, "expected a number of seconds" in errors) == (2, True)


def test_github_annotations_escape_what_github_would_act_on(tmp_path):
    write(tmp_path, {"a,%:\n::b.hcc": UNPROVED})
    code, output, _ = hcongr("check", "--github", ".", "gone.hcc", cwd=tmp_path)
    first, second, summary = output.splitlines()
    assert first.startswith("::error file=./a%2C%25%3A%0A%3A%3Ab.hcc,line=2,endLine=2,col=")
    assert "could not prove this goal%0A" in first
    assert second.startswith("::error file=gone.hcc::cannot read it")
    assert (code, summary) == (2, "1 goal in 2 files: 1 unproved; 1 error")


@pytest.mark.parametrize("place", ["a.hcc:2", "a.hcc:2:", "a.hcc:2:9", "a.hcc:2:9:"])
def test_explain_takes_the_place_that_it_prints(tmp_path, place):
    write(tmp_path, {"a.hcc": PROVED + "example : a = b := by cc"})
    code, output, _ = hcongr("explain", place, cwd=tmp_path)
    assert (code, output.startswith("a.hcc:2: same\n"), "example" in output) == (0, True, False)


def test_a_file_whose_name_looks_like_a_place_is_a_file(tmp_path):
    write(tmp_path, {"a:9": PROVED})
    assert hcongr("explain", "a:9", cwd=tmp_path)[1].startswith("a:9:2: same\n")


@pytest.mark.parametrize(("option", "title"), [("--proof", "Proof:"), ("--calc", "Calc:")])
def test_a_printed_proof_checks_when_pasted(option, title):
    source = CONTEXT + "theorem t (c : Nat) (h : a = b) (k : c = b) : f a = f c := by cc"
    proof = hcongr("explain", "-", option, stdin=source)[1].partition(title)[2]
    assert "h" in proof and "k" in proof and "cc" not in proof
    assert hcongr("check", "-q", "-", stdin=source.replace("by cc", proof)) == (0, "", "")
    printed = json.loads(hcongr("explain", "-", "--json", option, stdin=source)[1])
    assert printed["files"][0]["goals"][0][option[2:]].split() == proof.split()


def test_export_writes_a_file_but_never_over_its_input(tmp_path):
    write(tmp_path, {"a.hcc": PROVED})
    export = ["export", "a.hcc", "--to", "coq"]
    assert hcongr(*export, "-o", "A.v", cwd=tmp_path) == (0, "", "")
    assert (tmp_path / "A.v").read_text() == hcongr(*export, cwd=tmp_path)[1]
    assert "would overwrite" in hcongr(*export, "-o", "./a.hcc", cwd=tmp_path)[2]
    assert "cannot write no/A.v" in hcongr(*export, "-o", "no/A.v", cwd=tmp_path)[2]
    assert hcongr("export", "gone.hcc", "--to", "coq", "-o", "A.v", cwd=tmp_path)[0] == 2
    assert "same" in (tmp_path / "A.v").read_text()


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
def test_bash_completes_an_option():
    script = hcongr("completion", "bash")[1] + (
        '\nCOMP_WORDS=(hcongr check --wa); COMP_CWORD=2; _shtab_hcongr; echo "${COMPREPLY[@]}"'
    )
    done = subprocess.run(["bash", "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["--watch"]


@pytest.mark.parametrize("watched", ["a.hcc", "."])
def test_watch_checks_again_when_an_editor_replaces_the_file(tmp_path, watched):
    write(tmp_path, {"a.hcc": UNPROVED})
    command = [*HCONGR, "check", "--watch", watched]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, cwd=tmp_path, **pipes) as process:

        def wait_for(words):
            shown = b""
            while words not in shown:
                assert select.select([process.stdout], [], [], PATIENCE_SECONDS)[0], shown
                chunk = os.read(process.stdout.fileno(), 4096)
                assert chunk, shown
                shown += chunk

        try:
            wait_for(b"1 goal: 1 unproved")
            write(tmp_path, {".saving": PROVED})
            (tmp_path / ".saving").replace(tmp_path / "a.hcc")
            wait_for(b"1 goal: 1 proved")
        finally:
            process.kill()


def test_standard_input_cannot_be_watched():
    code, _, errors = hcongr("check", "--watch", "-")
    assert (code, "cannot watch standard input" in errors) == (2, True)
