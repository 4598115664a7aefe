"""A text being checked, command by command. The work can be stopped, and goes on where it was."""

import re
from collections.abc import Callable
from typing import Final

from hcongr.checking import layout
from hcongr.checking.checked import CheckedCommand, checked, reused
from hcongr.checking.diff import ContextDiff, looks_the_same
from hcongr.checking.layout import Findings, Layout
from hcongr.context.context import Context
from hcongr.kernel.meter import meter
from hcongr.results import Diagnostic, Goal, Span
from hcongr.search.engine import Engine
from hcongr.syntax.lexer import without_comments
from hcongr.syntax.lines import Lines

MAX_SOURCE_LENGTH: Final = 32_000_000
TOO_LONG: Final = f"this text is past the limit of {MAX_SOURCE_LENGTH:,} characters"
_BYTE_ORDER_MARK: Final = "\ufeff"
_REPORTED: Final = 1 << 14  # progress is reported before each tactic, and at least this often
_WORD: Final = re.compile(r"\S+")

Progress = Callable[[int, int], None]


class Script:
    """One version of a text, with the outcomes of the commands that are checked so far."""

    def __init__(self, text: str, base: Context, earlier: Layout | None, is_editable: bool) -> None:
        self.text = text
        self.base = base
        self.is_editable = is_editable
        self.lines = Lines(text)
        self.layout = earlier  # until `is_split`, that of an earlier version
        self.is_split = False
        self.rechecked = 0
        # If set, only the goals and diagnostics can be read afterwards. That saves much memory.
        self.forgets_contexts = False
        # If set, a large search is undone only for the next goal: the process may end before one.
        self.defers_undoing = False
        # Asked before each command with a tactic. If it says no, that goal is only stated.
        self.should_prove: Callable[[int], bool] | None = None

    def split(self) -> Layout:
        if not self.is_split:
            text = "" if len(self.text) > MAX_SOURCE_LENGTH else self.text
            if text.startswith(_BYTE_ORDER_MARK):
                text = " " + text[1:]
            self.layout = layout.edited(self.layout, text) if self.layout else layout.split(text)
            self.is_split = True
        assert self.layout is not None
        return self.layout

    def is_checked(self) -> bool:
        return self.is_split and self.split().known == len(self.split().commands)

    def first_unchecked(self) -> Span:
        """The first word of the first command that has no outcome yet, or else the text's end."""
        if not self.is_split:
            return Span(0, 0)
        plan = self.split()
        if self.is_checked():
            return Span(len(self.text), len(self.text))
        start, text = plan.starts[plan.known], plan.commands[plan.known].text
        word = _WORD.search(without_comments(text))
        return Span(start + word.start(), start + word.end()) if word else Span(start, start)

    def context(self, count: int) -> Context:
        """The context after so many commands, which must be placed."""
        commands = self.split().commands
        context = commands[count - 1].after if count else self.base
        return context.settled() if count == len(commands) else context  # after a last `… in`

    def advance(self, engine: Engine, count: int | None, progress: Progress | None = None) -> None:
        """Check until so many commands have their contexts, or else until all have outcomes."""
        plan = self.split()
        engine.defers_undoing = self.defers_undoing
        commands, reported, diff = plan.commands, 0, ContextDiff()
        while plan.known < len(commands) if count is None else plan.placed < count:
            meter.tick()
            index, old, context = plan.placed, commands[plan.placed], self.context(plan.placed)
            if count is None and index == plan.tail and looks_the_same(old.before, context):
                plan.keep_tail()
                break
            command = reused(engine, old, context, diff)
            if command is None:
                start = plan.starts[index]
                has_tactic, asked = "by" in old.text, self.should_prove
                if progress is not None and (start - reported > _REPORTED or has_tactic):
                    reported = start
                    progress(start, len(self.text))
                proves = asked is None or not has_tactic or asked(index)
                command = checked(engine, old.text, context, self.is_editable, proves)
                self.rechecked += command.outcome.is_command
            plan.place(command)
            if self.forgets_contexts and index:
                plan.forget(index - 1)
        if progress is not None:
            progress(len(self.text), len(self.text))

    def discard(self) -> None:
        """Free the commands in turns with other work. The script is of no use afterwards."""
        commands = self.split().commands
        while commands:
            meter.tick()
            commands.pop()

    def _findings(self) -> Findings:
        return self.split().findings if self.is_split else Findings([], [])

    def _commands_at(
        self, chosen: list[int]
    ) -> list[tuple[int, CheckedCommand, list[tuple[int, int]]]]:
        indices, plan = list(chosen), self.layout
        if not indices or plan is None:
            return []
        return [(plan.starts[i], plan.commands[i], plan.commands[i].spans or []) for i in indices]

    def diagnostics(self) -> list[Diagnostic]:
        """The diagnostics so far. Like `goals`, this may be called while the check runs."""
        if len(self.text) > MAX_SOURCE_LENGTH:
            return [self.lines.diagnostic(Span(0, 0), TOO_LONG)]
        found: list[Diagnostic] = []
        for start, command, spans in self._commands_at(self._findings().remarks):
            for i, remark in enumerate(command.outcome.remarks):
                span = Span(start + spans[i][0], start + spans[i][1])
                found.append(
                    self.lines.diagnostic(
                        span, remark.message, remark.severity, remark.is_about_goal
                    )
                )
        return found

    def goals(self) -> list[Goal]:
        found: list[Goal] = []
        for start, command, spans in self._commands_at(self._findings().goals):
            judged = command.outcome.judgement
            if judged is not None:
                whole, name, proof = [Span(start + a, start + b) for a, b in spans[-3:]]
                used, axioms = list(judged.hypotheses), list(judged.axioms)
                line = self.lines.locate(name.start)[0]
                goal = Goal(
                    judged.name,
                    judged.status,
                    used,
                    axioms,
                    judged.message,
                    line,
                    whole,
                    name,
                    proof,
                    list(judged.assumes),
                )
                found.append(goal)
        return found
