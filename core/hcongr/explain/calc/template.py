"""The text of a proof, with holes where a printer is to put terms."""

from dataclasses import dataclass
from typing import Final

from hcongr.kernel.terms import Local, Term

SIDE: Final = 51  # the precedence of a side of `=`
SIDE_OF_IFF: Final = 21


@dataclass(frozen=True)
class Hole:
    """A term to print on one line, in brackets unless it binds as tightly as `precedence`."""

    term: Term
    precedence: int = 0
    type: Term | None = None  # what its place expects, if the place says
    is_rule: bool = False  # it is one step of a theory, which a tactic may repeat


Piece = str | Hole
Line = list[Piece]


@dataclass(frozen=True)
class Template:
    pieces: list[Piece]
    variables: list[Local]  # all that the text binds, each after those that its type mentions


def indented(lines: list[Line]) -> list[Line]:
    return [["  ", *line] for line in lines]


def joined(lines: list[Line]) -> list[Piece]:
    return [piece for line in lines for piece in ("\n", *line)][1:]
