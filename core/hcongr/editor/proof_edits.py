"""What all code actions share: editing a goal's text, and checking the result."""

from typing import Final, NamedTuple

from hcongr.checking.checked import fresh_origin
from hcongr.checking.inspection import View
from hcongr.checking.outcome import Outcome
from hcongr.checking.run_command import check_command
from hcongr.editor.edits import Edit, applied
from hcongr.results import Span, Status
from hcongr.search.engine import Engine
from hcongr.syntax.lexer import Tokens, comments
from hcongr.syntax.parser import parse_command
from hcongr.syntax.tree import Tactic

INDENT: Final = "  "


class Action(NamedTuple):
    """A titled edit."""

    title: str
    edits: list[Edit]
    is_fix: bool  # it proves a goal that was not proved; the others rewrite a proof
    deferred: str = ""  # if set, `edits` is empty, and `rewritten` gives them for this name


def tactic_span(view: View, tactic: Tactic) -> Span:
    """Where a tactic is written, without its `by`."""
    return view.span(tactic.start + (view.tokens.words[tactic.start] == "by"), tactic.end)


def replacement(view: View, span: Span, new: str, line_break: str) -> Edit:
    """An edit that keeps the comments of the text that it replaces, by putting them first."""
    old = view.checked.text[span.start - view.start : span.end - view.start]
    lead = new[: len(new) - len(new.lstrip())]
    kept = [old[start:end] for start, end in comments(old)]
    gap = line_break + INDENT
    spaced = [
        text + (gap if lead or text.startswith("--") or "\n" in text else " ") for text in kept
    ]
    return Edit(span, lead + "".join(spaced) + new[len(lead) :])


def proves(engine: Engine, view: View, edits: list[Edit]) -> bool:
    """Whether the goal is proved after the edits."""
    moved = [Edit(Span(a - view.start, b - view.start), text) for (a, b), text in edits]
    notations = view.before.notations
    parsed = parse_command(Tokens(applied(view.checked.text, moved), notations), notations)
    outcome = Outcome(fresh_origin())
    check_command(engine, view.before, parsed, outcome)
    return outcome.judgement is not None and outcome.judgement.status == Status.PROVED
