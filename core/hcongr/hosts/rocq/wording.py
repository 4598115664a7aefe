"""Explanations and hints in Rocq's words and symbols."""

import re
from typing import Final

from hcongr.hosts.rocq.writer import RocqWriter
from hcongr.hosts.wire import Text

_REWORDINGS: Final = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"`set_option ([\w.]+) (\d+)`", r'`Set Hcongr Limits "\1=\2"`'),
        (r"^`grind` ", ""),
        (r"↔", "<->"),
        (r"≠", "<>"),
        (r"¬", "~"),
    ]
]


def in_rocq(line: Text, writer: RocqWriter) -> Text:
    """`a ≍ b` becomes one term, which Rocq prints with the user's notation for `JMeq`."""
    pieces: Text = []
    for piece in line:
        if isinstance(piece, str):
            for pattern, replacement in _REWORDINGS:
                piece = pattern.sub(replacement, piece)
        elif pieces[-1:] == [" ≍ "] and len(pieces) > 1 and isinstance(left := pieces[-2], tuple):
            piece = (writer.relation(left[0], piece[0]), 0)
            del pieces[-2:]
        pieces.append(piece)
    return pieces
