"""A `.hcc` text, with a state after each command."""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from hcongr import runtime
from hcongr.budget import Budget
from hcongr.checking import inspection
from hcongr.checking.script import Progress, Script
from hcongr.context.context import EMPTY, Binding, Context
from hcongr.explain.settings import THOROUGH, WITH_CALC
from hcongr.files.reading import Source, text_of
from hcongr.results import Diagnostic, Explanation, Goal, Span
from hcongr.search.engine import Engine
from hcongr.search.pool import Pool
from hcongr.state import State

T = TypeVar("T")


class Document:
    """One version of a text. Making it costs nothing: it is checked when someone asks.

    >>> old = Document("variable (a b : Nat) (h : a = b)\\nexample : b = a := by cc", editable=True)
    >>> old.check()
    >>> new = old.edit("-- A comment.\\n" + old.text)
    >>> new.check()
    >>> new.rechecked, new.goals[0].line, new.goals[0].hypotheses
    (0, 3, ['h'])
    """

    def __init__(self, text: Source, *, editable: bool = False) -> None:
        """`text` may be a `pathlib.Path`. With `editable`, `edit` rechecks only what it must."""
        self.text = text_of(text, "text")
        self.script = Script(self.text, EMPTY, None, editable)
        self._pool = Pool()
        self.memos: dict[str, dict[Any, Any]] = {}  # see `editor.memo`; all versions share them
        self._is_busy = False
        self._was_checking = False  # `check` has been called, even if it was stopped at once
        self._locator = inspection.Locator(self.script)

    def __repr__(self) -> str:
        lines = self.script.lines.locate(len(self.text.rstrip()))[0]
        if not self.is_checked:
            return f"<Document up to line {lines}, not yet checked>"
        proved = sum(goal.status == "proved" for goal in self.goals)
        return f"<Document up to line {lines}, goals proved: {proved} of {len(self.goals)}>"

    def _warn_if_unchecked(self, what: str) -> None:
        if not (self._was_checking or self.script.is_split):
            advice = (
                f"this document has not been checked, so it has no {what} yet; call `check()` first"
            )
            warnings.warn(advice, RuntimeWarning, stacklevel=3)

    def edit(self, text: str) -> "Document":
        """The next version. This one does not change."""
        new = Document(text, editable=self.script.is_editable)
        new.script.layout, new._pool = self.script.layout, self._pool
        new.memos = self.memos
        return new

    @property
    def is_checked(self) -> bool:
        return self.script.is_checked()

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """The diagnostics of the commands that are checked so far."""
        self._warn_if_unchecked("diagnostics")
        return self.script.diagnostics()

    @property
    def goals(self) -> list[Goal]:
        """The goals that are checked so far."""
        self._warn_if_unchecked("goals")
        return self.script.goals()

    @property
    def rechecked(self) -> int:
        """How many commands this version could not take over from the one before."""
        return self.script.rechecked

    def check(self, on_progress: Progress | None = None, *, budget: Budget | None = None) -> None:
        """Check what is left. `on_progress` gets the offset reached and the text's length."""
        self._was_checking = True
        work = partial(self.script.advance, count=None, progress=on_progress)
        runtime.run(lambda: self._until(self.script.is_checked, work), budget)

    def _advance(self, offset: int | None) -> None:
        """Give contexts to the commands before the one at `offset`, and to all that are checked."""
        script = self.script

        def count() -> int:
            return max(self._count(offset), script.split().known)

        self._until(
            lambda: script.is_split and script.split().placed >= count(),
            lambda engine: script.advance(engine, count()),
        )

    def _until(self, is_done: Callable[[], bool], work: Callable[[Engine], None]) -> None:
        """One thread at a time works on the script, and the others wait for it."""
        while not is_done():
            if self._is_busy:
                runtime.wait_for_others()
                continue
            self._is_busy = True
            try:
                self._pool.use(work)
            finally:
                self._is_busy = False

    def _count(self, offset: int | None) -> int:
        layout = self.script.split()
        if offset is None or offset > len(self.text):
            return len(layout.commands)
        return layout.index_at(offset)

    def inspect(
        self, offset: int | None, work: Callable[[Engine], T], budget: Budget | None = None
    ) -> T:
        """Run `work` once the commands before the one at `offset`, or all, are checked."""

        def job() -> T:
            self._advance(offset)
            return self._pool.use(work)

        return runtime.run(job, budget)

    def locate(self, binding: Binding) -> Span | None:
        """Where a name is declared, if that is in this document. Call it inside `inspect`."""
        return self._locator.locate(binding)

    def state_at(self, offset: int | None = None, *, budget: Budget | None = None) -> State:
        """What is in scope at `offset`: inside a goal, also its binders and earlier premises."""
        script = self.script

        def job() -> Context:
            self._advance(offset)
            count = self._count(offset)
            if offset is not None and count < len(script.split().commands):
                inside = self._pool.use(lambda e: inspection.context_in(e, script, offset))
                if inside is not None:
                    return inside
                count += 1
                self._advance(script.split().end_of(count - 1))
            return script.context(count)

        return State(self._pool, runtime.run(job, budget), self._locator.locate)

    def explain(
        self, goal: Goal, *, calc: bool = False, budget: Budget | None = None
    ) -> Explanation:
        """Why one of its `goals` holds, or why not. With `calc`, the proof as a `calc` too."""
        effort = WITH_CALC if calc else THOROUGH
        work = partial(inspection.explain_goal, locator=self._locator, goal=goal, effort=effort)
        return self.inspect(goal.span.start, work, budget)

    def draw(self, goal: Goal, *, budget: Budget | None = None) -> str:
        """The classes at one of its `goals` and the path of the proof, for Graphviz."""
        offset = goal.span.start
        return self.inspect(offset, lambda e: inspection.draw_goal(e, self.script, goal), budget)
