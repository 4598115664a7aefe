"""Putting text into Markdown so that it stays text, whatever names and notations it holds."""

import re
from typing import Final

# What Markdown would act on. Some editors show an escape as it stands, so the punctuation of a
# sentence is escaped only where it would start a list, a heading or a link.
_SPECIAL: Final = re.compile(
    r"[\\`*\[\]<>|~$&#!]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.|(?<=\w)@(?=\w)"
)
_BLOCK_START: Final = re.compile(r"^ ?(?:\d+(?=[.)](?: |$))|(?=[-+=]))")
_BACKTICKS: Final = re.compile(r"`+")
_QUOTED: Final = re.compile(r"`([^`]+)`")
_BREAKS: Final = re.compile(r"\s+")


def escape(text: str) -> str:
    r"""One line of plain text.

    >>> print(escape("Not equal: a * b <i>, as premise_1 says."))
    Not equal: a \* b \<i\>, as premise_1 says.
    """
    return _BLOCK_START.sub(r"\g<0>\\", _inline(text))


def _inline(text: str) -> str:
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
    return mixed(_QUOTED.split(message))


def mixed(parts: list[str]) -> str:
    """Plain text and code in turn, the plain text first."""
    written = [code(part) if i % 2 else _inline(part) for i, part in enumerate(parts)]
    written[0] = escape(parts[0])
    # Two spans that touch would run into one fence.
    return "".join(
        part or (" " if 0 < i < len(parts) - 1 else "") for i, part in enumerate(written)
    )


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *[len(run) + 1 for run in _BACKTICKS.findall(text)]])
