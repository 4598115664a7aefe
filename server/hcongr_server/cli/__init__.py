"""The `hcongr` command. Each subcommand is a module with a `run`, imported only when asked for."""

import gc
import importlib
import os
import signal
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from hcongr_server.cli import terminal
from hcongr_server.cli.exits import Exit, Refusal
from hcongr_server.process import faults


def main(argv: Sequence[str] | None = None) -> NoReturn:
    # The system acts on Ctrl-C at once, whereas Python would wait for compiled code to return.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.unraisablehook = lambda failure: _report(failure.exc_value)
    threading.excepthook = lambda failure: _report(failure.exc_value)
    gc.disable()  # it would walk the growing term graph again and again, and free nothing
    terminal.prepare_streams()
    try:
        code = _run(argv)
        sys.stdout.flush()
    except BrokenPipeError:
        code = Exit.BROKEN_PIPE
    except Exception as error:
        _report(error)
        code = Exit.ERROR
    with suppress(OSError):
        sys.stdout.flush()
    os._exit(code)  # freeing a large term graph piece by piece takes seconds


def _run(argv: Sequence[str] | None) -> int:
    from hcongr_server.cli import arguments

    try:
        options = arguments.parse(argv)
    except SystemExit as stop:
        return Exit.ERROR if stop.code else Exit.SUCCESS
    terminal.Screen.colour = options.color
    code: int = importlib.import_module(f"hcongr_server.cli.{options.command}").run(options)
    return code


def _report(error: BaseException | None) -> None:
    if isinstance(error, Refusal):
        terminal.complain(str(error))
    elif isinstance(error, OSError) and error.strerror:
        terminal.complain(f"cannot go on: {error.strerror.lower()}")
    elif error is not None:
        terminal.complain(faults.describe(error))
