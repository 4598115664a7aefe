"""A line of source as a terminal shows it, and where the carets go under it."""

import re
import unicodedata
from typing import NamedTuple

from hcongr_server.cli import terminal

_LINE_END = re.compile(r"[\r\n]")
_ELLIPSIS = "…"
_TAB = "    "
_CODE_POINTS_PER_CELL = 4  # allows for accents, and keeps the work small on an endless line


class Excerpt(NamedTuple):
    """A line to print, and the carets to print under it."""

    line: str
    indent: int  # the cells before the first caret
    carets: int


def excerpt(text: str, start: int, end: int, room: int) -> Excerpt:
    """The line that holds `start`, clipped to `room` cells so that the span stays in view.

    >>> excerpt("a\\n\\t漢 = bc\\n", 7, 9, room=80)
    Excerpt(line='    漢 = bc', indent=9, carets=2)
    """
    reach = room * _CODE_POINTS_PER_CELL
    before = _glyphs(_LINE_END.split(text[max(start - reach, 0) : start])[-1])
    after = _glyphs(_LINE_END.split(text[start : start + reach], maxsplit=1)[0].rstrip(" \t"))
    # What leads up to the span gets a third of the room, and whatever the rest leaves over.
    lead = _clipped(before[::-1], max(room - max(_cells(after), 1), room // 3))[::-1]
    rest = _clipped(after, room - _cells(lead))
    return Excerpt("".join(lead + rest), _cells(lead), max(_cells(rest[: end - start]), 1))


def fitted(text: str, room: int) -> str:
    return "".join(_clipped(_glyphs(text), room))


def _glyphs(text: str) -> list[str]:
    """What is shown for each code point."""
    return [character if character.isprintable() else _stand_in(character) for character in text]


def _stand_in(character: str) -> str:
    if character == "\t":
        return _TAB
    return " " if unicodedata.category(character) == "Zs" else terminal.code_point(character)


def _clipped(glyphs: list[str], room: int) -> list[str]:
    if _cells(glyphs) <= room:
        return glyphs
    for count, glyph in enumerate(glyphs):
        room -= _width(glyph)
        if room < len(_ELLIPSIS):
            return [*glyphs[:count], _ELLIPSIS]
    return []


def _cells(glyphs: list[str]) -> int:
    return sum(map(_width, glyphs))


def _width(glyph: str) -> int:
    if glyph.isascii():
        return len(glyph)
    is_hangul_tail = "\u1160" <= glyph <= "\u11ff"  # it joins the letter before it, as marks do
    if is_hangul_tail or unicodedata.category(glyph) in ("Mn", "Me"):
        return 0
    return 2 if unicodedata.east_asian_width(glyph) in ("W", "F") else 1
