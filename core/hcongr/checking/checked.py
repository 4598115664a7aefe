"""A checked command, and the test of whether its outcome still holds after an edit."""

import itertools
from typing import Final

from hcongr.checking.diff import ContextDiff
from hcongr.checking.outcome import Outcome
from hcongr.checking.run_command import check_command, check_if_first_order
from hcongr.context.context import EMPTY, Context
from hcongr.context.scope import Reads
from hcongr.elab.notes import Notes
from hcongr.search.engine import Engine
from hcongr.syntax.lexer import Tokens
from hcongr.syntax.parser import parse_command

_origins: Final = itertools.count(1)
_UNCHECKED: Final = Outcome(0)

Offsets = tuple[int, int]


def fresh_origin() -> int:
    return next(_origins)


class CheckedCommand:
    """A command's text, its contexts and its outcome. Immutable, so that versions share it."""

    def __init__(self, text: str, outcome: Outcome = _UNCHECKED) -> None:
        self.text = text
        self.outcome = outcome
        self.before = EMPTY
        self.after = EMPTY
        self.is_current = False  # otherwise the outcome is that of some other text, or none
        self.spans: list[Offsets] | None = None  # in `text`: each remark, then a goal's parts

    def retyped(self, text: str) -> "CheckedCommand":
        """This command with a new text, which may differ only in spacing and comments."""
        if text == self.text:
            return self
        command = CheckedCommand(text, self.outcome)
        command.before, command.after = self.before, self.after
        return command

    def tokens(self) -> Tokens:
        return Tokens(self.text, self.before.notations)


def reused(
    engine: Engine, old: CheckedCommand, context: Context, diff: ContextDiff
) -> CheckedCommand | None:
    """The command in `context` with its old outcome, if nothing that this read has changed."""
    outcome = old.outcome
    if old.is_current and old.before is context and outcome.reads is not None:
        return old
    if not _still_holds(engine, old, context, diff):
        return None
    spans = old.spans
    if not old.is_current:
        tokens = Tokens(old.text, context.notations)
        if tokens.words != outcome.words:
            return None
        if parse_command(tokens, context.notations).breaks != outcome.breaks:
            return None
        spans = _spans(tokens, outcome)
    after = old.after if old.before is context else _after(context, outcome, old.after)
    return _placed(old.text, outcome, context, after, spans)


def checked(
    engine: Engine, text: str, context: Context, is_editable: bool, proves: bool
) -> CheckedCommand:
    """Check a command. Without `proves`, a goal is only stated, and admitted."""
    tokens = Tokens(text, context.notations)
    outcome = Outcome(fresh_origin())
    if is_editable:
        outcome.reads, outcome.words, outcome.breaks = Reads(), tokens.words, []
    if not check_if_first_order(engine, context, tokens, outcome):
        parsed = parse_command(tokens, context.notations)
        outcome.breaks = parsed.breaks if is_editable else None
        check_command(engine, context, parsed, outcome, None if proves else Notes())
    if proves and outcome.judgement is not None and engine.solver().closure.is_contradictory:
        outcome.may_be_vacuous = True
    return _placed(text, outcome, context, _after(context, outcome, None), _spans(tokens, outcome))


def _after(context: Context, outcome: Outcome, former: Context | None) -> Context:
    if outcome.ends_section:
        return context.after_section(former)
    return context.after_command(outcome.entries, former)


def _placed(
    text: str, outcome: Outcome, before: Context, after: Context, spans: list[Offsets] | None
) -> CheckedCommand:
    command = CheckedCommand(text, outcome)
    command.before, command.after, command.spans, command.is_current = before, after, spans, True
    return command


def _still_holds(engine: Engine, old: CheckedCommand, context: Context, diff: ContextDiff) -> bool:
    reads, before = old.outcome.reads, old.before
    if reads is None or before.notations is not context.notations:
        return False
    if (reads.facts and before.facts is not context.facts) or (
        reads.lemmas and before.lemmas is not context.lemmas
    ):
        return False
    if reads.facts and before.options is not context.options and before.options != context.options:
        return False
    if reads.spelling and before.spelling != context.spelling:
        return False
    if reads.section and (before.section, before.outer is None) != (
        context.section,
        context.outer is None,
    ):
        return False
    if not diff.affects(reads, before.entries, context.entries):
        return True
    engine.scope.move(context.entries)
    return engine.scope.still_has(reads)


def _spans(tokens: Tokens, outcome: Outcome) -> list[Offsets] | None:
    judgement = outcome.judgement
    if not outcome.remarks and judgement is None:
        return None
    spans = [tokens.span(remark.start, remark.end) for remark in outcome.remarks]
    if judgement is not None:
        count, name, proof = len(tokens.words) - 1, judgement.name_at, judgement.proof_at
        spans += [tokens.span(0, count), tokens.span(name.start, name.end)]
        spans.append(tokens.span(proof.start, proof.end) if proof else tokens.span(count, count))
    return spans
