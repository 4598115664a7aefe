"""Takes a goal apart by its connectives, and closes each part in the closure."""

from typing import Final

from hcongr.closure.nodes import Pair
from hcongr.context.constants import axioms_of
from hcongr.context.context import Binding, Context, Fact, as_local
from hcongr.context.options import CLASSICAL, UNFOLD, about_limit
from hcongr.context.scope import Scope
from hcongr.context.versions import Entry
from hcongr.ematch.allowance import deadline_for
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import forall, function
from hcongr.kernel.terms import PROP, Pi, Term, arrow
from hcongr.proof import logic
from hcongr.proof.equations import IFF, Equation
from hcongr.search import lemmas, problem, provenance
from hcongr.search.conclusion import Extraction, conclude, reached_pair, target_of
from hcongr.search.grind import passes
from hcongr.search.list_lemmas import LIST_LEMMAS
from hcongr.search.problem import Derivation, Failure, Opening, Problem, made_of, opened
from hcongr.search.solver import Solver
from hcongr.theories.equalities import proof_of

_MAX_FOLDED: Final = 16  # how many of a goal's `∀`s are also tried as they stand


class Prover:
    """One run of a tactic on a goal. Afterwards it says why it failed, or what it drew on."""

    def __init__(self, scope: Scope, solver: Solver, task: Problem, extraction: Extraction) -> None:
        self.scope = scope
        self.solver = solver
        self.task = task
        self.extraction = extraction
        self.failure: Failure | None = None
        self.limit: str | None = None  # the words for the first limit that was hit
        self.assumed: set[Binding] = set()  # by the prover itself, so not among the hypotheses
        self.enablers: dict[Binding, int] = {}  # with their ranks; see `provenance`
        self._named = task.named + (task.only or [])
        self._unfoldings = task.options[UNFOLD]
        self._ends_at: float | None = None  # the deadline of all its instantiation together
        self._pass = passes.CONSTRUCTIVE
        self._wants_classical = False
        self._conjunction: Term | None = None  # the outermost that is being proved

    def run(self) -> Derivation | None:
        found = self._introduce(self.task.opening)
        return self._classically() if found is None and self._wants_classical else found

    def _classically(self) -> Derivation | None:
        """If the goal follows by excluded middle, try once more, and harder, to do without it."""
        failure, limit = self.failure, self.limit
        classical = self._again(passes.CLASSICAL)
        if classical is not None and "Classical.em" not in axioms_of(classical.proof):
            return classical
        constructive = classical and self._again(passes.THOROUGH)
        if classical is None or constructive is not None or self.task.options[CLASSICAL]:
            return constructive or classical
        self.failure, self.limit = failure, limit
        if failure is not None:
            failure.is_classical = True
        return None

    def _again(self, next_pass: passes.Pass) -> Derivation | None:
        self._pass, self.failure, self.limit = next_pass, None, None
        return self._introduce(self.task.opening)

    def _introduce(self, opening: Opening) -> Derivation | None:
        found = self._prove(opening.inner, opening.body)
        bindings = opening.bindings
        # A `∀` may be a hypothesis as it stands, which `cc` would not instantiate.
        for count in reversed(range(min(len(bindings), _MAX_FOLDED) if found is None else 0)):
            rest = forall([as_local(binding) for binding in opening.bindings[count:]], opening.body)
            if isinstance(rest, Pi) and (rest.body.loose or not is_proposition(rest.domain)):
                bindings = opening.bindings[:count]
                found = self._close(opening.outer.extended([*bindings]), rest, False)
                if found is not None:
                    break
        if found is None or not bindings:
            return found
        proof = function([as_local(binding) for binding in bindings], found.proof)
        found = made_of(problem.INTRODUCTION, opening.outer, opening.statement, proof, [found])
        found.bindings = bindings
        return found

    def _prove(self, context: Context, goal: Term) -> Derivation | None:
        with meter:
            if isinstance(goal, Pi) or logic.as_arrow(goal) is not None:
                opening = opened(self.scope, context, goal, True)
                self.assumed.update(opening.bindings)
                if self.solver.filter is not None and self.solver.filter.only is not None:
                    self.solver.filter.only.update(opening.bindings)
                return self._introduce(opening)
            sides = logic.as_binary(logic.AND, goal)
            if sides is not None:
                outer, self._conjunction = self._conjunction, self._conjunction or goal
                parts = self._both(context, sides.lhs, sides.rhs)
                self._conjunction = outer
                proof = logic.cite("And.intro", [sides.lhs, sides.rhs, *[p.proof for p in parts]])
                return made_of(problem.CONJUNCTION, context, goal, proof, parts) if parts else None
            searches = logic.as_binary(logic.IFF, goal) is None
            found = self._close(context, goal, searches)
            if searches and self.task.tactic == "grind":
                return found  # its search takes the goal apart where that helps
            if found is None and searches:
                self.failure = self.failure or Failure(context, goal)
            earlier = self.failure
            found = found or self._split(context, goal) or self._unfold(context, goal)
            self.failure = None if found else earlier or self.failure
            return found

    def _both(self, context: Context, first: Term, second: Term) -> list[Derivation]:
        left = self._prove(context, first)
        right = left and self._prove(context, second)
        return [left, right] if left and right else []

    def _split(self, context: Context, goal: Term) -> Derivation | None:
        sides = logic.as_binary(logic.OR, goal)
        if sides is not None:
            for side, lemma in ((sides.lhs, "Or.inl"), (sides.rhs, "Or.inr")):
                part = self._prove_case(context, side)
                if part is not None:
                    proof = logic.cite(lemma, [sides.lhs, sides.rhs, part.proof])
                    return made_of(problem.DISJUNCTION, context, goal, proof, [part])
            return None
        is_iff = logic.as_binary(logic.IFF, goal) is not None
        sides = logic.as_binary(logic.IFF, goal) or logic.as_equality(goal)
        if sides is None or infer(sides.lhs) is not PROP or infer(sides.rhs) is not PROP:
            return None
        p, q = sides.lhs, sides.rhs
        parts = self._both(context, arrow(p, q), arrow(q, p))
        if not parts:
            return None
        proof = logic.cite("Iff.intro", [p, q, parts[0].proof, parts[1].proof])
        proof = proof if is_iff else proof_of(goal, Equation(p, q, IFF, proof))
        return made_of(problem.EQUIVALENCE, context, goal, proof, parts)

    def _prove_case(self, context: Context, case: Term) -> Derivation | None:
        """The closure has failed on the whole disjunction, so only taking it apart can help."""
        if logic.as_binary(logic.OR, case) is None:
            return self._prove(context, case) if self._is_compound(case) else None
        with meter:
            return self._split(context, case)

    def _is_compound(self, goal: Term) -> bool:
        reduced = Reducer().whnf(goal)
        connectives = (logic.AND, logic.OR, logic.IFF)
        return isinstance(reduced, Pi) or any(logic.as_binary(c, reduced) for c in connectives)

    def _unfold(self, context: Context, goal: Term) -> Derivation | None:
        reduced = Reducer().whnf(goal)
        if reduced is goal or not self._is_compound(reduced):
            return None
        self._unfoldings -= 1
        if self._unfoldings < 0:
            self.limit = self.limit or about_limit(self.task.options, UNFOLD)
            return None
        part = self._prove(context, reduced)
        return part and made_of(problem.UNFOLDING, context, goal, part.proof, [part])

    def _close(self, context: Context, goal: Term, searches: bool) -> Derivation | None:
        """Prove the goal as it stands. Unless it `searches`, only as `cc` would."""
        solver, closure = self.solver, self.solver.closure
        named: list[Entry] = [Fact(b, b.term) for b in self._named if not b.is_fact]
        mark = solver.visit(context.extended(named), self.task.options)
        try:
            target = target_of(closure, goal)
            instantiates = searches and self.task.tactic == "ematch"
            stopped = self._search(context, target, instantiates)
            if not solver.is_reached(target) and stopped is None and self._conjunction is not None:
                # A term of one part may be what makes a rule fire for another.
                solver.pair(self._conjunction, logic.TRUE)
                stopped = self._search(context, target, instantiates)
            if solver.is_reached(target):
                if self.task.tactic != "cc":
                    provenance.collect(reached_pair(closure, target), self.enablers)
                return conclude(self.extraction(closure), context, goal, target)
            if searches and self.task.tactic == "grind":
                return self._grind(context, goal)
            self.limit = self.limit or stopped or next(iter(closure.tasks.blocked.values()), None)
            return None
        finally:
            if closure.witnesses.were_read and self.scope.reads is not None:
                self.scope.reads.lemmas = True
            closure.witnesses.were_read = False
            solver.back_to(mark, is_last=True)

    def _search(self, context: Context, target: Pair, instantiates: bool) -> str | None:
        """Try to make the pair equal. If a limit of `ematch` stops that, the words for it."""
        solver = self.solver
        if solver.reach(target) or not instantiates:
            return None
        return lemmas.instantiate(solver, context, self._named, target, self._deadline())

    def _deadline(self) -> float:
        self._ends_at = self._ends_at or deadline_for(self.task.options)
        return self._ends_at

    def _grind(self, context: Context, goal: Term) -> Derivation | None:
        # Most runs never split, and should not wait for these to load.
        from hcongr.search.grind.shared import SharedState
        from hcongr.search.grind.strategy import Strategy

        solver, current = self.solver, self._pass
        library = context.extended([LIST_LEMMAS])
        instantiation = lemmas.Instantiation(solver, library, self._named, self._deadline())
        shared = SharedState(
            self.scope, solver, context, instantiation, self.extraction, current.is_classical
        )
        strategy = Strategy(shared, current, Failure(context, goal))
        found = strategy.prove(context, goal, current.nesting)
        if found is None:
            self.failure, self.limit = strategy.failure, self.limit or strategy.limit
            self._wants_classical = shared.wants_classical and not shared.is_spent
        else:
            self.enablers.update(shared.enablers)
            self.assumed.update([b for part in found.walk() for b in part.bindings])
        return found
