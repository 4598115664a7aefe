"""The name table and the solvers for a family of contexts. They are caches, and can be rebuilt."""

from hcongr.context.scope import Scope
from hcongr.search.solver import Solver


class Engine:
    """A scope and its closures, which one thread uses at a time.

    Its solvers are made when first needed, and move to whichever context is asked about.
    """

    def __init__(self) -> None:
        self.scope = Scope()
        self.defers_undoing = False  # handed to its solver; see `Solver.back_to`
        self._solver: Solver | None = None
        self._plain: Solver | None = None

    def reset(self) -> None:
        """After a fault, nothing that it has cached can be trusted."""
        self.scope, self._solver, self._plain = Scope(), None, None

    def solver(self) -> Solver:
        if self._solver is None:
            self._solver = Solver()
            self._solver.defers_undoing = self.defers_undoing
        return self._solver

    def plain_solver(self) -> Solver:
        if self._plain is None:
            self._plain = Solver(is_plain=True)
        return self._plain
