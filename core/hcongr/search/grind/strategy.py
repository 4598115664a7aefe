"""How one goal is attacked: directly or by refutation, and with which subgoals."""

from typing import Final

from hcongr.closure.reasons import WRITTEN
from hcongr.context.context import Context
from hcongr.context.options import DEPTH, SPLITS, about_limit
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, universe_of
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import PROP, Term, app, apply
from hcongr.proof import logic
from hcongr.search import problem
from hcongr.search.grind.assumptions import assume
from hcongr.search.grind.cdcl import Search
from hcongr.search.grind.open_branch import describe
from hcongr.search.grind.passes import THOROUGH, Pass
from hcongr.search.grind.shared import SharedState
from hcongr.search.grind.subgoals import Subgoal, atoms_of, subgoal_for
from hcongr.search.problem import (
    Derivation,
    Failure,
    Lemma,
    generalised,
    introduction,
    made_of,
    opened,
)

_MAX_RIVALS: Final = 12  # pairs of arguments that one branch compares


class Strategy:
    """Proves a goal in the context that the solver is visiting. The caller undoes what is left."""

    def __init__(self, shared: SharedState, current: Pass, failure: Failure) -> None:
        self.shared = shared
        self.failure = failure  # filled in if the goal is not proved
        self.limit: str | None = None  # the words for one that left the branch open
        self.subgoals_left = current.subgoals
        self.is_thorough = current is THOROUGH
        self.pending: list[Term] = []  # the subgoals that are being proved
        self._start = shared.closure.clock
        self._pointwise = Failure(failure.context, failure.goal)  # of the goal's own subgoal

    def prove(self, context: Context, goal: Term, nesting: int) -> Derivation | None:
        shared = self.shared
        if goal is logic.FALSE or not shared.is_classical:
            found = self._search(context, goal, nesting)
            if found is not None or goal is logic.FALSE:
                return found
        instance = shared.decision_procedure(goal)
        if instance is None and not shared.is_classical:
            shared.wants_classical = True
            return None
        return self._refute(context, goal, instance, nesting)

    def _refute(
        self, context: Context, goal: Term, instance: Term | None, nesting: int
    ) -> Derivation | None:
        denial = self.shared.assumptions.hypothesis("denial", app(logic.NOT, goal))
        assume(self.shared.closure, [denial], 0)
        found = self._search(context.extended([denial]), logic.FALSE, nesting)
        if found is None:
            return None
        part = generalised(context, [denial], found)
        if instance is None:
            proof = logic.cite("Classical.byContradiction", [goal, part.proof])
        else:
            proof = logic.cite("Decidable.byContradiction", [goal, instance, part.proof])
        result = made_of(problem.REFUTATION, context, goal, proof, [part])
        result.subject = instance
        return result

    def _search(self, context: Context, goal: Term, nesting: int) -> Derivation | None:
        closure = self.shared.closure
        mark = closure.trail.mark()
        search = _WithSubgoals(self, context, goal, nesting)
        found = search.run()
        if found is None and not self.pending:
            self._note_failure(search)
        elif found is None and self.pending == [self.failure.goal]:
            describe(search.branch, list(self.shared.ordering.listed), self._start, self._pointwise)
        if found is None:
            closure.drop_work()
            closure.trail.unwind_to(mark)
        return found

    def _note_failure(self, search: Search) -> None:
        shared, closure = self.shared, search.closure
        describe(search.branch, list(shared.ordering.listed), self._start, self.failure)
        if not self.failure.branch:
            self.failure.branch = self._pointwise.branch
            self.failure.branch_context = self._pointwise.branch_context
        self.failure.symbols += self._pointwise.symbols
        if shared.is_spent:
            self.limit = about_limit(closure.options, SPLITS)
        elif shared.instantiation.limit is None and shared.too_deep:
            self.limit = about_limit(closure.options, DEPTH)
        else:
            blocked = next(iter(closure.tasks.blocked.values()), None)
            self.limit = shared.instantiation.limit or blocked

    def prove_subgoal(self, context: Context, subgoal: Subgoal, nesting: int) -> Derivation | None:
        self.subgoals_left -= 1
        self.pending.append(subgoal.statement)
        parts: list[Derivation] = []
        for statement in subgoal.parts:
            part = self._introduce(context, statement, nesting)
            if part is None:
                break
            parts.append(part)
        self.pending.pop()
        if len(parts) < len(subgoal.parts):
            return None
        self.subgoals_left += 1  # only those that fail, or are under way, count
        if subgoal.lemma is None:
            return parts[0]
        proof = apply(subgoal.lemma, [part.proof for part in parts])
        return made_of(subgoal.kind, context, subgoal.statement, proof, parts)

    def _introduce(self, context: Context, statement: Term, nesting: int) -> Derivation | None:
        closure = self.shared.closure
        opening, mark = opened(self.shared.scope, context, statement, True), closure.trail.mark()
        self.shared.introduce(opening.bindings)
        with meter:
            found = self.prove(opening.inner, opening.body, nesting)
        closure.drop_work()
        closure.trail.unwind_to(mark)
        return found and introduction(opening, found)


class _WithSubgoals(Search):
    """A search that tries subgoals and guesses before it gives a branch up."""

    def __init__(self, strategy: Strategy, context: Context, goal: Term, nesting: int) -> None:
        super().__init__(strategy.shared, context, goal)
        self._strategy = strategy
        self._nesting = nesting  # how many subgoals of the facts may still be nested in this one

    def extend(self) -> bool:
        shared, closure = self.shared, self.closure
        of_goal = shared.wanted.by_goal(closure.add(self.goal, WRITTEN))
        of_facts = shared.wanted.by_facts()
        if not self.is_refutation:
            count = len(shared.ordering.listed)
            for atom in atoms_of(closure, of_goal + of_facts):
                shared.candidates.add_goal_atom(atom)
            if len(shared.ordering.listed) > count:
                return True
        if self._prove_any([node.term for node in of_goal], self._nesting):
            return True
        if self._nesting > 0:
            rivals = shared.extensionality.rival_arguments(_MAX_RIVALS)
            equations = [_equation(f.term, g.term) for f, g in rivals]
            statements = [node.term for node in of_facts] + [e for e in equations if e]
            if self._prove_any(statements, self._nesting - 1):
                return True
        return shared.guess(self.target)

    def _prove_any(self, statements: list[Term], nesting: int) -> bool:
        strategy, shared = self._strategy, self.shared
        for statement in dict.fromkeys(statements):
            meter.tick()
            subgoal = None if statement in strategy.pending else subgoal_for(statement)
            if subgoal is None or not self._is_needed(subgoal):
                continue
            if strategy.subgoals_left <= 0 or shared.is_spent:
                return False
            found = strategy.prove_subgoal(self.branch.context(), subgoal, nesting)
            if found is not None:
                self.closure.assume(statement, Lemma(found))
                return True
        return False

    def _is_needed(self, subgoal: Subgoal) -> bool:
        """In a refutation, splits decide the connectives, and classically the `∀`s as well."""
        if self.shared.is_classical:
            return subgoal.kind == problem.EXTENSIONALITY
        if self.is_refutation:
            return not subgoal.is_propositional
        return subgoal.statement is not logic.FALSE or self._strategy.is_thorough


def _equation(f: Term, g: Term) -> Term | None:
    if infer(f) is PROP and infer(g) is PROP:
        return apply(logic.IFF, [f, g])
    is_comparable = levels.equivalent(universe_of(infer(f)), universe_of(infer(g)))
    return logic.equality(f, g) if is_comparable else None
