"""A host's request and our reply, as plain data. `docs/prove.md` explains each field."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Final

from hcongr.results import Status

Node = list[Any]  # a tag, and then numbers, texts and positions of earlier nodes
Text = list[str | tuple[int, int]]  # words, and the terms between them with their precedences

LEVEL_TAGS: Final = ("level", "param", "succ", "max", "imax")


class BadRequest(Exception):
    """The request breaks the format. That is a fault of the client, and not of the user's goal."""


@dataclass
class Declared:
    """A declaration as the host sent it. Its terms are positions in that request's nodes."""

    id: int
    kind: str
    name: str
    type: int
    universes: list[str] = field(default_factory=list)
    value: int | None = None
    params: int = 0
    constructors: list[int] = field(default_factory=list)
    is_structure: bool = False
    is_class: bool = False
    of: int | None = None
    position: int = 0  # of a projection's field


@dataclass
class Request:
    nodes: list[Node]
    goal: int
    lemmas: list[tuple[int, list[list[int]]]] = field(default_factory=list)  # with their patterns
    instances: list[int] = field(default_factory=list)
    splits: list[int] = field(default_factory=list)
    held: list[int] = field(default_factory=list)
    tactic: str = "grind"
    options: dict[str, int] = field(default_factory=dict)
    hints: bool = False
    explain: bool = False
    heartbeats: int | None = None
    assume_lemmas: bool = True


@dataclass
class Auxiliary:
    """A theorem or definition of ours that the host lacks."""

    id: int
    kind: str
    name: str
    universes: list[str]
    type: int
    value: int


@dataclass
class Reply:
    status: Status
    message: str = ""
    nodes: list[Node] = field(default_factory=list)
    proof: int | None = None
    auxiliaries: list[Auxiliary] = field(default_factory=list)
    axioms: list[str] = field(default_factory=list)
    used: list[int] = field(default_factory=list)
    omitted: list[tuple[int, str]] = field(default_factory=list)
    symbols: list[int] = field(default_factory=list)
    withheld: list[int] = field(default_factory=list)
    hints: list[Text] = field(default_factory=list)
    explanation: list[Text] = field(default_factory=list)
    scripts: list[list[Text]] = field(default_factory=list)


def parts_of(node: Node) -> tuple[Sequence[int], Sequence[int]]:
    """The positions of the terms that a node is made of, and those of its levels."""
    tag = node[0]
    if tag == "app":
        return [node[1], *node[2]], ()
    if tag == "match":
        return [node[1], node[2], *node[3]], ()
    if tag == "const":
        return (), node[2]
    if tag in ("fun", "pi"):
        return node[2:4], ()
    if tag in ("local", "literal"):
        return node[2:3], ()
    if tag in ("sort", "succ", "max", "imax"):
        return (), node[1:]
    return (), ()
