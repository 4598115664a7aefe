"""The terms around the cursor that are equal to the one under it."""

from functools import partial
from typing import Final

from hcongr.budget import Budget
from hcongr.checking.inspection import View
from hcongr.context.context import Binding
from hcongr.document import Document
from hcongr.editor import equals, position
from hcongr.editor.memo import meaning_key, remembered
from hcongr.editor.names import identity_of, subject_named, use_under, uses_at, uses_in
from hcongr.editor.position import Subject
from hcongr.elab.notes import Notes
from hcongr.kernel.substitution import replace
from hcongr.kernel.terms import Term
from hcongr.results import Span
from hcongr.search.engine import Engine

REACH: Final = 30  # commands on either side: more than a screen holds


def highlights(document: Document, offset: int, budget: Budget | None = None) -> list[Span]:
    """The terms equal to the one at `offset`, in the state there. A name gives its uses too."""

    def question(engine: Engine, view: View) -> list[Span]:
        token = position.token_under(view, offset)
        if token is None:
            return []
        notes = view.notes(engine)
        use = use_under(uses_in(engine, view, notes), view, offset)
        occurrence = position.occurrence_at(view, notes, token)
        is_head = occurrence is not None and position.is_headed_by(occurrence, token)
        if use is None or (is_head and not use.declares and not use.is_qualifier):
            subject = position.subject_of(view, notes, occurrence)
        else:
            subject = subject_named(view, notes, use)
        spans = [] if subject is None else _equal_to(engine, document, view, notes, subject)
        if use is not None and (subject is None or subject.span == use.span(view.start)):
            spans += _named_as(engine, document, view, use.binding)
        return spans

    return sorted(set(position.ask(document, offset, question, budget) or []))


def _neighbours(document: Document, view: View) -> list[int]:
    layout = document.script.split()
    here = layout.index_at(view.start)
    near = range(max(here - REACH, 0), min(here + REACH + 1, layout.placed))
    return [index for index in near if index != here]


def _named_as(engine: Engine, document: Document, view: View, binding: Binding) -> list[Span]:
    starts, identity = document.script.split().starts, identity_of(binding)
    commands = [(view.start, uses_in(engine, view, view.notes(engine)))]
    commands += [(starts[i], uses_at(engine, document, i)) for i in _neighbours(document, view)]
    return [use.span(start) for start, uses in commands for use in uses if use.identity == identity]


def _equal_to(
    engine: Engine, document: Document, view: View, notes: Notes, subject: Subject
) -> list[Span]:
    written = equals.written_terms(view, notes)
    as_here = {real: copy for copy, real in _originals(view, notes).items()}
    layout = document.script.split()
    for index in _neighbours(document, view):
        checked, shift = layout.commands[index], layout.starts[index]
        key = meaning_key(checked)
        work = partial(_shared_terms, engine, document, index)
        for start, end, term in remembered(document, "terms", key, work):
            written.append((Span(shift + start, shift + end), replace(term, as_here)))
    candidates = equals.in_scope(engine, subject.context, [term for _, term in written])
    members = set(equals.class_of(engine, subject, candidates).members)
    return [span for span, term in written if term in members]


def _shared_terms(engine: Engine, document: Document, index: int) -> list[tuple[int, int, Term]]:
    """Those of a command's terms that mean something outside it, with offsets into it."""
    view = View(document.script, index)
    notes = view.fresh_notes(engine)
    originals = _originals(view, notes)
    written = [(span, replace(t, originals)) for span, t in equals.written_terms(view, notes)]
    shared = set(equals.in_scope(engine, view.checked.after, [term for _, term in written]))
    return [(a - view.start, b - view.start, term) for (a, b), term in written if term in shared]


def _originals(view: View, notes: Notes) -> dict[Term, Term]:
    """The notes on a `variable` command have their own copies of the variables that it declares."""
    entries = view.checked.outcome.entries if view.is_checked else []
    variables = {identity_of(e): e for e in entries if isinstance(e, Binding) and e.is_variable}
    found: dict[Term, Term] = {}
    for mention in notes.mentions:
        original = variables.get(identity_of(mention.binding)) if mention.declares else None
        if original is not None and (copy := notes.finished(mention.binding.term)) is not None:
            found[copy] = original.term
    return found
