"""Running `hcongr` as a user does."""

import os
import subprocess
import sys

HCONGR = [sys.executable, "-m", "hcongr_server"]
CONTEXT = "variable (f : Nat → Nat) (a b : Nat)\n"
PROVED = CONTEXT + "theorem same (h : a = b) : f a = f b := by cc\n"
UNPROVED = CONTEXT + "example : f a = f b := by cc\n"
ILL_FORMED = CONTEXT + "theorem typo : f a = f oops := by cc\n"


def hcongr(*arguments, stdin="", env=None, **options):
    """The exit code, the output and the error output."""
    done = subprocess.run(
        [*HCONGR, *arguments],
        input=stdin.encode(),
        capture_output=True,
        env=os.environ | (env or {}),
        timeout=60,
        **options,
    )
    output, errors = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in errors and "internal error" not in output + errors
    return done.returncode, output, errors


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
