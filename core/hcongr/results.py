"""What hcongr answers with. These are plain data: text, numbers and lists of them."""

import warnings
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Final, NamedTuple

_SHOWN: Final = 60  # characters of a statement in a `repr`


def _warn_of_truth(advice: str) -> None:
    warnings.warn(advice, RuntimeWarning, stacklevel=3)


def _clipped(text: str) -> str:
    return repr(text if len(text) <= _SHOWN else text[: _SHOWN - 1] + "…")


def _described(subject: str, status: str, hypotheses: list[str]) -> str:
    grounds = f" from {_clipped(', '.join(hypotheses))[1:-1]}" if hypotheses else ""
    return f"<{subject}: {status}{grounds}>"


class Status(StrEnum):
    """How a goal fared."""

    PROVED = "proved"  # the kernel accepted the term against the statement as written
    UNPROVED = "unproved"  # the search finished
    LIMIT = "limit"  # the search stopped at a limit, which the message names
    ERROR = "error"  # the statement or its proof term is ill-formed


class Verdict(StrEnum):
    """The answer to whether two terms are equal."""

    EQUAL = "equal"
    DISTINCT = "distinct"  # their equality is contradictory
    UNKNOWN = "unknown"

    def __bool__(self) -> bool:
        _warn_of_truth('every verdict is true in an `if`; write `verdict == "equal"`')
        return True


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
    """A message about a place in a text."""

    span: Span
    line: int  # from 1
    column: int  # from 1, in code points
    severity: Severity
    message: str
    # True when this reports an unproved goal rather than a fault in the input.
    about_goal: bool = False


@dataclass(frozen=True)
class Goal:
    """A theorem, lemma or example, and how it fared."""

    name: str | None  # with its namespace; None for an `example`
    status: Status
    hypotheses: list[str]
    axioms: list[str]
    message: str  # why it is not proved; empty when it is
    line: int  # from 1
    span: Span  # the whole command
    name_span: Span  # the name, or the keyword `example`
    proof_span: Span  # what follows `:=`
    assumes: list[str] = field(default_factory=list)  # the document's axioms that the proof reaches

    def __repr__(self) -> str:
        return _described(
            f"Goal {self.name or 'example'}, line {self.line}", self.status, self.hypotheses
        )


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
    """Why a goal holds, or why no proof was found. A notebook shows it as a calculation."""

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
    branch: list[str] = field(default_factory=list)  # the cases in which `grind` got no further

    def __bool__(self) -> bool:
        if self.status != Status.PROVED:
            _warn_of_truth(
                'an unproved explanation is true in an `if`; write `explanation.status == "proved"`'
            )
        return True

    def __repr__(self) -> str:
        return _described(f"Explanation of {_clipped(self.goal)}", self.status, self.hypotheses)

    def _repr_markdown_(self) -> str:
        from hcongr.explain.render import as_markdown

        return as_markdown(self)


@dataclass(frozen=True)
class Classes:
    """The terms of the hypotheses, grouped by equality. A notebook shows them as a list."""

    classes: list[list[str]]
    hypotheses: list[str]  # names
    statements: list[str]  # what each of the hypotheses says
    consistent: bool
    admitted: list[str] = field(default_factory=list)  # the unproved names that classes rest on
    caveat: str = ""  # says so in a sentence, if there are any

    def _repr_markdown_(self) -> str:
        from hcongr.explain.markdown import code, prose

        rows = "\n".join(f"- {', '.join(map(code, members))}" for members in self.classes)
        state = "" if self.consistent else "The hypotheses are contradictory."
        parts = (state, rows or "No two terms are known to be equal.", prose(self.caveat))
        return "\n\n".join(part for part in parts if part)


class Error(Exception):
    """Text that does not elaborate. The diagnostics say where and why."""

    def __init__(self, diagnostics: list[Diagnostic], field: str | None = None) -> None:
        super().__init__(diagnostics, field)
        self.diagnostics = diagnostics
        self.field = field  # the argument at fault, where a call takes several texts

    def __str__(self) -> str:
        return "\n".join(f"{d.line}:{d.column}: {d.message}" for d in self.diagnostics)
