"""Running the tactics of a command, once all that they are to prove is known."""

from collections.abc import Callable

from hcongr.context.context import (
    DEFINITION,
    LET,
    PROJECTION,
    TYPE_FORMER,
    VARIABLE,
    Binding,
    Context,
    Lemma,
)
from hcongr.context.scope import Scope
from hcongr.context.variables import variable_like
from hcongr.context.versions import Entry
from hcongr.elab.attributes import constructors_of
from hcongr.elab.definitions.equation_lemmas import equations_in
from hcongr.elab.definitions.freezing import Freezer
from hcongr.elab.elaborator import Elaborator, Postponed
from hcongr.elab.proofs.inner_proofs import Placed
from hcongr.elab.term_elaborator import SORRY, TermElaborator
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.levels import ZERO
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Local, Term, app, const
from hcongr.search.attempt import Attempt, attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Opening, Problem, opened
from hcongr.syntax.proofs import CaseSplit
from hcongr.syntax.tree import Expr, Name, Syntax, Tactic


def pose(e: Elaborator, context: Context, goal: Term, tactic: Tactic, tokens: list[int]) -> Problem:
    """The tactic sees the goal's own binders and premises, so that `only` can name them.

    `tokens` say where those are written. The last also serves for all that follow.
    """
    scope, inside = e.scope, e.scope.link
    if scope.reads is not None:
        scope.reads.facts = True
        scope.reads.lemmas = scope.reads.lemmas or tactic.name != "cc"
    opening = opened(scope, context, goal, False)
    scope.move(inside)
    for position, binding in enumerate(opening.bindings):
        binding.token = tokens[min(position, len(tokens) - 1)]
        e.enter(binding, tactic.start - 1)
    named = listed(e, opening, tactic.lemmas)
    only = None if tactic.only is None else listed(e, opening, tactic.only)
    return Problem(opening, tactic.name, named, only, e.context.options)


def listed(e: Elaborator, opening: Opening, names: list[Name]) -> list[Binding]:
    """What a tactic's list offers. A definition offers its equations, a predicate its rules."""
    found: list[Binding] = []
    for name in names:
        binding = e.lookup(name)
        type = infer(binding.term)
        if is_proposition(type):
            found.append(binding)
        elif binding.role in (DEFINITION, PROJECTION):
            equations = equations_in(e.scope, binding)
            opening.inner = opening.inner.extended([Lemma(eq, [], "=") for eq in equations])
            found += equations
        elif constructors := _introduction_rules(e, binding):
            found += constructors
        else:
            shown = f"`{name.text}` has type `{e.show(type)}`"
            raise name.error(f"expected a hypothesis or a lemma, but {shown}")
    return found


def _introduction_rules(e: Elaborator, former: Binding) -> list[Binding]:
    found = constructors_of(e, former) if former.role == TYPE_FORMER else []
    return [constructor for constructor in found if is_proposition(infer(constructor.term))]


class Subgoal:
    """What one `cc`, `ematch` or `grind` inside a proof was asked, and how that went."""

    def __init__(self, where: Syntax, place: str, problem: Problem, result: Attempt) -> None:
        self.where = where
        self.place = place  # such as "case `cons`"
        self.problem = problem
        self.result = result
        self.brought: list[Binding] = []  # the variables and hypotheses of its case
        self.message = result.message  # with the place and the goal, if it failed

    def sequent(self, show: Callable[[Term], str]) -> list[str]:
        lines = [f"{binding.name} : {show(infer(binding.term))}" for binding in self.brought]
        return [*lines, f"⊢ {show(self.problem.opening.statement)}"]


class TacticRunner:
    """Fills the holes that `by` left. After one fails, the rest are read but not run."""

    def __init__(self, scope: Scope, engine: Engine | None = None) -> None:
        self.engine = engine or Engine()
        self.engine.scope = scope
        self.is_dry = False  # only the notes are wanted, so only cases run, to find the open one
        self.subgoals: list[Subgoal] = []
        self.failure: Subgoal | None = None
        self._context: Context | None = None  # of the last hole; the next one shares its links

    def discharge(self, e: Elaborator) -> None:
        waiting, e.obligations = e.obligations, []
        here, freezer = e.scope.link, Freezer(e)
        frozen: dict[Entry, Binding] = {}
        try:
            for item in waiting:
                meter.tick()
                if e.is_unknown(item.meta):
                    self._fill(e, item, freezer, frozen)
        finally:
            e.scope.move(here)
            e.scope.index.follow(e.context.facts)

    def _fill(
        self, e: Elaborator, item: Postponed, freezer: Freezer, frozen: dict[Entry, Binding]
    ) -> None:
        syntax = item.syntax
        assert syntax is not None
        entries = item.link.since(e.context.entries)
        for entry in entries:
            if entry not in frozen and isinstance(entry, Binding):
                frozen[entry] = _frozen(e, freezer, entry)
        context = e.context.extended([frozen.get(x) or x for x in entries], self._context)
        self._context = context
        e.require_solved(item.meta.type)
        goal = e.resolve(freezer.finish(item.meta.type))
        if not is_proposition(goal):
            raise syntax.error(f"a tactic proves a proposition, and `{e.show(goal)}` is not one")
        after = e.notes.link_at(syntax.end) if e.notes else None
        if isinstance(syntax, Placed):
            proof = self.prove(e, context, goal, syntax.tactic, syntax.place, [])
        else:
            proof = self.prove(e, context, goal, syntax, "", [])
        if after is not None:
            e.go_to(after, syntax.end)
        if not e.unify(item.meta, freezer.thaw(proof)):
            raise syntax.error("this proof does not fit its place")

    def prove(
        self,
        e: Elaborator,
        context: Context,
        goal: Term,
        tactic: Expr,
        place: str,
        cases: list[str],
    ) -> Term:
        """`cases` are the constructors that the splits so far have chosen."""
        inner = TermElaborator(e.scope, context)
        inner.cited = e.cited
        inner.notes = e.notes if self.failure is None or not cases else None
        if isinstance(tactic, CaseSplit):
            from hcongr.elab.proofs.induction import split_goal  # most documents start sooner

            rest = tactic.rest

            def solve(name: str, inside: Context, target: Term) -> Term:
                return self.prove(e, inside, target, rest, place, [*cases, name])

            return split_goal(inner, e.context, goal, tactic, solve)
        assert isinstance(tactic, Tactic)
        if cases:
            inner.go_to(context.entries, tactic.start - 1)
            place = f"case `{'.'.join(cases)}`" + (f" of {place}" if place else "")
        problem = pose(inner, context, goal, tactic, [tactic.start])
        if tactic.name == "sorry":
            e.first_sorry = e.first_sorry or tactic
        elif self.failure is None and (cases or not self.is_dry):
            subgoal = Subgoal(tactic, place, problem, attempt(self.engine, problem))
            subgoal.brought = self._brought(e.context, context) if cases else []
            self.subgoals.append(subgoal)
            if subgoal.result.proof is not None:
                return subgoal.result.proof
            self.failure = subgoal
            e.scope.move(context.entries)
            heading = f"in {place}: {subgoal.message}" if place else subgoal.message
            subgoal.message = "\n  ".join([heading, *subgoal.sequent(e.show)])
        return app(const(SORRY, [ZERO]), goal)

    def _brought(self, base: Context, case: Context) -> list[Binding]:
        assert self._context is not None
        old = set(self._context.entries.since(base.entries))
        new = [entry for entry in case.entries.since(base.entries) if entry not in old]
        return [entry for entry in new if isinstance(entry, Binding) and entry.is_variable]


def _frozen(e: Elaborator, freezer: Freezer, draft: Binding) -> Binding:
    term = draft.term
    if draft.role == LET:
        return Binding(draft.name, LET, freezer.finish(term), draft.origin, draft.token)
    assert isinstance(term, Local)
    e.require_solved(term.type)
    local = freezer.finish(term)
    assert isinstance(local, Local)
    return draft if draft.role == VARIABLE and local is term else variable_like(draft, local)
