"""Parses `Prop`, `Type u`, `Sort u` and universe levels."""

from typing import Final

from hcongr.kernel.meter import meter
from hcongr.syntax.cursor import Cursor
from hcongr.syntax.tree import LevelSyntax, Universe

MAX_LEVEL: Final = 1_000


def parse_sort(c: Cursor, is_argument: bool) -> Universe:
    start, word = c.index, c.word
    c.advance()
    if word != "Prop" and c.word == "*":
        raise c.unsupported(f"`{word}*`", f"write `{word} _` or `{word} u`")
    level = LevelSyntax(start, c.index, "", [], 0)
    if word != "Prop" and not is_argument and _at_atom(c) and not c.at_margin():
        level = _atom(c)
    level.offset += word == "Type"
    return Universe(start, c.index, level)


def parse_level(c: Cursor) -> LevelSyntax:
    start, head = c.index, c.word
    if head in ("max", "imax"):
        c.advance()
        operands = [_atom(c), _atom(c)]
        while _at_atom(c):
            operands.append(_atom(c))
        level = LevelSyntax(start, c.index, head, operands, 0)
    else:
        level = _atom(c)
    while c.accept("+"):
        level.offset += _number(c)
    return level


def _at_atom(c: Cursor) -> bool:
    return c.at_name() or c.at_number() or c.word in ("(", "_")


def _atom(c: Cursor) -> LevelSyntax:
    start = c.index
    if c.accept("("):
        with meter:
            level = parse_level(c)
        c.expect(")")
        return level
    if c.at_number():
        return LevelSyntax(start, start + 1, "", [], _number(c))
    name = c.take_name() if c.word == "_" else c.name()
    return LevelSyntax(start, start + 1, name.text, [], 0)


def _number(c: Cursor) -> int:
    number = c.number()
    if number.value > MAX_LEVEL:
        raise number.error(f"this universe level is past the limit of {MAX_LEVEL:,}")
    return number.value
