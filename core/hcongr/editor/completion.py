"""What could be typed at the cursor: names in scope, keywords, and symbols after a backslash."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Final, NamedTuple

from hcongr.budget import Budget
from hcongr.checking.inspection import View
from hcongr.context.constants import PRELUDE
from hcongr.context.context import BROKEN, DEFINITION, Binding, Context
from hcongr.context.options import DEFAULTS
from hcongr.context.resolution import candidates, shortest_name
from hcongr.context.scope import Scope
from hcongr.document import Document
from hcongr.editor import position
from hcongr.editor.abbreviations import ABBREVIATIONS
from hcongr.editor.binder_scan import BEFORE_NEW_NAME, guess_binders
from hcongr.editor.documentation import documentation_of
from hcongr.editor.kinds import Kind, kind_of
from hcongr.elab.vocabulary import printer_in
from hcongr.kernel.checker import infer
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import PROP, declaration_of
from hcongr.results import Span
from hcongr.search.engine import Engine
from hcongr.syntax.annotations import ATTRIBUTES
from hcongr.syntax.keywords import COMMANDS, QUESTIONS
from hcongr.syntax.lexer import NAME_CHARACTER, comments, is_name
from hcongr.syntax.proofs import BLOCK_WORDS, CLOSERS, SPLITTERS, THEN_ALL

MAX_ITEMS: Final = 200
_MAX_TYPED: Final = 30  # so many of the first items show their types
_LOOK_BACK: Final = 200
_SHOWN: Final = 40  # subterms of a type

_ABBREVIATION: Final = re.compile(r"(?<!/)\\[A-Za-z0-9]*\Z")
_NAME_SO_FAR: Final = re.compile(rf"#?(?:{NAME_CHARACTER}|\.)*\Z")
_IN_TERMS: Final = (
    *("fun", "let", "forall", "Prop", "Type", "Sort", "sorry", "by", "where"),
    *("if", "then", "else", *BLOCK_WORDS),
)
_STARTERS: Final = (*COMMANDS, *QUESTIONS)
_AFTER: Final = {
    "by": (*CLOSERS, *SPLITTERS, "calc"),
    THEN_ALL: (*CLOSERS, *SPLITTERS),
    "@[": ATTRIBUTES,
    "#print": ("axioms",),
    "set_option": (*DEFAULTS, "autoImplicit"),
    **dict.fromkeys((*BEFORE_NEW_NAME, "section", "namespace", "universe"), ()),
}


class Item(NamedTuple):
    """One thing to offer."""

    label: str
    kind: Kind
    detail: str = ""
    text: str | None = None  # what it inserts, if not its label
    documentation: str = ""


class Completions(NamedTuple):
    """The items, and the text that choosing one replaces."""

    span: Span  # what an item replaces
    items: list[Item]  # the best first


def completions(document: Document, offset: int, budget: Budget | None = None) -> Completions:
    """The completions at `offset`. They depend on what is typed, so ask after each character.

    >>> completions(Document("example : True \\\\t"), 17).items[0]
    Item(label='\\\\to', kind=<Kind.SYMBOL: 'symbol'>, detail='→', text='→', documentation='')
    """
    text, reach = document.text, max(offset - _LOOK_BACK, 0)
    if typed := _ABBREVIATION.search(text, reach, offset):
        names = [name for name in ABBREVIATIONS if name.startswith(typed.group()[1:])]
        symbols = [(f"\\{name}", ABBREVIATIONS[name]) for name in sorted(names, key=len)]
        return Completions(Span(*typed.span()), [Item(n, Kind.SYMBOL, s, s) for n, s in symbols])
    typed = _NAME_SO_FAR.search(text, reach, offset)
    span = Span(typed.start() if typed else offset, offset)
    items = position.ask(document, span.start, partial(_items, document, span), budget)
    return Completions(span, _keywords(_STARTERS, "") if items is None else items)


def _items(document: Document, span: Span, engine: Engine, view: View) -> list[Item]:
    text = document.text
    typed, words = text[span.start : span.end], view.tokens.words
    if _is_in_comment(view, span.end) or typed[:1].isdigit():
        return []
    token = view.token_at(span.start - 1) + 1  # the one being typed, or the next
    previous = words[token - 1] if token else ""
    if previous in _AFTER:
        return _keywords(_AFTER[previous], typed)
    commands = _STARTERS if _starts_line(text, span.start) else ()
    if token == 0:
        return _keywords(_STARTERS, typed)
    tactic = _open_tactic(words[:token])
    if tactic and tactic.count("[") <= tactic.count("]"):
        return _keywords(commands or (() if "only" in tactic else ("only",)), typed)

    context, visible = _in_scope(engine, view, token)
    names = [*_fields(engine.scope, context, visible, typed), *visible.items()]
    if tactic:
        facts = (Kind.HYPOTHESIS, Kind.THEOREM)
        unfolds = tactic[0] != "cc"  # the others take a definition, for its equations
        names = [
            (n, b) for n, b in names if (unfolds and b.role == DEFINITION) or kind_of(b) in facts
        ]
    chosen = sorted(
        ((name, b) for name, b in names if _rank(name, typed) is not None),
        key=lambda candidate: _rank(candidate[0], typed) or 0,
    )[:MAX_ITEMS]
    show = printer_in(engine.scope, context, limit=_SHOWN).show
    items = [Item(name, kind_of(binding)) for name, binding in chosen]
    for i, (_, binding) in enumerate(chosen[:_MAX_TYPED]):
        if binding.role != BROKEN:
            about = documentation_of(document, binding)
            items[i] = items[i]._replace(detail=show(infer(binding.term)), documentation=about)
    return _keywords(commands, typed) + items + _keywords(() if tactic else _IN_TERMS, typed)


def _open_tactic(words: list[str]) -> list[str]:
    """The closing tactic, such as `cc only [h`, that these words end in. It may be empty."""
    starts = [i for i in range(1, len(words)) if words[i - 1] in ("by", THEN_ALL)]
    tactic = words[starts[-1] :] if starts else []
    is_list = all(word in ("[", "]", ",", "←", "=") or is_name(word) for word in tactic[1:])
    return tactic if tactic and tactic[0] not in (*SPLITTERS, "calc") and is_list else []


def _in_scope(engine: Engine, view: View, token: int) -> tuple[Context, dict[str, Binding]]:
    """The names in scope, the nearest first."""
    notes, words = view.notes(engine), view.tokens.words
    context = notes.context_at(notes.link_at(token), view.before)
    engine.scope.move(context.entries)
    names, naming = engine.scope.names, context.notations.naming
    is_qualified = bool(naming.namespace or naming.opened)
    visible: dict[str, Binding] = {}
    for guess in reversed(guess_binders(words) if notes.has_gaps else []):
        name = words[guess.token]
        is_known = name in names and names[name].origin == view.origin
        if guess.start <= token <= guess.end and not is_known:
            visible.setdefault(name, Binding(name, BROKEN, PROP))
    for name, binding in [*reversed(names.items()), *PRELUDE.everything().items()]:
        meter.tick()
        if is_qualified and "." in name and binding.lasting and name == binding.name:
            short = shortest_name(engine.scope, naming, binding)
            if short != name:
                visible.setdefault(short, binding)
        if name != "_":
            visible.setdefault(name, binding)
    return context, visible


def _fields(
    scope: Scope, context: Context, visible: dict[str, Binding], typed: str
) -> Iterator[tuple[str, Binding]]:
    """The completions after a dot, such as `h.symm` for `Eq.symm` where `h` is an equation."""
    owner = typed.rpartition(".")[0]
    subject = (
        next(iter(candidates(scope, context.notations.naming, owner)), None) if owner else None
    )
    former = subject and subject.role != BROKEN and declaration_of(infer(subject.term))
    if former:
        for name, binding in visible.items():
            qualifier, _, field = name.rpartition(".")
            if qualifier == former.name and kind_of(binding) != Kind.CONSTRUCTOR:
                yield f"{owner}.{field}", binding


def _rank(name: str, typed: str) -> int | None:
    """How well a name matches. A prefix beats the same letters in order."""
    if name.startswith(typed):
        return 0
    if "." in typed and not name.startswith(typed[: typed.rindex(".") + 1]):
        return None
    letters = iter(name.casefold())
    return 1 if all(letter in letters for letter in typed.casefold()) else None


def _keywords(words: tuple[str, ...], typed: str) -> list[Item]:
    return [Item(word, Kind.KEYWORD) for word in words if word.startswith(typed)]


def _is_in_comment(view: View, offset: int) -> bool:
    text, inside = view.checked.text, offset - view.start
    return any(
        start < inside < end or (inside == end and not text.endswith("-/", start, end))
        for start, end in comments(text)
    )


def _starts_line(text: str, offset: int) -> bool:
    before = text[max(offset - _LOOK_BACK, 0) : offset]
    return not before or before[-1] in "\r\n"
