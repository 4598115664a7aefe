"""The life of the child process, under `lean` and under Lean's language server."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from hcongr_protocol import framing
from tests.lean.toolchain import HCONGR, complaints, environment, run_lean, script

GOAL = "theorem goal{} (f : α → α) (h : a = b) : f a = f b := by hcongr\n"
ONE_GOAL = "import Hcongr\n" + GOAL.format("")


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout
    return not state.strip() or state.strip().startswith("Z")


def test_one_child_serves_all_threads_and_ends_with_lean(tmp_path):
    log = tmp_path / "log"
    prover = script(tmp_path, f'echo $$ >> "{log}"; exec "{HCONGR}" "$@"')
    source = "import Hcongr\n" + "".join(GOAL.format(n) for n in range(40))
    assert complaints(run_lean(source, HCONGR=prover, LEAN_NUM_THREADS="4")) == []
    (pid,) = log.read_text().split()
    eventually(lambda: has_ended(pid))


def test_a_child_that_dies_is_started_again(tmp_path):
    log = tmp_path / "log"
    prover = script(tmp_path, f'echo $$ >> "{log}"; exec "{HCONGR}" "$@"')
    kill = (
        f'run_cmd discard <| IO.Process.run {{ cmd := "sh", args := #["-c", "kill $(cat {log})"] }}'
    )
    source = f"import Hcongr\nimport Lean\nset_option Elab.async false\n{GOAL.format(1)}{kill}\n"
    assert complaints(run_lean(source + GOAL.format(2), HCONGR=prover)) == []
    assert len(log.read_text().split()) == 2


OTHER_VERSION = """
from hcongr_protocol import prove
from hcongr_server.cli import main
prove.VERSION = 0
main()"""


@pytest.mark.parametrize(
    ("text", "interpreter", "expected"),
    [
        (None, None, ["could not run", "set the variable HCONGR"]),
        ("echo 'no such command' >&2; exit 2", "/bin/sh", ["no such command", "Install"]),
        ("echo hello; exec cat > /dev/null", "/bin/sh", ["wrong version", "Install"]),
        (OTHER_VERSION, sys.executable, ["speaks version 0; update hcongr"]),
    ],
    ids=["missing", "crashing", "another program", "another version"],
)
def test_a_prover_that_cannot_serve_gets_advice(tmp_path, text, interpreter, expected):
    prover = script(tmp_path, text, interpreter) if text else str(tmp_path / "absent")
    (message,) = complaints(run_lean(ONE_GOAL, HCONGR=prover))
    assert all(words in message for words in expected), message


class Editor:
    """A client of `lean --server`, with one file open."""

    def __init__(self, process, uri, text):
        self._process, self._deframer, self._inbox = process, framing.Deframer(), []
        self._document, self._version = {"uri": uri}, 1
        self.call("initialize", {"processId": None, "rootUri": None, "capabilities": {}})
        self._send(method="initialized", params={})
        opened = {"uri": uri, "languageId": "lean", "version": 1, "text": text}
        self._send(method="textDocument/didOpen", params={"textDocument": opened})

    def _send(self, **message):
        self._process.stdin.write(framing.frame(json.dumps({"jsonrpc": "2.0", **message}).encode()))
        self._process.stdin.flush()

    def call(self, method, params):
        self._send(id=method, method=method, params=params)
        while not (answers := [m for m in self._inbox if m.get("id") == method]):
            data = os.read(self._process.stdout.fileno(), 1 << 16)
            assert data, "the server has ended"
            self._inbox += map(json.loads, self._deframer.feed(data))
        self._inbox.remove(answers[0])
        return answers[0]["result"]

    def change(self, text):
        self._version += 1
        document = {**self._document, "version": self._version}
        changes = {"textDocument": document, "contentChanges": [{"text": text}]}
        self._send(method="textDocument/didChange", params=changes)

    def errors(self):
        self.call("textDocument/waitForDiagnostics", {**self._document, "version": self._version})
        published = [m["params"] for m in self._inbox if "diagnostics" in m.get("params", {})]
        return [d["message"] for d in published[-1]["diagnostics"] if d["severity"] == 1]

    def suggestion(self, line, character):
        at = {"line": line, "character": character}
        params = {"textDocument": self._document, "range": {"start": at, "end": at}}
        actions = self.call("textDocument/codeAction", {**params, "context": {"diagnostics": []}})
        (action,) = [a for a in actions if a["title"].startswith("Try this")]
        return action["edit"]["documentChanges"][0]["edits"][0]["newText"]


@contextmanager
def editing(folder, text, **changes):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(
        ["lean", "--server"], cwd=folder, env=environment(**changes), **pipes
    ) as p:
        try:
            yield Editor(p, (folder / "Edited.lean").as_uri(), text)
        finally:
            p.kill()


def test_an_edit_cancels_a_request_that_would_never_end(tmp_path):
    log = tmp_path / "log"
    log.touch()
    with editing(tmp_path, ONE_GOAL, HCONGR=script(tmp_path, f'cat >> "{log}"')) as editor:
        eventually(lambda: b"hcongr/prove" in log.read_bytes())
        editor.change(ONE_GOAL.replace("by hcongr", "by rw [h]"))
        assert editor.errors() == []
        eventually(lambda: b"$/cancelRequest" in log.read_bytes())


EDITED = """import Hcongr
abbrev step (n : Nat) := [n]
theorem first (f : List Nat -> Nat) (h : a = b) (k : f [b] = c) : f (step a) = c := by hcongr?
theorem second (f : Nat -> Nat) : a = b -> f b = c -> f a = c /\\ c = f a := by
  intro h _
  constructor
  case left => hcongr?
  skip <;> hcongr?
"""


def test_an_editor_applies_suggestions_and_sees_a_changed_definition(tmp_path):
    with editing(tmp_path, EDITED) as editor:
        assert editor.errors() == []
        lines = EDITED.splitlines()
        for number, line in enumerate(lines):
            if "hcongr?" in line:
                new = editor.suggestion(number, line.index("hcongr?") + 1)
                lines[number] = line.replace("hcongr?", new)
        editor.change("\n".join(lines))
        assert editor.errors() == []
        editor.change(EDITED.replace("[n]", "[n, n]"))
        (error,) = editor.errors()
        assert error.startswith("`hcongr` could not prove this goal")
