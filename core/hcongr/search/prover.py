"""Takes a goal apart by its connectives, and closes each part in the closure."""

from collections.abc import Callable
from functools import partial
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.derivation import Chain, Extractor, Hop
from hcongr.closure.nodes import Node, Pair
from hcongr.closure.reasons import Rule
from hcongr.context.context import Binding, Context, Fact, as_local
from hcongr.context.options import UNFOLD, about_limit
from hcongr.context.scope import Scope
from hcongr.context.versions import Entry
from hcongr.kernel import levels
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.conversion import Reducer
from hcongr.kernel.meter import meter
from hcongr.kernel.substitution import forall, function
from hcongr.kernel.terms import PROP, Const, Declaration, Pi, Term, arrow
from hcongr.proof import logic
from hcongr.proof.equations import HEQ, IFF, IRRELEVANT, Equation
from hcongr.search import lemmas, problem, provenance
from hcongr.search.problem import Derivation, Failure, Opening, Problem, made_of, opened
from hcongr.search.solver import Solver
from hcongr.theories.equalities import proof_of

_MAX_FOLDED: Final = 16  # how many of a goal's `∀`s are also tried as they stand

Extraction = Callable[[Closure], Extractor]


class Prover:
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
        self._deadline: float | None = None  # of all its instantiation together
        self._symbols: dict[Declaration, None] = {}
        self._conjunction: Term | None = None  # the outermost that is being proved

    def run(self) -> Derivation | None:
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
        whole = made_of(problem.INTRODUCTION, opening.outer, opening.statement, proof, [found])
        whole.bindings = bindings
        return whole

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
            instantiates = logic.as_binary(logic.IFF, goal) is None
            found = self._close(context, goal, instantiates)
            if found is None and instantiates:
                self.failure = self.failure or Failure(context, goal)
                self.failure.symbols = list(self._symbols)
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

    def _close(self, context: Context, goal: Term, instantiates: bool) -> Derivation | None:
        solver, closure = self.solver, self.solver.closure
        named: list[Entry] = [Fact(b, b.term) for b in self._named if not b.is_fact]
        mark = solver.visit(context.extended(named), self.task.options)
        try:
            sides = logic.as_equality(goal)
            target = solver.pair(sides.lhs, sides.rhs) if sides else solver.pair(goal, logic.TRUE)
            stopped = self._search(context, target, instantiates)
            if not solver.is_reached(target) and stopped is None and self._conjunction is not None:
                # A term of one part may be what makes a rule fire for another.
                solver.pair(self._conjunction, logic.TRUE)
                stopped = self._search(context, target, instantiates)
            if not solver.is_reached(target):
                if self.task.tactic == "grind":
                    self._symbols.update(dict.fromkeys(symbols_in(closure)))
                self.limit = (
                    self.limit or stopped or next(iter(closure.tasks.blocked.values()), None)
                )
                return None
            return self._read_off(context, goal, target)
        finally:
            if closure.witnesses.were_read and self.scope.reads is not None:
                self.scope.reads.lemmas = True
            closure.witnesses.were_read = False
            solver.back_to(mark)

    def _search(self, context: Context, target: Pair, instantiates: bool) -> str | None:
        """Try to make the pair equal. If a limit of `ematch` stops that, the words for it."""
        solver = self.solver
        if solver.reach(target) or not instantiates or self.task.tactic == "cc":
            return None
        self._deadline = self._deadline or lemmas.deadline_for(self.task.options)
        return lemmas.instantiate(solver, context, self._named, target, self._deadline)

    def _read_off(self, context: Context, goal: Term, target: Pair) -> Derivation:
        closure = self.solver.closure
        extractor = self.extraction(closure)
        is_equality = logic.as_equality(goal) is not None
        # Under a contradiction all propositions are equal, but the direct way may be older.
        is_direct = target[0].root is target[1].root and goal is not logic.FALSE
        if not is_direct:
            target = (closure.false, closure.true)
        if target[0].type.holds_proofs and closure.opaque_proofs and target[0] is not target[1]:
            chain = _irrelevance(extractor, target[0], target[1])
        else:
            chain = extractor.chain(target[0], target[1])
        equation = chain.equation()
        proof = proof_of(goal, equation) if is_direct and is_equality else equation.holds()
        if not is_direct and goal is not logic.FALSE:
            proof = logic.cite("False.elim", [goal, proof], [levels.ZERO])
        kind = problem.CALCULATION if is_direct else problem.CONTRADICTION
        found = Derivation(kind, context, goal, proof)
        found.chain = chain
        if self.task.tactic != "cc":
            provenance.collect(target, self.enablers)
        return found


def _irrelevance(extractor: Extractor, a: Node, b: Node) -> Chain:
    """Two proofs of one proposition need no reason. Else their types must be equal."""
    closure = extractor.closure
    types = [] if logic.same_type(a.term, b.term) else [a.type.term, b.type.term]
    hop = Hop(a.term, b.term, Rule("proof irrelevance", "", [], partial(_proofs, a.term, b.term)))
    if types and all(type in closure.nodes for type in types):
        left, right = closure.nodes[types[0]], closure.nodes[types[1]]
        hop.premises = [extractor.chain(left, right)] if left.root is right.root else []
    chain = Chain(a.term, b.term)
    chain.hops = [hop]
    return chain


def _proofs(a: Term, b: Term, types: list[Equation]) -> Equation:
    if not types:
        return Equation(a, b, IRRELEVANT, a)
    return Equation(a, b, HEQ, logic.cite("proof_heq", [infer(a), infer(b), types[0].eq(), a, b]))


def symbols_in(closure: Closure) -> list[Declaration]:
    return [term.declaration for term in closure.nodes if isinstance(term, Const)]
