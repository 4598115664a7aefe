"""String and character literals: between their text and the code points that they stand for."""

import re
from typing import Final

_ESCAPES: Final = {"\\": "\\", '"': '"', "'": "'", "n": "\n", "r": "\r", "t": "\t"}
_LETTERS: Final = {character: letter for letter, character in _ESCAPES.items()}
_PIECE: Final = re.compile(r"\\(?:x[0-9A-Fa-f]{2}|u[0-9A-Fa-f]{4}|.?)|.", re.DOTALL)


def unquote(literal: str) -> list[int]:
    """The code points between the quotes. Raises `ValueError` for an unknown escape."""
    codes: list[int] = []
    for piece in _PIECE.findall(literal[1:-1]):
        if len(piece) > 2:
            codes.append(int(piece[2:], 16))
        elif piece[0] != "\\":
            codes.append(ord(piece))
        elif piece[1:] in _ESCAPES:
            codes.append(ord(_ESCAPES[piece[1:]]))
        else:
            raise ValueError(f"unknown escape `{piece}`; a backslash is written `\\\\`")
        if _is_surrogate(codes[-1]):
            raise ValueError(f"U+{codes[-1]:04X} is not a character")
    return codes


def quote(codes: list[int], mark: str) -> str | None:
    """The literal between two `mark`s, unless a number is no character."""
    if any(code > 0x10FFFF or _is_surrogate(code) for code in codes):
        return None
    return mark + "".join([_escaped(chr(code), mark) for code in codes]) + mark


def _is_surrogate(code: int) -> bool:
    return 0xD800 <= code <= 0xDFFF


def _escaped(character: str, mark: str) -> str:
    if character in _LETTERS and (character == mark or character not in "\"'"):
        return "\\" + _LETTERS[character]
    is_plain = character.isprintable() or ord(character) > 0xFFFF
    return character if is_plain else f"\\u{ord(character):04x}"
