"""Text edits, as code actions and renaming return them."""

from typing import NamedTuple

from hcongr.results import Span


class Edit(NamedTuple):
    """A stretch of text, and what replaces it."""

    span: Span
    text: str


def insertion(offset: int, text: str) -> Edit:
    return Edit(Span(offset, offset), text)


def applied(text: str, edits: list[Edit]) -> str:
    """The text after the edits, which must not overlap.

    >>> applied("a = b", [Edit(Span(4, 5), "c"), insertion(0, "f ")])
    'f a = c'
    """
    pieces: list[str] = []
    position = 0
    for span, new in sorted(edits):
        pieces += [text[position : span.start], new]
        position = span.end
    return "".join([*pieces, text[position:]])
