"""A document's structure, read from its syntax alone, so that it never waits for a check."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Final, NamedTuple

from hcongr import runtime
from hcongr.budget import Budget
from hcongr.context.notation import BUILTIN, Notation, Notations
from hcongr.document import Document
from hcongr.editor.memo import remembered
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.results import Span
from hcongr.syntax.lexer import Tokens, comments
from hcongr.syntax.parser import parse_command
from hcongr.syntax.tree import Declaring, Names, NotationCommand, Syntax, Variables

_OPENERS: Final = ("section", "namespace")
_MAX_DETAIL: Final = 80
_MAX_NESTING: Final = 32  # deeper sections are listed side by side
_NEXT_LINE: Final = re.compile(r"[ \t]*(?:\r\n?|\n)[ \t]*")


@dataclass(frozen=True)
class Symbol:
    """An item of the outline, with those inside it."""

    name: str
    kind: str  # the keyword that declares it, or `constructor`, `field` or `notation`
    detail: str
    span: Span
    name_span: Span
    children: list["Symbol"] = field(default_factory=list)


class Fold(NamedTuple):
    """A stretch that an editor may fold away."""

    span: Span
    kind: str  # `section`, `command` or `comment`


class _Sketch(NamedTuple):
    """What the outline needs of one command. The offsets are into its text."""

    keyword: str
    span: Span
    symbols: list[Symbol]
    comments: list[Span]
    notation: tuple[str, int, str] | None


def symbols(document: Document, budget: Budget | None = None) -> list[Symbol]:
    """The outline. A section holds its commands, and a type its constructors or fields."""
    return runtime.run(lambda: _symbols(document), budget)


def folds(document: Document, budget: Budget | None = None) -> list[Fold]:
    """The stretches that can be folded. Some may lie within one line."""

    def work() -> list[Fold]:
        found: list[Fold] = []
        opened: list[int] = []
        for start, sketch in _sketches(document):
            span = _moved(sketch.span, start)
            if sketch.keyword in _OPENERS:
                opened.append(span.start)
            elif sketch.keyword == "end" and opened:
                found.append(Fold(Span(opened.pop(), span.end), "section"))
            elif sketch.keyword:
                found.append(Fold(span, "command"))
            found += [Fold(_moved(comment, start), "comment") for comment in sketch.comments]
        end = len(document.text.rstrip())
        return sorted(found + [Fold(Span(start, end), "section") for start in opened])

    return runtime.run(work, budget)


def _symbols(document: Document) -> list[Symbol]:
    levels: list[list[Symbol]] = [[]]  # the last symbol of each is the section that holds the next
    too_deep = 0

    def close(end: int) -> None:
        children = levels.pop()
        section = levels[-1][-1]
        levels[-1][-1] = replace(section, span=Span(section.span.start, end), children=children)

    for start, sketch in _sketches(document):
        levels[-1] += [_placed(symbol, start) for symbol in sketch.symbols]
        if sketch.keyword in _OPENERS and len(levels) < _MAX_NESTING:
            levels.append([])
        elif sketch.keyword in _OPENERS or (sketch.keyword == "end" and too_deep):
            too_deep += 1 if sketch.keyword in _OPENERS else -1
        elif sketch.keyword == "end" and len(levels) > 1:
            close(start + sketch.span.end)
    while len(levels) > 1:
        close(len(document.text))
    return levels[0]


def _sketches(document: Document) -> Iterator[tuple[int, _Sketch]]:
    layout = document.script.split()
    notations = BUILTIN
    declared: tuple[tuple[str, int, str], ...] = ()
    for start, checked in zip(layout.starts, layout.commands, strict=True):
        meter.tick()
        work = partial(_sketch, checked.text, notations)
        sketch = remembered(document, "outline", (checked.text, declared), work)
        if sketch.notation is not None:
            notations = notations.extended(Notation(*sketch.notation))
            declared += (sketch.notation,)
        yield start, sketch


def _sketch(text: str, notations: Notations) -> _Sketch:
    tokens = Tokens(text, notations)
    try:
        command = parse_command(tokens, notations).command
    except LimitError:
        command = None
    whole = Span(*tokens.span(0, len(tokens.words) - 1))

    def span(first: Syntax, last: Syntax | None = None) -> Span:
        return Span(*tokens.span(first.start, max(first.end, (last or first).end)))

    def detail(syntax: Syntax | None) -> str:
        start, end = span(syntax) if syntax else (0, 0)
        words = " ".join(text[start:end].split())
        return words if len(words) <= _MAX_DETAIL else words[: _MAX_DETAIL - 1] + "…"

    found: list[Symbol] = []
    notation = None
    if isinstance(command, Variables):
        for group in command.groups:
            type, names = detail(group.type), [name for name in group.names if name.text != "_"]
            found += [Symbol(name.text, "variable", type, span(name), span(name)) for name in names]
    elif isinstance(command, Declaring):
        kind = "constructor" if command.keyword == "inductive" else "field"
        members = [
            Symbol(m.name.text, kind, detail(m.type), span(m, m.type), span(m))
            for m in command.members
        ]
        name = command.name.text if command.name else command.keyword
        head = span(command.name or command)
        found = [Symbol(name, command.keyword, detail(command.type), whole, head, members)]
    elif isinstance(command, NotationCommand):
        notation = command.keyword, command.precedence, command.symbol
        found = [Symbol(command.symbol, "notation", detail(command.meaning), whole, span(command))]
    elif isinstance(command, Names) and command.keyword in _OPENERS:
        name = command.names[0].text if command.names else command.keyword
        found = [Symbol(name, command.keyword, "", whole, span([*command.names, command][0]))]
    keyword = tokens.words[0] if command is None else command.keyword
    return _Sketch(keyword, whole, found, _comment_runs(text), notation)


def _comment_runs(text: str) -> list[Span]:
    """The runs of comments on adjacent lines, with nothing else between them."""
    runs: list[Span] = []
    for start, end in comments(text):
        if runs and _NEXT_LINE.fullmatch(text, runs[-1].end, start):
            start = runs.pop().start
        runs.append(Span(start, end))
    return runs


def _moved(span: Span, distance: int) -> Span:
    return Span(span.start + distance, span.end + distance)


def _placed(symbol: Symbol, start: int) -> Symbol:
    spans = _moved(symbol.span, start), _moved(symbol.name_span, start)
    children = [_placed(child, start) for child in symbol.children]
    return Symbol(symbol.name, symbol.kind, symbol.detail, *spans, children)
