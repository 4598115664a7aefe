"""Tries a hint before it is offered. Low limits on counts keep it quick, and repeatable."""

from typing import Final

from hcongr.closure.derivation import Extractor
from hcongr.context import options
from hcongr.context.context import HYPOTHESIS, Binding, Context
from hcongr.explain.minimising import reopened
from hcongr.kernel.errors import LimitError
from hcongr.kernel.terms import ADMITTED, Local, Term
from hcongr.search.decomposition import Prover
from hcongr.search.engine import Engine
from hcongr.search.problem import Derivation, Problem
from hcongr.search.solver import Filter, Solver

_MODEST: Final = {options.INSTANCES: 100, options.ROUNDS: 10, options.SPLITS: 200}
_GENEROUS_MS: Final = 1_000


class Trials:
    def __init__(self, engine: Engine, problem: Problem) -> None:
        self._engine = engine
        self.problem = problem
        self.named = problem.named + (problem.only or [])
        self.solver = engine.solver() if problem.only is None else Solver(False, Filter(self.named))
        lowered = {name: min(limit, problem.options[name]) for name, limit in _MODEST.items()}
        self.options = {**problem.options, **lowered}
        if self.options[options.TIME] > _GENEROUS_MS:
            self.options[options.TIME] = options.MAX_VALUE  # a clock would lift the limit on steps

    def allow(self, bindings: list[Binding]) -> None:
        """Let `only` pass these too."""
        if self.solver.filter is not None and self.solver.filter.only is not None:
            self.solver.filter.only.update(bindings)

    def assuming(self, context: Context, statement: Term) -> Context:
        binding = Binding("_", HYPOTHESIS, Local("_", statement))
        self.allow([binding])
        return context.extended([binding])

    def is_refuted(self, context: Context, statement: Term) -> bool:
        return not self.solver.is_consistent(self.assuming(context, statement))

    def proves_with(self, statement: Term) -> bool:
        """Whether the whole goal follows, given one more hypothesis."""
        problem, opening = self.problem, self.problem.opening
        opening = reopened(opening, opening.outer, self.assuming(opening.inner, statement))
        trial = Problem(opening, problem.tactic, problem.named, problem.only, self.options)
        return self._run(self.solver, trial) is not None

    def variant(
        self, tactic: str, named: list[Binding], only: list[Binding] | None = None
    ) -> Derivation | None:
        """The goal by `tactic [named]`, or by `tactic only [only] [named]`."""
        trial = Problem(self.problem.opening, tactic, named, only, self.options)
        solver = self._engine.solver() if only is None else Solver(False, Filter(only + named))
        return self._run(solver, trial)

    def _run(self, solver: Solver, trial: Problem) -> Derivation | None:
        try:
            found = Prover(self._engine.scope, solver, trial, Extractor).run()
        except LimitError:
            return None
        return None if found is None or found.proof.flags & ADMITTED else found
