"""The kind of every name and keyword, for an editor to colour. Not every editor has a grammar."""

from functools import partial
from typing import Final, NamedTuple

from hcongr.budget import Budget
from hcongr.context.context import BROKEN, NOWHERE
from hcongr.document import Document
from hcongr.editor.kinds import Kind, kind_of
from hcongr.editor.memo import meaning_key, remembered
from hcongr.editor.names import uses_at
from hcongr.editor.position import end_of_command
from hcongr.kernel.meter import meter
from hcongr.results import Span
from hcongr.search.engine import Engine
from hcongr.syntax.keywords import COMMANDS, QUESTIONS
from hcongr.syntax.proofs import BLOCK_WORDS, SPLITTERS

# Some are keywords only where they name nothing.
_KEYWORDS: Final = frozenset(
    [
        *(*COMMANDS, *QUESTIONS, "by", "where", "let", "in", "hiding"),
        *("if", "bif", "then", "else", "from", *BLOCK_WORDS),
    ]
)
_TACTIC_WORDS: Final = ("cc", "ematch", "grind", "only", *SPLITTERS, "generalizing")


class Colour(NamedTuple):
    """A stretch of one line, and the kind of name or keyword that it holds."""

    start: int
    end: int
    kind: Kind
    declares: bool = False
    is_builtin: bool = False


def colours(
    document: Document, within: Span | None = None, budget: Budget | None = None
) -> list[Colour]:
    """The colours of the commands that touch `within`, in order."""
    start, end = within or Span(0, len(document.text))

    def work(engine: Engine) -> list[Colour]:
        layout = document.script.split()
        found: list[Colour] = []
        for index in range(layout.index_at(start), layout.index_at(end) + bool(layout.commands)):
            meter.tick()
            checked, shift = layout.commands[index], layout.starts[index]
            key = meaning_key(checked)
            own = remembered(document, "colours", key, partial(_colours, engine, document, index))
            found += [Colour(shift + colour[0], shift + colour[1], *colour[2:]) for colour in own]
        return found

    return document.inspect(end_of_command(document, end, budget), work, budget)


def _colours(engine: Engine, document: Document, index: int) -> list[Colour]:
    uses = uses_at(engine, document, index)
    found = [
        Colour(use.start, use.end, kind_of(binding), use.declares, binding.origin == NOWHERE)
        for use in uses
        if (binding := use.binding).role != BROKEN
    ]
    tokens = document.script.split().commands[index].tokens()
    named = {use.token for use in uses}
    in_tactic = False
    for token, word in enumerate(tokens.words):
        in_tactic = in_tactic or word == "by"
        if token not in named and (word in _KEYWORDS or (in_tactic and word in _TACTIC_WORDS)):
            found.append(Colour(*tokens.span(token, token + 1), Kind.KEYWORD))
    return sorted(found)
