"""Finds where commands start, without parsing them.

Command keywords are reserved, so each one outside a comment starts a command. That is what
keeps an error in one command from reaching the next, and lets an edit re-read only its own.
"""

import re
from typing import Final

from hcongr.kernel.meter import meter
from hcongr.syntax.keywords import COMMANDS, UNSUPPORTED_COMMANDS
from hcongr.syntax.lexer import NAME_CHARACTER, STRING, block_comment_end

_KEYWORDS: Final = [*COMMANDS, *UNSUPPORTED_COMMANDS]
# Every choice opens with a literal, which lets the search skip ahead; so the test that no name
# ends just before a keyword comes after its first letter.
_LANDMARK: Final = re.compile(
    "|".join(
        [rf"{k[0]}(?<![\w.'?\u0300-\u036f].){k[1:]}(?!{NAME_CHARACTER}|\.\w)" for k in _KEYWORDS]
        + [r"--[^\r\n]*", "/-", STRING, r"@\[", r"#[a-z]"]
    )
)
_INSIDE_ATTRIBUTE: Final = re.compile(r"\s*[\],]")


def command_end(text: str, start: int) -> int:
    """Where the command that begins at `start` ends: at the next one, or with the text."""
    position = start
    in_attributes = False  # they belong to the keyword that follows them
    while (match := _LANDMARK.search(text, position)) is not None:
        meter.tick()
        found, position = match.start(), match.end()
        first = text[found]
        if first == "/":
            position = block_comment_end(text, found)
            if position < 0:
                break
        elif first != "-" and first != '"':
            if found > start and not in_attributes:
                return found
            in_attributes = first == "@" or (
                in_attributes and _INSIDE_ATTRIBUTE.match(text, position) is not None
            )
    return len(text)
