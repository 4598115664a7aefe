"""Running the tactics of a command, once all that they are to prove is known."""

from hcongr.context.context import (
    DEFINITION,
    LET,
    PROJECTION,
    VARIABLE,
    Binding,
    Context,
    Lemma,
)
from hcongr.context.scope import Scope
from hcongr.context.variables import variable_like
from hcongr.context.versions import Entry
from hcongr.elab.definitions.freezing import Freezer
from hcongr.elab.definitions.functions import equations_in
from hcongr.elab.elaborator import Elaborator, Postponed
from hcongr.elab.proofs.induction import split_goal
from hcongr.elab.proofs.terms import Placed
from hcongr.elab.terms import SORRY, TermElaborator
from hcongr.kernel.checker import infer, is_proposition
from hcongr.kernel.levels import ZERO
from hcongr.kernel.meter import meter
from hcongr.kernel.terms import Local, Term, app, const
from hcongr.search.attempt import Attempt, attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Problem, opened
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
    equations: list[Entry] = []
    named = _listed(e, tactic.lemmas, equations)
    only = None if tactic.only is None else _listed(e, tactic.only, equations)
    opening.inner = opening.inner.extended(equations)
    return Problem(opening, tactic.name, named, only, e.context.options)


def _listed(e: Elaborator, names: list[Name], equations: list[Entry]) -> list[Binding]:
    """A definition's equations are matched by their left sides."""
    found: list[Binding] = []
    for name in names:
        binding = e.lookup(name)
        lemmas = lemmas_of(e, name, binding)
        equations += [Lemma(lemma, [], "=") for lemma in lemmas if lemma is not binding]
        found += lemmas
    return found


def lemmas_of(e: Elaborator, name: Name, binding: Binding) -> list[Binding]:
    """What a name in a tactic's list offers: a fact, or the equations of a definition."""
    type = infer(binding.term)
    if is_proposition(type):
        return [binding]
    if binding.role not in (DEFINITION, PROJECTION):
        shown = f"`{name.text}` has type `{e.show(type)}`"
        raise name.error(f"expected a hypothesis, a lemma or a definition, but {shown}")
    return equations_in(e.scope, binding)


class Subgoal:
    """What one `cc`, `ematch` or `grind` inside a proof was asked, and how that went."""

    def __init__(self, where: Syntax, place: str, problem: Problem, result: Attempt) -> None:
        self.where = where
        self.place = place  # such as "case `cons`"
        self.problem = problem
        self.result = result
        self.message = result.message  # with the place and the goal, if it failed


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
            self.subgoals.append(subgoal)
            if subgoal.result.proof is not None:
                return subgoal.result.proof
            self.failure = subgoal
            heading = f"in {place}: {subgoal.message}" if place else subgoal.message
            subgoal.message = "\n  ".join([heading, *self._sequent(inner, e.context, goal)])
        return app(const(SORRY, [ZERO]), goal)

    def _sequent(self, e: Elaborator, base: Context, goal: Term) -> list[str]:
        """The goal, after the variables and hypotheses that its case brings."""
        assert self._context is not None
        e.scope.move(e.context.entries)
        old = set(self._context.entries.since(base.entries))
        new = [b for b in e.context.entries.since(base.entries) if isinstance(b, Binding)]
        lines = [
            f"{b.name} : {e.show(infer(b.term))}" for b in new if b.is_variable and b not in old
        ]
        return [*lines, f"⊢ {e.show(goal)}"]


def _frozen(e: Elaborator, freezer: Freezer, draft: Binding) -> Binding:
    term = draft.term
    if draft.role == LET:
        return Binding(draft.name, LET, freezer.finish(term), draft.origin, draft.token)
    assert isinstance(term, Local)
    e.require_solved(term.type)
    local = freezer.finish(term)
    assert isinstance(local, Local)
    return draft if draft.role == VARIABLE and local is term else variable_like(draft, local)
