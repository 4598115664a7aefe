"""From offsets to lines and columns, both counted from 1."""

import re
from bisect import bisect_right
from typing import Final

from hcongr.results import Diagnostic, Severity, Span

_LINE_BREAK: Final = re.compile(r"\r\n?|\n")
_FEW: Final = 8  # so many look-ups count line breaks, and do not build the index


class Lines:
    """The lines of a text, indexed when that first pays."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._starts: list[int] = []
        self._asked = 0

    def locate(self, offset: int) -> tuple[int, int]:
        text = self._text
        self._asked += 1
        if self._asked <= _FEW and "\r" not in text:
            return text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
        if not self._starts:
            self._starts = [0, *[match.end() for match in _LINE_BREAK.finditer(text)]]
        line = bisect_right(self._starts, offset)
        return line, offset - self._starts[line - 1] + 1

    def diagnostic(
        self,
        span: Span,
        message: str,
        severity: Severity = Severity.ERROR,
        about_goal: bool = False,
    ) -> Diagnostic:
        line, column = self.locate(span.start)
        return Diagnostic(span, line, column, severity, message, about_goal)
