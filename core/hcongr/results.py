"""What hcongr answers with. These are plain data: text, numbers and lists of them."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple


class Status(StrEnum):
    PROVED = "proved"  # the kernel accepted the term against the statement as written
    UNPROVED = "unproved"  # the search finished
    LIMIT = "limit"  # the search stopped at a limit, which the message names
    ERROR = "error"  # the statement or its proof term is ill-formed


class Verdict(StrEnum):
    EQUAL = "equal"
    DISTINCT = "distinct"  # their equality is contradictory
    UNKNOWN = "unknown"


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFORMATION = "information"
    HINT = "hint"


class Span(NamedTuple):
    """Offsets into a source text, in code points. The end is exclusive."""

    start: int
    end: int


@dataclass(frozen=True)
class Diagnostic:
    span: Span
    line: int  # from 1
    column: int  # from 1, in code points
    severity: Severity
    message: str
    # True when this reports an unproved goal rather than a fault in the input.
    about_goal: bool = False


@dataclass(frozen=True)
class Goal:
    name: str | None  # None for an `example`
    status: Status
    hypotheses: list[str]
    axioms: list[str]
    message: str  # why it is not proved; empty when it is
    line: int  # from 1
    span: Span  # the whole command
    name_span: Span  # the name, or the keyword `example`
    proof_span: Span  # what follows `:=`


@dataclass(frozen=True)
class Step:
    """One line of a calculation: `lhs relation rhs`, for a reason."""

    lhs: str
    relation: str  # `=`, `≍` or `↔`; empty, like `rhs`, when `lhs` is a proposition that holds
    rhs: str
    kind: str  # "hypothesis", "congruence", "have", …
    reason: str  # the reason in words
    name: str | None = None  # the hypothesis or lemma that it cites
    span: Span | None = None  # where that is declared, if in the same document
    label: int | None = None  # set on a step that others refer to
    ref: int | None = None  # the label of the step that proves this one
    steps: list["Step"] = field(default_factory=list)  # what the reason rests on
    # Where `reason` holds terms and names, which Markdown sets as code.
    quoted: list[Span] = field(default_factory=list, compare=False, repr=False)


@dataclass(frozen=True)
class Explanation:
    goal: str
    status: Status
    message: str = ""  # why it is not proved; empty when it is
    hypotheses: list[str] = field(default_factory=list)
    minimal: bool = False  # no hypothesis can be dropped; False if the budget ran out first
    steps: list[Step] = field(default_factory=list)
    proof: str | None = None  # source text that can stand in place of the tactic
    axioms: list[str] = field(default_factory=list)
    hints: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)  # statements that would each prove the goal
    calc: str | None = None  # if asked for: as `proof`, but written with `calc` and `have`


@dataclass(frozen=True)
class Classes:
    classes: list[list[str]]
    hypotheses: list[str]  # names
    statements: list[str]  # what each of the hypotheses says
    consistent: bool


class Error(Exception):
    """Text that does not elaborate. The diagnostics say where and why."""

    def __init__(self, diagnostics: list[Diagnostic], field: str | None = None) -> None:
        super().__init__(diagnostics, field)
        self.diagnostics = diagnostics
        self.field = field  # the argument at fault, where a call takes several texts

    def __str__(self) -> str:
        return "\n".join(f"{d.line}:{d.column}: {d.message}" for d in self.diagnostics)
