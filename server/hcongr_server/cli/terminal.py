"""The standard streams: their encoding, colour, and text that a terminal will not act on."""

import io
import os
import re
import sys
from contextlib import suppress
from typing import TextIO

# Controls, line separators, overrides of the writing direction, and halves of surrogate pairs.
_UNSAFE = re.compile("[\0-\b\v-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_STYLES = {
    "error": "1;31",
    "warning": "1;33",
    "information": "1;36",
    "hint": "1;36",
    "success": "1;32",
    "strong": "1",
    "margin": "34",
}
_DEFAULT_COLUMNS = 120


def prepare_streams() -> None:
    """Make the output UTF-8, except on a terminal that is set to something else."""
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:  # the caller closed it
            descriptor = os.open(os.devnull, os.O_RDWR)
            setattr(sys, name, os.fdopen(descriptor, "r" if name == "stdin" else "w"))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            keep = stream.isatty() and stream.encoding != "ascii"
            stream.reconfigure(encoding=None if keep else "utf-8", errors="backslashreplace")


def from_system(argument: str) -> str:
    """A path or an argument as text. Under the C locale, Python leaves its UTF-8 undecoded."""
    try:
        return argument.encode(errors="surrogateescape").decode(errors="backslashreplace")
    except UnicodeEncodeError:
        return argument.encode(errors="backslashreplace").decode()


def harmless(text: str) -> str:
    return _UNSAFE.sub(lambda found: code_point(found[0]), text)


def code_point(character: str) -> str:
    return f"<U+{ord(character):04X}>"


def is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


class Screen:
    """A stream, and what it can show."""

    colour = "auto"  # the value of `--color`

    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self.columns = _DEFAULT_COLUMNS
        is_wanted = is_terminal(stream) and not os.environ.get("NO_COLOR")
        self._coloured = is_wanted if self.colour == "auto" else self.colour == "always"
        if is_terminal(stream):
            with suppress(OSError):
                self.columns = os.get_terminal_size(stream.fileno()).columns or self.columns

    def paint(self, style: str, text: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self._coloured else text

    def print(self, text: str) -> None:
        self.stream.write(text + "\n")


def complain(message: str) -> None:
    with suppress(OSError):  # a failure to report a failure has nowhere to go
        screen = Screen(sys.stderr)
        screen.print(f"hcongr: {screen.paint('error', 'error:')} {harmless(message)}")
