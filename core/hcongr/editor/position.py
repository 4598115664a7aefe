"""The command, the token and the term under a cursor."""

from collections.abc import Callable
from typing import Final, NamedTuple, TypeVar

from hcongr.budget import Budget
from hcongr.checking.inspection import View
from hcongr.context.context import Context
from hcongr.document import Document
from hcongr.elab.notes import Notes, Occurrence
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Term
from hcongr.results import Span
from hcongr.search.engine import Engine
from hcongr.syntax.tree import Abstraction, Application, Expr, Name

T = TypeVar("T")

OPENING: Final = ("(", "[", "{", "⟨", "@[", ".{")
CLOSING: Final = (")", "]", "}", "⟩")


def ask(
    document: Document,
    offset: int,
    question: Callable[[Engine, View], T | None],
    budget: Budget | None,
) -> T | None:
    """Put a question to the command at `offset`. It waits only for the commands before that."""

    def work(engine: Engine) -> T | None:
        layout = document.script.split()
        if not layout.commands:
            return None
        return question(engine, View(document.script, layout.index_at(offset)))

    try:
        return document.inspect(min(offset, len(document.text)), work, budget)
    except (KernelError, LimitError):
        return None  # the command's own diagnostic says what is wrong with it


def end_of_command(document: Document, offset: int, budget: Budget | None) -> int | None:
    """The offset to `inspect` for the command at `offset` to be checked as well."""

    def work(_: Engine) -> int | None:
        layout = document.script.split()
        return layout.end_of(layout.index_at(offset))

    return document.inspect(0, work, budget)


def token_under(view: View, offset: int) -> int | None:
    """The token that holds `offset`, or else the one that ends there."""
    token = view.token_at(offset)
    return token if token >= 0 and offset <= view.span(token, token + 1).end else None


def closing_brackets(words: list[str]) -> dict[int, int]:
    """Where each opening bracket is closed. One that never is runs to the last token."""
    closing: dict[int, int] = {}
    opened: list[int] = []
    for index, word in enumerate(words):
        meter.tick()
        if word in OPENING:
            opened.append(index)
        elif word in CLOSING and opened:
            closing[opened.pop()] = index
    return closing | dict.fromkeys(opened, len(words) - 1)


class Subject(NamedTuple):
    """A term as it is written somewhere."""

    span: Span
    term: Term
    context: Context


def subject_of(view: View, notes: Notes, occurrence: Occurrence | None) -> Subject | None:
    if occurrence is None or (term := notes.finished(occurrence.term)) is None:
        return None
    span = view.span(occurrence.syntax.start, occurrence.syntax.end)
    return Subject(span, term, notes.context_at(occurrence.link, view.before))


def occurrence_at(view: View, notes: Notes, token: int) -> Occurrence | None:
    """The smallest term at a token. The `f` of `f a` and the brackets of `(f a)` mean `f a`."""
    words = view.tokens.words
    first, last = token, token
    if words[token] in ("(", ")"):
        brackets = closing_brackets(words).items()
        first, last = next((pair for pair in brackets if token in pair), (token, token))
    found: Occurrence | None = None
    for occurrence in notes.occurrences:
        meter.tick()
        syntax = occurrence.syntax
        if (syntax.start, syntax.end) == (first + 1, last):
            return occurrence
        is_smaller = found is None or _length(occurrence) < _length(found)
        if syntax.start <= first and last < syntax.end and is_smaller:
            found = occurrence
    return found


def is_headed_by(occurrence: Occurrence, token: int) -> bool:
    """Whether the term is the name at `token`, or that name applied."""
    syntax = occurrence.syntax
    head = syntax.fn if isinstance(syntax, Application) else syntax
    return head.start == token if isinstance(head, Name) else head.end == token + 1


def conclusion_of(statement: Expr) -> Expr:
    while isinstance(statement, Abstraction) and statement.former == "∀":
        statement = statement.body
    return statement


def _length(occurrence: Occurrence) -> int:
    return occurrence.syntax.end - occurrence.syntax.start
