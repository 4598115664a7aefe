"""Persistent states: each answers for its own hypotheses for as long as someone holds it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TypeVar

from hcongr import runtime
from hcongr.budget import Budget
from hcongr.checking import queries
from hcongr.checking.script import Script
from hcongr.context.context import EMPTY, Context
from hcongr.context.options import changed
from hcongr.explain.classes import classes_of
from hcongr.explain.explanation import Locator, explain, nowhere
from hcongr.kernel.errors import LimitError
from hcongr.results import Classes, Error, Explanation, Goal, Severity, Verdict
from hcongr.search.comparison import compare
from hcongr.search.engine import Engine
from hcongr.search.pool import Pool
from hcongr.search.problem import Problem, opened

T = TypeVar("T")

TACTICS = ("cc", "ematch")


class State:
    """A set of declarations and hypotheses. No method changes it, and any thread may use it.

    >>> s0 = load("variable (A : Type) (f : A → A) (a b : A)")
    >>> s1 = s0.assume("a = b", name="h")
    >>> s1.query("f a", "f b").value, s0.query("f a", "f b").value
    ('equal', 'unknown')
    >>> s1.explain("f a = f b").hypotheses
    ['h']
    """

    __slots__ = ("__weakref__", "_context", "_goals", "_locate", "_pool", "name")

    def __init__(self, pool: Pool, context: Context, locate: Locator = nowhere) -> None:
        self._pool = pool
        self._context = context
        self._locate = locate
        self._goals: Sequence[Goal] = ()
        self.name: str | None = None  # of the hypothesis, if `assume` made this state

    @property
    def goals(self) -> list[Goal]:
        """Those of the source that `load` or `declare` made this state from."""
        return list(self._goals)

    def _run(self, work: Callable[[Engine], T], budget: Budget | None) -> T:
        try:
            return runtime.run(partial(self._pool.use, work), budget)
        except LimitError as limit:
            raise queries.refusal("", str(limit)) from None

    def declare(self, source: str, *, budget: Budget | None = None) -> "State":
        """The state after more commands. An unproved goal is no error: see `goals`.

        >>> load().declare("theorem t (n : Nat) : n + 1 ≠ 0 := by cc").goals[0].status.value
        'proved'
        """
        script = Script(source, self._context, None, False)

        def work(engine: Engine) -> State:
            script.advance(engine, None)
            found = script.diagnostics()
            errors = [d for d in found if d.severity == Severity.ERROR and not d.about_goal]
            if errors:
                raise Error(errors)
            context = script.context(script.split().placed)
            engine.scope.move(context.entries)
            engine.solver().move(context.facts)  # so that the first query is as quick as any
            state = State(self._pool, context)
            state._goals = script.goals()
            script.discard()
            return state

        return self._run(work, budget)

    def assume(
        self, statement: str, name: str | None = None, *, budget: Budget | None = None
    ) -> "State":
        """The state with one more hypothesis. Its `name` is the given one, or a new one."""
        context = self._context
        binding = self._run(lambda e: queries.hypothesis(e.scope, context, statement, name), budget)
        state = State(self._pool, context.extended([binding]))
        state.name = binding.name
        return state

    def is_consistent(self, *, budget: Budget | None = None) -> bool:
        """False if the closure finds the hypotheses contradictory."""
        return self._run(lambda engine: engine.solver().is_consistent(self._context), budget)

    @property
    def consistent(self) -> bool:
        return self.is_consistent()

    def compare(self, lhs: str, rhs: str, *, budget: Budget | None = None) -> tuple[Verdict, bool]:
        """The verdict on two terms, and whether the hypotheses are consistent."""

        def work(engine: Engine) -> tuple[Verdict, bool]:
            left, right = queries.sides(engine.scope, self._context, lhs, rhs)
            return compare(engine, self._context, left, right)

        return self._run(work, budget)

    def query(self, lhs: str, rhs: str, *, budget: Budget | None = None) -> Verdict:
        """
        >>> load("variable (n : Nat)").query("Nat.succ n", "0").value
        'distinct'
        """
        return self.compare(lhs, rhs, budget=budget)[0]

    def explain(
        self,
        goal: str,
        tactic: str = "cc",
        *,
        lemmas: Sequence[str] = (),
        options: Mapping[str, int] | None = None,
        budget: Budget | None = None,
    ) -> Explanation:
        """Prove `goal` and say why it holds, or why not. `options` are as for `set_option`."""
        if tactic not in TACTICS:
            raise ValueError(f"unknown tactic `{tactic}`; there are `cc` and `ematch`")
        context = self._context
        limits = changed(context.options, options or {})

        def work(engine: Engine) -> Explanation:
            statement = queries.proposition(engine.scope, context, goal)
            opening = opened(engine.scope, context, statement, False)
            named = [queries.lemma(engine.scope, opening.inner, name) for name in lemmas]
            return explain(engine, Problem(opening, tactic, named, None, limits), self._locate)

        return self._run(work, budget)

    def classes(self, *, budget: Budget | None = None) -> Classes:
        """The terms of the hypotheses, grouped by equality."""
        return self._run(lambda engine: classes_of(engine, self._context), budget)


def load(source: str = "", *, budget: Budget | None = None) -> State:
    """The state after the prelude and `source`. Raises `Error` if that does not elaborate."""
    state = State(Pool(), EMPTY)
    return state.declare(source, budget=budget) if source else state
