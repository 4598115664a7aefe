"""The params and results of the `hcongr/*` methods."""

from typing import Annotated, Literal

from msgspec import Meta, field

from hcongr_protocol.lsp import Message, Position, Range, TextDocumentIdentifier

Status = Literal["proved", "unproved", "limit", "error"]
Verdict = Literal["equal", "distinct", "unknown"]
Severity = Literal["error", "warning", "information", "hint"]
Tactic = Literal["cc", "ematch", "grind"]


class Params(Message, kw_only=True):
    """What every request takes."""

    timeout_ms: Annotated[float, Meta(ge=0)] | None = None


class At(Params, kw_only=True):
    """Where a request is asked: in a state, in a document, or else in the prelude."""

    state: str | None = None
    text_document: TextDocumentIdentifier | None = None
    position: Position | None = None

    def __post_init__(self) -> None:
        if self.text_document is None:
            if self.position is not None:
                raise ValueError("`position` needs `textDocument`")
        elif self.state is not None:
            raise ValueError("give `state` or `textDocument`, not both")


class Goal(Message):
    """A theorem, lemma or example, and how it fared."""

    name: str | None
    line: int
    status: Status
    hypotheses: list[str]
    axioms: list[str]
    message: str
    range: Range
    assumes: list[str]


class Step(Message):
    """One line of a calculation: `lhs relation rhs`, for a reason."""

    lhs: str
    relation: str
    rhs: str
    kind: str
    reason: str
    name: str | None
    range: Range | None
    label: int | None
    ref: int | None
    steps: list["Step"]


class Diagnostic(Message):
    """A fault in the text of one of a request's fields."""

    field: str
    line: int
    column: int
    range: Range
    severity: Severity
    message: str


class ErrorData(Message):
    """The `data` of the error for text that does not elaborate."""

    diagnostics: list[Diagnostic]


class DeclareParams(At):
    """Run commands, and get the state after them."""

    source: str


class DeclareResult(Message):
    """The new state, and the goals of the source."""

    state: str
    goals: list[Goal]


class AssertParams(At):
    """Assume a proposition, and get the state in which it holds."""

    statement: str
    name: str | None = None


class AssertResult(Message):
    """The new state, and the name of its new hypothesis."""

    state: str
    name: str
    consistent: bool


class QueryParams(At):
    """Ask whether two terms are equal."""

    lhs: str
    rhs: str


class QueryResult(Message):
    """The verdict. It is `equal` whenever the hypotheses are not consistent."""

    verdict: Verdict
    consistent: bool


class ExplainParams(At):
    """Prove a statement and say why it holds, or why no proof was found."""

    goal: str | None = None
    tactic: Tactic | None = None
    lemmas: list[str] | None = None
    options: dict[str, int] | None = None
    only: list[str] | None = None
    calc: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.goal is not None:
            return
        if self.position is None:
            raise ValueError("`goal` is required, unless `position` lies in a goal")
        if self.tactic or self.lemmas or self.options or self.only is not None:
            raise ValueError("`tactic`, `lemmas`, `only` and `options` need `goal`")


class ExplainResult(Message):
    """An explanation, as data and rendered."""

    goal: str
    status: Status
    message: str
    hypotheses: list[str]
    minimal: bool
    steps: list[Step]
    proof: str | None
    axioms: list[str]
    hints: list[str]
    missing: list[str]
    text: str
    markdown: str
    version: int | None = None
    calc: str | None = None
    branch: list[str] | None = None


class ClassesParams(At):
    """List the equivalence classes and the hypotheses."""


class ClassesResult(Message):
    """The classes, and the hypotheses with what each says."""

    classes: list[list[str]]
    hypotheses: list[str]
    statements: list[str]
    consistent: bool
    version: int | None = None
    admitted: list[str] = field(default_factory=list)
    caveat: str = ""


class GoalsParams(Params):
    """Wait until a document is checked, and list its goals."""

    text_document: TextDocumentIdentifier


class GoalsResult(Message):
    """The goals of one version of a document."""

    version: int
    rechecked: int
    goals: list[Goal]


class ExportParams(Params):
    """Translate a document for another prover."""

    text_document: TextDocumentIdentifier
    to: Literal["coq", "lean", "rocq"]


class ExportResult(Message):
    """One self-contained file."""

    text: str


class ReleaseParams(Params):
    """Give up states, so that their memory can be freed."""

    states: list[str]


class ReleaseResult(Message):
    """How many states the client still holds."""

    live: int
