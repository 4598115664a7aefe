"""Putting text into Markdown so that it stays text, whatever names and notations it holds."""

import re
from typing import Final

_SPECIAL: Final = re.compile(r"[\\`*_{}\[\]<>#+\-=!|~&$:@]|(?<=\w)\.(?=\w)|(?<=\d)[.)]")
_BACKTICKS: Final = re.compile(r"`+")
_QUOTED: Final = re.compile(r"`([^`]+)`")
_BREAKS: Final = re.compile(r"\s+")


def escape(text: str) -> str:
    r"""One line of plain text.

    >>> print(escape("a * b <i>"))
    a \* b \<i\>
    """
    return _SPECIAL.sub(r"\\\g<0>", _BREAKS.sub(" ", text))


def code(text: str) -> str:
    """A code span that `text` cannot close.

    >>> print(code("f a"), code("a ` b"))
    `f a` ``a ` b``
    """
    text = _BREAKS.sub(" ", text).strip() or " "
    fence = _fence(text, 1)
    gap = " " if text[0] == "`" or text[-1] == "`" else ""
    return f"{fence}{gap}{text}{gap}{fence}"


def block(text: str, language: str = "hcongr") -> str:
    """A fenced block that `text` cannot close."""
    fence = _fence(text, 3)
    return f"{fence}{language}\n{text}\n{fence}"


def prose(message: str) -> str:
    r"""One line of a message that quotes terms in backticks, as hints and diagnostics do.

    >>> print(prose("`a * b` is no *square*"))
    `a * b` is no \*square\*
    """
    parts = _QUOTED.split(message)
    written = [code(part) if i % 2 else escape(part) for i, part in enumerate(parts)]
    # Two spans that touch would run into one fence.
    return "".join(
        part or (" " if 0 < i < len(parts) - 1 else "") for i, part in enumerate(written)
    )


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *[len(run) + 1 for run in _BACKTICKS.findall(text)]])
