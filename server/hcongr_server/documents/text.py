"""A document's text, and the conversion between LSP's positions and the core's offsets.

pygls has a buffer too, but it ends lines at form feeds and U+2028, and it converts slowly.
"""

import re
from bisect import bisect_left, bisect_right
from itertools import accumulate
from typing import Protocol

_LINE_END = re.compile(r"\r\n?|\n")
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_SHORT_PREFIX = 256  # measuring a longer one each time would be quadratic in the line


class PositionLike(Protocol):
    """A position, whether lsprotocol's or our own."""

    @property
    def line(self) -> int: ...
    @property
    def character(self) -> int: ...


class Text:
    """An immutable text. Offsets count code points; characters count units of `encoding`.

    >>> text = Text("a\\n𝔸 = b", "utf-16")
    >>> text.locate(4)
    (1, 3)
    """

    def __init__(self, content: str, encoding: str, starts: list[int] | None = None) -> None:
        self.content = content
        self.encoding = encoding
        self._codec, self._unit = _CODECS[encoding]
        self._starts = starts or [0, *(end.end() for end in _LINE_END.finditer(content))]
        self._columns: dict[int, list[int]] = {}

    def line_span(self, line: int) -> tuple[int, int]:
        """The offsets at which a line starts and ends, without its line break."""
        start = self._starts[line]
        if line + 1 == len(self._starts):
            return start, len(self.content)
        following = self._starts[line + 1]
        return start, following - (2 if self.content.endswith("\r\n", start, following) else 1)

    def locate(self, offset: int) -> tuple[int, int]:
        """The line and character of an offset, both from 0."""
        offset = min(offset, len(self.content))
        line = bisect_right(self._starts, offset) - 1
        start = self._starts[line]
        if offset - start <= _SHORT_PREFIX:
            return line, self._width(self.content[start:offset].rstrip("\r"))
        columns = self._columns_of(line)
        return line, columns[min(offset - start, len(columns) - 1)]

    def offset(self, position: PositionLike) -> int:
        """The offset of a position. One past the end of its line, or of the text, is that end."""
        if position.line >= len(self._starts):
            return len(self.content)
        start, end = self.line_span(position.line)
        reach = min(end, start + position.character)
        if self.content[start:reach].isascii():
            return reach
        return start + bisect_right(self._columns_of(position.line), position.character) - 1

    def replace(self, start: int, end: int, inserted: str) -> "Text":
        content = self.content[:start] + inserted + self.content[end:]
        shift = len(content) - len(self.content)
        # Lines are found anew from one that starts before the edit to one that starts after it,
        # because the edit may join or part the halves of a "\r\n".
        first = max(bisect_left(self._starts, start) - 1, 0)
        after = bisect_right(self._starts, end)
        stop = self._starts[after] + shift if after < len(self._starts) else len(content)
        starts = self._starts[: first + 1]
        starts += [found.end() for found in _LINE_END.finditer(content, starts[-1], stop)]
        starts += [old + shift for old in self._starts[after + 1 :]]
        return Text(content, self.encoding, starts)

    def _width(self, piece: str) -> int:
        if piece.isascii():
            return len(piece)
        return len(piece.encode(self._codec, "surrogatepass")) // self._unit

    def _columns_of(self, line: int) -> list[int]:
        """The character at which each code point of the line starts, and then its end."""
        if (columns := self._columns.get(line)) is None:
            start, end = self.line_span(line)
            widths = map(self._width, self.content[start:end])
            columns = self._columns[line] = list(accumulate(widths, initial=0))
        return columns
