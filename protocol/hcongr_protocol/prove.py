"""The params and result of `hcongr/prove`, by which another prover sends a goal as terms.

`docs/prove.md` is the manual. This module imports little, since a tactic waits for it at start.
"""

from typing import Annotated, Final, Literal

from msgspec import Meta, Struct

METHOD: Final = "hcongr/prove"
VERSION: Final = 1  # of this format; client and server must agree on it

Index = Annotated[int, Meta(ge=0)]  # of an earlier node in `terms`
Id = Annotated[int, Meta(ge=0)]  # of a declaration
Mode = Literal[0, 1, 2]  # explicit, implicit, instance


class _Node(Struct, array_like=True, tag_field="node"):
    pass


class LevelNode(_Node, tag="level"):
    """A universe level that is a number."""

    value: Annotated[int, Meta(ge=0, le=1_000_000)]


class ParamNode(_Node, tag="param"):
    """A universe parameter."""

    name: str


class SuccNode(_Node, tag="succ"):
    """The level above a level."""

    level: Index


class MaxNode(_Node, tag="max"):
    """The greater of two levels."""

    left: Index
    right: Index


class IMaxNode(_Node, tag="imax"):
    """Zero if the right level is, and else the greater of the two."""

    left: Index
    right: Index


class SortNode(_Node, tag="sort"):
    """The universe at a level. Level 0 is that of propositions."""

    level: Index


class VarNode(_Node, tag="var"):
    """A bound variable, by its de Bruijn index from 0."""

    index: Annotated[int, Meta(ge=0, le=1_000_000)]


class LocalNode(_Node, tag="local"):
    """A variable or hypothesis of the goal. Each such node is another variable."""

    name: str
    type: Index
    mode: Mode


class ConstNode(_Node, tag="const"):
    """A declaration that the host has sent, at some levels."""

    id: Id
    levels: list[Index]


class AppNode(_Node, tag="app"):
    """A function applied to arguments."""

    function: Index
    arguments: list[Index]


class FunNode(_Node, tag="fun"):
    """A function."""

    name: str
    domain: Index
    body: Index
    mode: Mode


class PiNode(_Node, tag="pi"):
    """A function type."""

    name: str
    domain: Index
    body: Index
    mode: Mode


class NatNode(_Node, tag="nat"):
    """A natural number, in decimal."""

    digits: str


class LiteralNode(_Node, tag="literal"):
    """Any other literal. Two with the same text and type are the same term."""

    text: str
    type: Index


class MatchNode(_Node, tag="match"):
    """Only for Rocq: a choice by constructor. The motive and the branches are functions."""

    motive: Index
    subject: Index
    branches: list[Index]


class FixNode(_Node, tag="fix"):
    """Only in a result for Rocq: a function that recurses on its argument `decreasing`."""

    name: str
    type: Index
    body: Index
    decreasing: Annotated[int, Meta(ge=0)]


class LetNode(_Node, tag="let"):
    """Only in a result for Rocq: a local definition."""

    name: str
    type: Index
    value: Index
    body: Index


class ByNode(_Node, tag="by"):
    """Only in a result for Rocq: the proof that a tactic gives of a statement."""

    statement: Index
    tactic: str


class NamedNode(_Node, tag="named"):
    """Only in a result: a constant of the host's own library, by its name there."""

    name: str
    levels: list[Index]


class AuxiliaryNode(_Node, tag="auxiliary"):
    """Only in a result: one of hcongr's lemmas or definitions that the host lacks."""

    id: Id
    levels: list[Index]


SentNode = (
    LevelNode
    | ParamNode
    | SuccNode
    | MaxNode
    | IMaxNode
    | SortNode
    | VarNode
    | LocalNode
    | ConstNode
    | AppNode
    | FunNode
    | PiNode
    | NatNode
    | LiteralNode
    | MatchNode
)
Node = SentNode | NamedNode | AuxiliaryNode | FixNode | LetNode | ByNode

# Words, and terms for the host to print. A term comes with the precedence of its place.
Text = list[str | tuple[Index, int]]


class Declaration(Struct, rename="camel"):
    """A constant of the host. The connection keeps it under its `id`."""

    id: Id
    kind: Literal[
        "opaque", "definition", "fixpoint", "inductive", "constructor", "recursor", "projection"
    ]
    name: str
    type: Index
    universes: list[str] = []
    value: Index | None = None  # of a definition
    params: Annotated[int, Meta(ge=0)] = 0  # of an inductive
    constructors: list[Id] = []  # of an inductive
    is_structure: bool = False  # an inductive whose fields have projections
    is_class: bool = False  # a structure whose projections take it as an instance
    of: Id | None = None  # the inductive of a constructor, recursor or projection
    field: Annotated[int, Meta(ge=0)] = 0  # of a projection, or a fixpoint's subject


class Lemma(Struct, rename="camel"):
    """A constant or local to instantiate. A pattern is a function of its leading binders."""

    term: Index
    patterns: list[list[Index]] = []


class ProveParams(Struct, rename="camel"):
    """Prove a goal of another prover."""

    version: int
    host: Literal["lean", "rocq"]
    terms: list[SentNode]
    goal: Index
    declarations: list[Declaration] = []
    lemmas: list[Lemma] = []
    instances: list[Index] = []
    splits: list[Id] = []
    held: list[Id] = []
    tactic: Literal["cc", "ematch", "grind"] = "grind"
    options: dict[str, int] = {}
    hints: bool = False
    explain: bool = False
    heartbeats: Annotated[int, Meta(ge=0)] | None = None
    timeout_ms: Annotated[float, Meta(ge=0)] | None = None
    assume_lemmas: bool = True


class Auxiliary(Struct, rename="camel"):
    """A lemma or definition that the proof cites. It comes after those that it cites."""

    id: Id
    kind: Literal["theorem", "definition"]
    name: str
    universes: list[str]
    type: Index
    value: Index


class Omission(Struct, rename="camel"):
    """A local, lemma or instance that was left out, and why."""

    term: Index
    reason: str


class ProveResult(Struct, rename="camel"):
    """The proof, or why there is none. `terms` continues the numbering of the request's."""

    status: Literal["proved", "unproved", "limit", "error"]
    message: str
    terms: list[Node]
    proof: Index | None
    auxiliaries: list[Auxiliary]
    axioms: list[str]
    used: list[Index]
    omitted: list[Omission]
    symbols: list[Id]
    withheld: list[Id]
    hints: list[Text]
    explanation: list[Text]
    scripts: list[list[Text]]
