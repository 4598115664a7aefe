"""Finds where commands start, without parsing them.

Command keywords are reserved, so each one outside a comment starts a command. That is what
keeps an error in one command from reaching the next, and lets an edit re-read only its own.
The exception is `open`, which may also be a name.
"""

import re
from collections.abc import Iterator
from typing import Final

from hcongr.kernel.meter import meter
from hcongr.syntax.keywords import COMMANDS, MODIFIERS, UNSUPPORTED_COMMANDS, UNSUPPORTED_MODIFIERS
from hcongr.syntax.lexer import NAME_CHARACTER, QUOTED, block_comment_end

_KEYWORDS: Final = [*COMMANDS, *UNSUPPORTED_COMMANDS, "deriving"]
_JOINS_NEXT: Final = frozenset([*MODIFIERS, *UNSUPPORTED_MODIFIERS, "class", "deriving"])
# Every choice opens with a literal, which lets the search skip ahead. Whether a keyword stands
# alone is tested afterwards: that test, once for each keyword, would be slow to compile.
_LANDMARK: Final = re.compile(
    "|".join([*sorted(_KEYWORDS, key=len, reverse=True), r"--[^\r\n]*|/-", QUOTED, r"@\[|#[a-z]"])
)
_NAME_BEFORE: Final = r"(?<=[\w.'?\u0300-\u036f])"
_NAME_AFTER: Final = rf"{NAME_CHARACTER}|\.\w"
_SPACES: Final = re.compile(r"[ \t]*")
_INSIDE_ATTRIBUTE: Final = re.compile(r"\s*[\],]")


def command_ends(text: str, start: int) -> Iterator[int]:
    """Where each command from `start` on ends: at the next one, or with the text."""
    search, position = _LANDMARK.search, start
    in_attributes = False  # they belong to the keyword that follows them
    joined = start  # a keyword here goes on with the command, as `def` does after `private`
    while (match := search(text, position)) is not None:
        meter.tick()
        word, position = match[0], match.end()
        found = position - len(word)
        if word == "/-":
            position = block_comment_end(text, found)
            if position < 0:
                break
        elif _may_start_command(text, word, found):
            is_attribute = word == "instance" and _INSIDE_ATTRIBUTE.match(text, position)
            if is_attribute and (in_attributes or text.startswith("attribute", start)):
                continue
            if found != joined and not in_attributes and word != "deriving":
                yield found
                start = found
            if word in _JOINS_NEXT:
                joined = _after_spaces(text, position)
            in_attributes = word == "@[" or (in_attributes and word in MODIFIERS)
    yield len(text)


def _may_start_command(text: str, landmark: str, start: int) -> bool:
    if not _is_lowercase(text, start):
        return landmark[0] in "@#"
    if not _stands_alone(text, start, start + len(landmark)):
        return False
    return landmark != "open" or _is_open_command(text, start)


def _stands_alone(text: str, start: int, end: int) -> bool:
    """Whether this is a whole word, and not a part of a name."""
    if _is_lowercase(text, start - 1) or _is_lowercase(text, end):
        return False
    if not _is_blank(text, start - 1) and re.compile(_NAME_BEFORE).match(text, start):
        return False
    return _is_blank(text, end) or not re.compile(_NAME_AFTER).match(text, end)


def _is_lowercase(text: str, index: int) -> bool:
    return 0 <= index < len(text) and 97 <= ord(text[index]) <= 122


def _is_blank(text: str, index: int) -> bool:
    return not 0 <= index < len(text) or ord(text[index]) <= 32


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
