"""Instance search: backward chaining, the newest instance first."""

from collections.abc import Callable
from typing import Final

from hcongr.context.context import Binding
from hcongr.context.holes import Meta
from hcongr.context.index import ContextIndex, conclusion_of, key_of
from hcongr.context.reducible import unfold_reducible
from hcongr.context.unify import NEVER, WITHOUT_HOLES, Unifier
from hcongr.kernel import levels
from hcongr.kernel.declarations import Axiom, Inductive
from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import instantiate
from hcongr.kernel.terms import (
    HAS_HOLE,
    INSTANCE,
    SMALL,
    App,
    Const,
    Local,
    Pi,
    Term,
    apply,
    head_of,
)

MAX_DEPTH: Final = 200
MAX_ATTEMPTS: Final = 5_000


class InstanceSearch:
    """Finds an instance of a type class.

    `nearby` are binders to try first. `known` may prove a goal by other means.
    """

    def __init__(
        self,
        unifier: Unifier,
        index: ContextIndex,
        nearby: list[Binding],
        known: Callable[[Term], Term | None] | None = None,
    ) -> None:
        self._unifier = unifier
        self._index = index
        self._nearby = nearby
        self._known = known
        self._open: list[Term] = []
        self._found: dict[Term, Term] = {}
        self._attempts = 0
        self.oldest_first = False

    def find(self, goal: Term, transparency: int = WITHOUT_HOLES) -> Term | None:
        unifier = self._unifier
        outer, unifier.transparency = unifier.transparency, transparency
        try:
            return self._solve(goal)
        finally:
            unifier.transparency = outer

    def _solve(self, goal: Term) -> Term | None:
        answer = self._unifier.fresh(goal)
        return self._unifier.fill(answer) if self._solve_all([answer]) else None

    def _solve_all(self, goals: list[Meta]) -> bool:
        """Backtracks into a goal only if its answer may have decided something for the rest."""
        unifier = self._unifier
        if not goals:
            return True
        first, rest = goals[0], goals[1:]
        if not unifier.is_unknown(first):
            return self._solve_all(rest)
        goal = unfold_reducible(unifier.resolve(unifier.fill(first.type)))
        if unifier.unsolved(goal):
            return self._try_candidates(first, goal, rest)
        if goal in self._found:
            unifier.solve(first, self._found[goal])
        elif self._try_candidates(first, goal, []):
            if not (answer := unifier.fill(first)).flags & HAS_HOLE:
                self._found[goal] = answer
        else:
            return False
        return self._solve_all(rest)

    def _try_candidates(self, answer: Meta, goal: Term, rest: list[Meta]) -> bool:
        if goal in self._open or len(self._open) >= MAX_DEPTH:
            return False
        unifier = self._unifier
        self._open.append(goal)
        try:
            with meter:
                for candidate in self._candidates(goal):
                    mark = unifier.mark()
                    if self._apply(candidate, answer, goal, rest):
                        return True
                    unifier.restore(mark)
                return self._otherwise(answer, goal) and self._solve_all(rest)
        finally:
            self._open.pop()

    def _candidates(self, goal: Term) -> list[Term]:
        key, unifier = key_of(goal), self._unifier
        found = [b for b in self._nearby if key_of(unifier.fill(unifier.type_of(b.term))) is key]
        found += self._index.instances(key)
        if self._known is None:
            found += reversed(self._index.hypotheses(key))
        if self.oldest_first:
            found.reverse()
        return [
            b.term for b in found if b.is_instance or not isinstance(unifier.type_of(b.term), Pi)
        ]

    def _apply(self, candidate: Term, answer: Meta, goal: Term, rest: list[Meta]) -> bool:
        unifier = self._unifier
        # Under `NEVER` even a failure counts, for the definitions that it keeps folded.
        may_skip = unifier.transparency != NEVER and not isinstance(goal, Pi)
        if may_skip and _clash(conclusion_of(unifier.type_of(candidate)), goal):
            return False
        candidate = unifier.fresh_instance_of(candidate)
        type = unifier.type_of(candidate)
        args: list[Term] = []
        premises: list[Meta] = []
        while not isinstance(goal, Pi) and isinstance(type := unfold_reducible(type), Pi):
            meta = unifier.fresh(instantiate(type.domain, args))
            if type.mode == INSTANCE or unifier.level_of(meta.type) is levels.ZERO:
                premises.append(meta)
            args.append(meta)
            type = type.body
        if not unifier.unify(instantiate(type, args), goal):
            return False
        self._attempts += 1
        if self._attempts > MAX_ATTEMPTS:
            raise LimitError(f"instance search is past the limit of {MAX_ATTEMPTS:,} attempts")
        found = apply(candidate, args)
        unifier.solve(answer, found)
        return self._solve_all([*premises, *rest]) and not unifier.unsolved(found)

    def _otherwise(self, answer: Meta, goal: Term) -> bool:
        unifier = self._unifier
        found: Term | None = None
        if self._known is not None and not goal.flags & HAS_HOLE:
            found = self._known(goal)
        if found is None and isinstance(goal, Pi):
            local: Local = unifier.open(goal.name, goal.domain, goal.mode)
            body = self._solve(instantiate(goal.body, [local]))
            found = None if body is None else unifier.bind([local], body, False)
        if found is not None:
            unifier.solve(answer, found)
        return found is not None


def _clash(conclusion: Term, goal: Term) -> bool:
    """Whether two terms have different rigid heads at one place, so that nothing unifies them."""
    mine, theirs = _rigid_head(conclusion), _rigid_head(goal)
    if mine is None or theirs is None or conclusion.size > SMALL:
        return False
    if mine is not theirs:
        return True
    while isinstance(conclusion, App) and isinstance(goal, App):
        if _clash(conclusion.arg, goal.arg):
            return True
        conclusion, goal = conclusion.fn, goal.fn
    return False


def _rigid_head(term: Term) -> object:
    """Its head, if that is a variable, an axiom or an inductive type. Otherwise None."""
    head = head_of(term)
    if isinstance(head, Const):
        return head.declaration if isinstance(head.declaration, (Axiom, Inductive)) else None
    return head if isinstance(head, Local) else None
