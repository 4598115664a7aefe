"""From a name to its declaration, and to all its uses."""

from collections.abc import Iterator
from typing import NamedTuple
from unicodedata import normalize

from hcongr.budget import Budget
from hcongr.checking.inspection import Locator, View
from hcongr.context.context import Binding, Operator
from hcongr.document import Document
from hcongr.editor import position
from hcongr.editor.names import Use, identity_of, use_under, uses_at, uses_in
from hcongr.kernel.meter import meter
from hcongr.results import Span
from hcongr.search.engine import Engine


class Reference(NamedTuple):
    """One occurrence of a name."""

    span: Span
    declares: bool


def definition(document: Document, offset: int, budget: Budget | None = None) -> Span | None:
    """Where the name or the operator at `offset` is declared, unless that is in the prelude."""

    def question(engine: Engine, view: View) -> Span | None:
        uses = uses_in(engine, view, view.notes(engine))
        use = use_under(uses, view, offset)
        binding = _meaning_of_operator(view, offset) if use is None else use.binding
        if binding is None:
            return None
        if binding.origin != view.origin:
            index = Locator(document.script).index_of(binding.origin)
            if index is None:
                return None
            view, uses = View(document.script, index), uses_at(engine, document, index)
        identity = identity_of(binding)
        declaring = (u.span(view.start) for u in uses if u.declares and u.identity == identity)
        # No text declares `Tree.rec` or `premise_1`, but each comes from some token.
        return next(declaring, view.span(binding.token, binding.token + 1))

    return position.ask(document, offset, question, budget)


def references(document: Document, offset: int, budget: Budget | None = None) -> list[Reference]:
    """All uses of the name at `offset`, its declaration among them."""

    def work(engine: Engine) -> list[Reference]:
        named = name_at(engine, document, offset)
        starts = document.script.split().starts
        found = [] if named is None else uses_of(engine, document, named[1].binding)
        return [Reference(use.span(starts[index]), use.declares) for index, use in found]

    return document.inspect(None, work, budget)


def name_at(engine: Engine, document: Document, offset: int) -> tuple[int, Use] | None:
    """The number of the command at `offset`, which must be checked, and the name there."""
    layout = document.script.split()
    if not layout.commands:
        return None
    index = layout.index_at(offset)
    use = use_under(uses_at(engine, document, index), View(document.script, index), offset)
    return None if use is None else (index, use)


def uses_of(engine: Engine, document: Document, binding: Binding) -> list[tuple[int, Use]]:
    """All uses of a name, each with its command's number. The document must be checked."""
    identity = identity_of(binding)
    indices = commands_with(document, [binding.name] if binding.origin else [""])
    uses = ((index, use) for index in indices for use in uses_at(engine, document, index))
    return [(index, use) for index, use in uses if use.identity == identity]


def commands_with(document: Document, names: list[str]) -> Iterator[int]:
    """The commands that may use one of the names: a cheap test, to spare elaborating the rest."""
    stems = [name.rpartition(".")[2] for name in names]
    for index, checked in enumerate(document.script.split().commands):
        meter.tick()
        text = normalize("NFC", checked.text)
        if any(stem in text for stem in stems):
            yield index


def _meaning_of_operator(view: View, offset: int) -> Binding | None:
    token = position.token_under(view, offset)
    word = "" if token is None else view.tokens.words[token]
    notations = view.before.notations
    notation = notations.trailing.get(word) or notations.leading.get(word)
    return notation.meaning if isinstance(notation, Operator) else None
