"""What to show for the token under the pointer."""

from dataclasses import dataclass
from functools import partial
from typing import Final

from hcongr.budget import Budget
from hcongr.checking.admitted import about_admitted, admitted_behind
from hcongr.checking.inspection import View, posed_in
from hcongr.context.context import Binding, as_local
from hcongr.document import Document
from hcongr.editor import equals, position, verdicts
from hcongr.editor.documentation import documentation_of, paragraphs_of
from hcongr.editor.names import subject_named, use_under, uses_in
from hcongr.editor.paragraphs import Paragraph, listing, sentence, source
from hcongr.editor.position import Subject
from hcongr.editor.tactic_hover import describe_tactic
from hcongr.elab.notes import Notes
from hcongr.elab.vocabulary import printer_in
from hcongr.kernel.checker import infer
from hcongr.kernel.substitution import forall
from hcongr.results import Span
from hcongr.search.engine import Engine
from hcongr.syntax.lexer import is_name
from hcongr.syntax.printer import FULL, PLAIN
from hcongr.syntax.tree import Declaring

_MAX_MEMBERS: Final = 12
_MAX_NEIGHBOURS: Final = 200
_SHOWN: Final = 120  # subterms of each term
_SHOWN_OF_GOAL: Final = 20_000  # only sharing can make a written statement larger


@dataclass(frozen=True)
class Hover:
    """The text of a hover, in both forms, and the stretch that it is about."""

    span: Span
    markdown: str
    text: str  # the same, for an editor that shows no Markdown


def hover(document: Document, offset: int, budget: Budget | None = None) -> Hover | None:
    """The hover at `offset`: on a relation its verdict, and on a term its type and class.

    >>> document = Document("example (a b : Nat) (h : a = b) : b = a := by cc")
    >>> hover(document, document.text.rindex("b = a")).text
    'b : Nat\\n\\nEqual to: a'
    """
    return position.ask(document, offset, partial(_hover, document, offset), budget)


def _hover(document: Document, offset: int, engine: Engine, view: View) -> Hover | None:
    token = position.token_under(view, offset)
    if token is None:
        return None
    command = view.command
    if (
        isinstance(command, Declaring)
        and token == (command.name or command).start
        and (statement := _statement(engine, view))
    ):
        own = view.checked.outcome.judgement if view.is_checked else None
        about = _documentation(document, own.theorem) if own and own.theorem else []
        return _joined(view.span(token, token + 1), statement + about)
    if cases := describe_tactic(engine, view, token):
        return _joined(view.span(token, token + 1), cases)
    notes = view.notes(engine)
    occurrence = position.occurrence_at(view, notes, token)
    subject = position.subject_of(view, notes, occurrence)
    if occurrence and subject and verdicts.is_relation(engine, occurrence, subject, token):
        return _joined(subject.span, verdicts.describe(engine, view, occurrence, subject))

    use = use_under(uses_in(engine, view, notes), view, offset)
    if use is None or use.token != token:
        if subject is None or is_name(view.tokens.words[token]):
            return None
        return _joined(subject.span, _describe(engine, view, notes, subject))

    span, named = use.span(view.start), subject_named(view, notes, use)
    paragraphs = [] if named is None else _describe(engine, view, notes, named, use.binding.name)
    paragraphs[1:1] = _documentation(document, use.binding)
    is_head = occurrence is not None and position.is_headed_by(occurrence, token)
    is_applied = is_head and not use.declares and not use.is_qualifier
    if subject is not None and is_applied and subject.span != span:
        return _joined(subject.span, paragraphs + _describe(engine, view, notes, subject))
    return _joined(span, paragraphs)


def _documentation(document: Document, binding: Binding) -> list[Paragraph]:
    return [sentence(text) for text in paragraphs_of(documentation_of(document, binding))]


def _statement(engine: Engine, view: View) -> list[Paragraph]:
    """A goal's statement as it was read, and again with all that was inferred."""
    posed = posed_in(engine, view)
    if posed is None or not isinstance(view.command, Declaring):
        return []
    opening, name = posed.problem.opening, view.command.name
    own = [e for e in opening.outer.entries.since(view.before.entries) if isinstance(e, Binding)]
    statement = forall([as_local(binding) for binding in own], opening.statement)
    plain, full = (
        printer_in(engine.scope, view.before, detail, _SHOWN_OF_GOAL).show(statement)
        for detail in (PLAIN, FULL)
    )
    paragraphs = [source(f"{name.text if name else 'example'} : {plain}")]
    return paragraphs if full == plain else [*paragraphs, sentence("In full:"), source(full)]


def _describe(
    engine: Engine, view: View, notes: Notes, subject: Subject, name: str | None = None
) -> list[Paragraph]:
    written = [term for _, term in equals.written_terms(view, notes)[:_MAX_NEIGHBOURS]]
    found = equals.class_of(engine, subject, equals.in_scope(engine, subject.context, written))
    caveat = about_admitted(admitted_behind(engine, subject.context, found.members))
    caveats = [sentence(caveat)] if caveat else []
    show = printer_in(engine.scope, subject.context, limit=_SHOWN).show
    itself = show(subject.term)
    paragraphs = [source(f"{name or itself} : {show(infer(subject.term))}")]
    if not found.consistent:
        return [*paragraphs, sentence("The hypotheses here are contradictory."), *caveats]
    others = sorted((t for t in found.members if t is not subject.term), key=lambda t: t.size)
    shown = [text for text in dict.fromkeys(map(show, others[:_MAX_MEMBERS])) if text != itself]
    if shown:
        paragraphs += [listing("Equal to:", shown, len(others) - _MAX_MEMBERS), *caveats]
    return paragraphs


def _joined(span: Span, paragraphs: list[Paragraph]) -> Hover | None:
    if not paragraphs:
        return None
    markdown = "\n\n".join(paragraph.markdown for paragraph in paragraphs)
    return Hover(span, markdown, "\n\n".join(paragraph.text for paragraph in paragraphs))
