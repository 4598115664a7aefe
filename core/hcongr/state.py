"""Persistent states: each answers for its own hypotheses for as long as someone holds it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NoReturn, Self, TypeVar

from hcongr import runtime
from hcongr.budget import Budget
from hcongr.checking import admitted, queries
from hcongr.checking.script import Script
from hcongr.context.context import EMPTY, Context
from hcongr.context.options import changed
from hcongr.explain.settings import THOROUGH, WITH_CALC, Locator, nowhere
from hcongr.files.reading import Source, text_of
from hcongr.kernel.errors import LimitError
from hcongr.results import Classes, Error, Explanation, Goal, Severity, Verdict
from hcongr.search.engine import Engine
from hcongr.search.pool import Pool
from hcongr.search.problem import Problem, opened

T = TypeVar("T")

TACTICS = ("cc", "ematch", "grind")
_SHOWN = 6  # hypotheses in a `repr`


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

    def __repr__(self) -> str:
        names = self.hypotheses
        listed = ", ".join(["…"] * (len(names) > _SHOWN) + names[-_SHOWN:])
        return f"<State with {listed or 'no hypotheses'}>"

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "a State cannot be pickled, since its terms belong to this process; "
            "send its source text, and `load` that"
        )

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    @property
    def hypotheses(self) -> list[str]:
        """The names of the hypotheses, the oldest first."""

        def work(engine: Engine) -> list[str]:
            from hcongr.explain.classes import hypotheses_in

            engine.scope.move(self._context.entries)
            return [engine.scope.spell(binding) for binding in hypotheses_in(self._context)]

        return self._run(work, None)

    @property
    def goals(self) -> list[Goal]:
        """The goals of the source that `load` or `declare` made this state from."""
        return list(self._goals)

    def _run(self, work: Callable[[Engine], T], budget: Budget | None) -> T:
        try:
            return runtime.run(partial(self._pool.use, work, self._context), budget)
        except LimitError as limit:
            raise queries.refusal("", str(limit)) from None

    def declare(self, source: Source, *, budget: Budget | None = None) -> "State":
        """The state after more commands. An unproved goal is no error: see `goals`.

        >>> load().declare("theorem t (n : Nat) : n + 1 ≠ 0 := by cc").goals[0].status.value
        'proved'
        """
        script = Script(text_of(source, "source"), self._context, None, False)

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
        _require_text("statement", statement)
        if name is not None:
            _require_text("name", name)
        context = self._context
        binding = self._run(lambda e: queries.hypothesis(e.scope, context, statement, name), budget)
        state = State(self._pool, context.extended([binding]))
        state.name = binding.name
        return state

    def is_consistent(self, *, budget: Budget | None = None) -> bool:
        """False if the closure finds the hypotheses contradictory."""
        return self._run(lambda engine: admitted.is_consistent(engine, self._context), budget)

    @property
    def consistent(self) -> bool:
        return self.is_consistent()

    def compare(self, lhs: str, rhs: str, *, budget: Budget | None = None) -> tuple[Verdict, bool]:
        """The verdict on two terms, and whether the hypotheses are consistent."""
        _require_text("lhs", lhs)
        _require_text("rhs", rhs)

        def work(engine: Engine) -> tuple[Verdict, bool]:
            left, right = queries.sides(engine.scope, self._context, lhs, rhs)
            return admitted.compare(engine, self._context, left, right)

        return self._run(work, budget)

    def query(self, lhs: str, rhs: str, *, budget: Budget | None = None) -> Verdict:
        """Whether two terms are equal. Compare the answer with `==`: every verdict is true.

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
        only: Sequence[str] | None = None,
        options: Mapping[str, int] | None = None,
        calc: bool = False,
        budget: Budget | None = None,
    ) -> Explanation:
        """Prove `goal` and say why it holds, or why not.

        With `only`, no other hypothesis or lemma is used. `options` are as for `set_option`.
        With `calc`, the proof is also written with `calc` and `have`.
        """
        _require_text("goal", goal)
        _require_text("tactic", tactic)
        extra, sole = _names("lemmas", lemmas), _names("only", only or ())
        if options is not None and not isinstance(options, Mapping):
            raise TypeError(f"`options` must be a dict, not {type(options).__name__}")
        if tactic not in TACTICS:
            raise ValueError(f"unknown tactic `{tactic}`; there are `cc`, `ematch` and `grind`")
        context = self._context
        limits = changed(context.options, options or {})
        from hcongr.explain.explanation import explain

        def work(engine: Engine) -> Explanation:
            statement = queries.proposition(engine.scope, context, goal)
            opening = opened(engine.scope, context, statement, False)
            named = queries.lemmas(engine.scope, opening, extra, "lemmas")
            kept = queries.lemmas(engine.scope, opening, sole, "only")
            problem = Problem(opening, tactic, named, None if only is None else kept, limits)
            return explain(engine, problem, self._locate, WITH_CALC if calc else THOROUGH)

        return self._run(work, budget)

    def classes(self, *, budget: Budget | None = None) -> Classes:
        """The terms of the hypotheses, grouped by equality."""
        context = self._context

        def work(engine: Engine) -> Classes:
            from hcongr.explain.classes import classes_of, hypotheses_in, mentioned

            found = classes_of(engine, context)
            if not admitted.has_admitted_facts(context):
                return found
            names = admitted.admitted_behind(
                engine, context, mentioned(hypotheses_in(context).values())
            )
            consistent = admitted.is_consistent(engine, context)
            return replace(
                found, consistent=consistent, admitted=names, caveat=admitted.about_admitted(names)
            )

        return self._run(work, budget)


def _require_text(argument: str, value: object) -> None:
    if not isinstance(value, str):
        raise TypeError(f"`{argument}` must be a str, not {type(value).__name__}")


def _names(argument: str, given: Sequence[str]) -> list[str]:
    """One name stands for a list of one, and not for its letters."""
    if isinstance(given, str):
        return [given] if given else []
    names = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(name, str) for name in names):
        raise TypeError(f"`{argument}` must be a name or a list of names, each a str")
    return names


def load(source: Source = "", *, budget: Budget | None = None) -> State:
    """The state after the prelude and `source`, which is a text or a `pathlib.Path`.

    Raises `Error` if the source does not elaborate.
    """
    state = State(Pool(), EMPTY)
    return state.declare(source, budget=budget) if source != "" else state
