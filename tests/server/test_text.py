"""The text buffer, against the plainest way to compute the same."""

import random
import re

import pytest

from hcongr_protocol.lsp import Position
from hcongr_server.documents.text import Text

PIECES = ["a", "bc", "é", "→", "𝔸", "\ud835", "\n", "\r", "\r\n", "\f", "\u2028", "x→" * 150]
UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


def located(content, offset, encoding):
    codec, size = UNITS[encoding]
    lines = re.split(r"\r\n?|\n", content[:offset])
    return len(lines) - 1, len(lines[-1].encode(codec, "surrogatepass")) // size


@pytest.mark.parametrize("encoding", UNITS)
def test_positions_stay_right_through_random_edits(encoding):
    rng, text = random.Random(encoding), Text("", encoding)
    for _ in range(500):
        start, end = sorted(rng.randint(0, len(text.content)) for _ in range(2))
        text = text.replace(start, end, "".join(rng.choices(PIECES, k=rng.randrange(8))))
        content = text.content
        for offset in [len(content), start, rng.randint(0, len(content))]:
            if not (offset and content.startswith("\r\n", offset - 1)):
                assert text.locate(offset) == located(content, offset, encoding)
                assert text.offset(Position(*text.locate(offset))) == offset


def test_a_position_past_an_end_means_that_end():
    text = Text("a→\r\nb", "utf-8")
    assert text.offset(Position(0, 99)) == 2
    assert text.offset(Position(0, 2)) == 1  # inside a character
    assert text.offset(Position(9, 0)) == 5
