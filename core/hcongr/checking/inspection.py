"""The terms, contexts and goals inside one command, for hovers and position requests.

The command is elaborated once more for that, so that checking keeps nothing.
"""

from bisect import bisect_left
from dataclasses import replace

from hcongr.checking import goals
from hcongr.checking.checked import fresh_origin
from hcongr.checking.outcome import Outcome
from hcongr.checking.recovery import recover_notes
from hcongr.checking.run_command import check_command
from hcongr.checking.script import Script
from hcongr.context.context import Binding, Context
from hcongr.context.positions import SourceError
from hcongr.elab import claims
from hcongr.elab.notes import Notes
from hcongr.elab.proofs.tactics import Subgoal
from hcongr.elab.term_elaborator import TermElaborator
from hcongr.explain.settings import THOROUGH, Effort
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.results import Explanation, Goal, Severity, Span, Status
from hcongr.search.attempt import Attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Problem
from hcongr.syntax.keywords import GOALS
from hcongr.syntax.lexer import Tokens
from hcongr.syntax.parser import parse_command
from hcongr.syntax.tree import Command, Declaring, Expr, Tactic


class View:
    """The command `index` of a script. Those before it must be placed; it need not be."""

    def __init__(self, script: Script, index: int) -> None:
        layout = script.split()
        self.start = layout.starts[index]
        self.before = script.context(index)
        self.checked = layout.commands[index]
        self.is_checked = index < layout.placed
        self.tokens = Tokens(self.checked.text, self.before.notations)
        self.parsed = parse_command(self.tokens, self.before.notations)
        self.command: Command | None = self.parsed.command
        self.origin = self.checked.outcome.origin if self.is_checked else fresh_origin()

    def notes(self, engine: Engine) -> Notes:
        outcome = self.checked.outcome if self.is_checked else Outcome(self.origin)
        notes = outcome.notes_in(self.before) or self.fresh_notes(engine)
        outcome.keep_notes(notes, self.before)
        return notes

    def fresh_notes(self, engine: Engine) -> Notes:
        """For a pass over many commands, which should not leave them all with notes."""
        notes, outcome = Notes(), Outcome(self.origin)
        check_command(engine, self.before, self.parsed, outcome, notes)
        if not has_fault(outcome):
            return notes
        saved = recover_notes(engine.scope, self.before, self.command)
        notes = saved if len(saved.mentions) > len(notes.mentions) else notes
        notes.has_gaps = True
        return notes

    def span(self, first: int, after: int) -> Span:
        start, end = self.tokens.span(first, after)
        return Span(self.start + start, self.start + end)

    def token_at(self, offset: int) -> int:
        """The last token that starts at or before `offset`, or -1."""
        spans = self.tokens.spans()
        return bisect_left(spans, (offset - self.start + 1, 0), 0, len(spans) - 1) - 1


def has_fault(outcome: Outcome) -> bool:
    """Whether the text is at fault. An unproved goal is not."""
    return any(r.severity == Severity.ERROR and not r.is_about_goal for r in outcome.remarks)


def context_in(engine: Engine, script: Script, offset: int) -> Context | None:
    """The context at `offset`, or None if that is past the end of its command."""
    view = View(script, script.split().index_at(offset))
    end = view.span(len(view.tokens.words) - 1, 0).end
    is_goal = view.command is not None and view.command.keyword in GOALS
    if offset > end or (offset == end and not is_goal):
        return None
    token = view.token_at(offset)
    if token >= 0 and offset > view.span(token, token + 1).end:
        token += 1
    elif token >= 0 and view.tokens.words[token] in (")", "]", "}"):
        token += offset == view.span(token, token + 1).end
    notes = view.notes(engine)
    return notes.context_at(notes.link_at(token), view.before)


class Locator:
    """Finds where the names of a script are declared."""

    def __init__(self, script: Script) -> None:
        self.script = script
        self._indices: dict[int, int] = {}  # by origin
        self._indexed = 0
        self._tokens: tuple[int, Tokens] | None = None

    def index_of(self, origin: int) -> int | None:
        while self._indexed < self.script.split().placed:
            self._indices[self.script.split().commands[self._indexed].outcome.origin] = (
                self._indexed
            )
            self._indexed += 1
        return self._indices.get(origin)

    def locate(self, binding: Binding) -> Span | None:
        index = self.index_of(binding.origin)
        if index is None:
            return None
        layout = self.script.split()
        if self._tokens is None or self._tokens[0] != index:
            self._tokens = (index, layout.commands[index].tokens())
        start, end = self._tokens[1].span(binding.token, binding.token + 1)
        return Span(layout.starts[index] + start, layout.starts[index] + end)


class Posed:
    """What a goal asks. A proof that is not one tactic is checked, but only when asked for."""

    def __init__(self, engine: Engine, view: View, command: Declaring, value: Expr) -> None:
        engine.scope.origin = view.origin
        self._engine = engine
        self._value = value
        self._e = e = TermElaborator(engine.scope, view.before)
        self._claim = claims.state_claim(e, command)
        self._inside = e.scope.link
        tactic = (
            value if isinstance(value, Tactic) else Tactic(value.start, value.end, "cc", [], None)
        )
        self.problem = goals.pose(e, command, self._claim, tactic)

    def written(self) -> goals.WrittenProof | None:
        if isinstance(self._value, Tactic):
            return None
        self._e.scope.move(self._inside)
        return goals.WrittenProof(self._engine, self._e, self._claim, self._value)


def posed_in(engine: Engine, view: View) -> Posed | None:
    """What the goal in `view` asks.

    None if the command is no goal, or its statement or its one tactic has an error.
    """
    command = view.command
    if not isinstance(command, Declaring) or not claims.is_goal(command) or not command.value:
        return None
    try:
        return Posed(engine, view, command, command.value)
    except (SourceError, KernelError, LimitError):
        return None


def _examined(engine: Engine, view: View) -> tuple[Problem, goals.WrittenProof | None] | None:
    posed = posed_in(engine, view)
    try:
        return None if posed is None else (posed.problem, posed.written())
    except (SourceError, KernelError, LimitError):
        return None


def problem_in(engine: Engine, view: View) -> tuple[Problem, Attempt | None] | None:
    """What the goal in `view` asks, and the attempt if its proof is written out."""
    found = _examined(engine, view)
    return None if found is None else (found[0], found[1].result if found[1] else None)


def subgoals_in(engine: Engine, view: View) -> list[Subgoal]:
    """The subgoals of the tactics inside a goal's proof, up to the first that fails."""
    found = _examined(engine, view)
    return found[1].subgoals if found and found[1] else []


def _view_of(script: Script, goal: Goal) -> View:
    return View(script, script.split().index_at(goal.span.start))


def explain_goal(
    engine: Engine, locator: Locator, goal: Goal, effort: Effort = THOROUGH
) -> Explanation:
    from hcongr.explain.explanation import explain, explain_written  # `check` never needs these

    view = _view_of(locator.script, goal)
    found = None if goal.status == Status.ERROR else _examined(engine, view)
    if found is None or found[0].tactic == "sorry" or goal.message == goals.UNUSED_GAP:
        return Explanation(_statement(locator.script, view), goal.status, goal.message)
    problem, written = found
    if written is None:
        return explain(engine, problem, locator.locate, effort)
    if written.failure is not None:
        failure = explain_written(engine, written.failure.problem, written.result, locator.locate)
        return replace(failure, goal=_statement(locator.script, view), missing=[])
    return explain_written(
        engine, problem, written.result, locator.locate, effort, written.subgoals
    )


def _statement(script: Script, view: View) -> str:
    type = view.command.type if isinstance(view.command, Declaring) else None
    start, end = view.span(type.start, type.end) if type else (0, 0)
    return " ".join(script.text[start:end].split())


def draw_goal(engine: Engine, script: Script, goal: Goal) -> str:
    """If a case or a step is open, the picture is of that."""
    from hcongr.explain import dot

    view = _view_of(script, goal)
    found = _examined(engine, view)
    failure = found[1].failure if found and found[1] else None
    return dot.draw(
        engine, view.before, failure.problem if failure else found[0] if found else None
    )
