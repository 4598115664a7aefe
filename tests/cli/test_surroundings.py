"""Terminals, pipes, locales, signals and caps on memory."""

import os
import select
import signal
import socket
import subprocess
import sys

import pytest

from tests.cli.command import CONTEXT, HCONGR, ILL_FORMED, PROVED, hcongr, write
from tests.cli.terminal import on_a_terminal
from tests.server.wire import PATIENCE_SECONDS, SLOW

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs terminals and rlimits")
C_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_colour_unless_asked_not_to(tmp_path, no_color):
    write(tmp_path, {"a.hcc": ILL_FORMED})
    with on_a_terminal(tmp_path, "check", "a.hcc", env={"NO_COLOR": no_color}) as terminal:
        status, shown = terminal.finish()
    assert (status, "1 error" in shown) == (2, True), shown
    assert ("\x1b[1;31m^^^^" in shown) == (not no_color)


def test_a_long_run_shows_progress_and_ctrl_c_ends_it_with_all_its_jobs(tmp_path):
    write(tmp_path, {"a.hcc": SLOW, "b.hcc": SLOW})
    watched, inherited = os.pipe()
    with on_a_terminal(tmp_path, "check", ".", "--jobs", "2", pass_fds=[inherited]) as terminal:
        os.close(inherited)
        terminal.wait_for(b"Checking 2 files (0%")
        terminal.process.send_signal(signal.SIGINT)
        with open(watched, "rb") as pipe:  # it ends when the last job does
            assert select.select([pipe], [], [], PATIENCE_SECONDS)[0]
        status, shown = terminal.finish()
    assert (status, "Traceback" in shown) == (-signal.SIGINT, False), shown


def test_the_c_locale_changes_nothing(tmp_path):
    write(tmp_path, {"é 漢.hcc": PROVED.replace("same", "même") + "#check β"})
    for arguments in (["check", "."], ["explain", "é 漢.hcc", "--goal", "même"]):
        usual = hcongr(*arguments, cwd=tmp_path)
        assert "é 漢.hcc" in usual[1]
        assert hcongr(*arguments, cwd=tmp_path, env=C_LOCALE) == usual


def test_a_files_control_characters_never_reach_the_terminal():
    output = hcongr("check", "-", stdin="#check oops -- \x1b[2J\u202e")[1]
    assert "-- <U+001B>[2J<U+202E>\n" in output


def test_a_closed_pipe_ends_it_quietly():
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*HCONGR, "check", "-"], **pipes) as process:
        process.stdout.close()
        process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_output_that_cannot_be_written_is_an_error():
    with open("/dev/full", "wb") as full:
        command = [*HCONGR, "check", os.devnull]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr == b"hcongr: error: cannot go on: no space left on device\n"


def test_running_out_of_memory_fails_one_file(tmp_path):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (100 * 2**20,) * 2)

    write(tmp_path, {"a.hcc": CONTEXT + "-- 𝔸" + "x" * 15_000_000, "b.hcc": PROVED})
    code, output, errors = hcongr("check", "a.hcc", "b.hcc", cwd=tmp_path, preexec_fn=cap)
    assert (code, output) == (2, "1 goal in 2 files: 1 proved; 1 error\n")
    assert errors.startswith("hcongr: error: a.hcc: out of memory")


def test_a_port_that_is_taken_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        code, _, errors = hcongr("serve", "--tcp", str(port))
    assert code == 2
    assert errors == f"hcongr: error: cannot listen on 127.0.0.1:{port}: address already in use\n"
