"""Finds where commands start, without parsing them.

Command keywords are reserved, so each one outside a comment starts a command. That is what
keeps an error in one command from reaching the next, and lets an edit re-read only its own.
The exception is `open`, which may also be a name.
"""

import re
from typing import Final

from hcongr.kernel.meter import meter
from hcongr.syntax.keywords import COMMANDS, MODIFIERS, UNSUPPORTED_COMMANDS, UNSUPPORTED_MODIFIERS
from hcongr.syntax.lexer import NAME_CHARACTER, QUOTED, block_comment_end

_KEYWORDS: Final = [*COMMANDS, *UNSUPPORTED_COMMANDS, "deriving"]
_JOINS_NEXT: Final = (*MODIFIERS, *UNSUPPORTED_MODIFIERS, "class", "deriving")
# Every choice opens with a literal, which lets the search skip ahead; so the test that no name
# ends just before a keyword comes after its first letter.
_LANDMARK: Final = re.compile(
    "|".join(
        [rf"{k[0]}(?<![\w.'?\u0300-\u036f].){k[1:]}(?!{NAME_CHARACTER}|\.\w)" for k in _KEYWORDS]
        + [r"--[^\r\n]*", "/-", QUOTED, r"@\[", r"#[a-z]"]
    )
)
_SPACES: Final = re.compile(r"[ \t]*")
_INSIDE_ATTRIBUTE: Final = re.compile(r"\s*[\],]")


def command_end(text: str, start: int) -> int:
    """Where the command that begins at `start` ends: at the next one, or with the text."""
    position = start
    in_attributes = False  # they belong to the keyword that follows them
    joined = start  # a keyword here goes on with the command, as `def` does after `private`
    while (match := _LANDMARK.search(text, position)) is not None:
        meter.tick()
        found, position = match.start(), match.end()
        word = match.group()
        if word == "/-":
            position = block_comment_end(text, found)
            if position < 0:
                break
        elif word[0] not in "-\"'" and (word != "open" or _is_open_command(text, found)):
            is_attribute = word == "instance" and _INSIDE_ATTRIBUTE.match(text, position)
            if is_attribute and (in_attributes or text.startswith("attribute", start)):
                continue
            if found != joined and not in_attributes and word != "deriving":
                return found
            if word in _JOINS_NEXT:
                joined = _after_spaces(text, position)
            in_attributes = word == "@[" or (in_attributes and word in MODIFIERS)
    return len(text)


def _after_spaces(text: str, position: int) -> int:
    spaces = _SPACES.match(text, position)
    assert spaces is not None
    return spaces.end()


def _is_open_command(text: str, start: int) -> bool:
    """It is in the first column, or else a capital follows and `in` or a line break precedes."""
    before = start
    while before and text[before - 1] in " \t":
        before -= 1
    starts_line = before == 0 or text[before - 1] in "\r\n"
    if starts_line and before == start:
        return True
    after = _after_spaces(text, start + len("open"))
    return text[after : after + 1].isupper() and (starts_line or text.endswith(" in", 0, before))
