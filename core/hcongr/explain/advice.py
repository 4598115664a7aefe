"""Puts the diagnosis of a failed goal into sentences, each tried first."""

from typing import Final

from hcongr.context.context import Fact
from hcongr.context.options import CLASSICAL
from hcongr.context.versions import Entry
from hcongr.ematch.allowance import deadline_for
from hcongr.explain.diagnosis import MAX_LISTED, Diagnosis, Guess, Terms
from hcongr.explain.spelling import Speller
from hcongr.explain.tactic_advice import NEARBY, TacticAdviser, facts_among, listed
from hcongr.explain.trials import Trials
from hcongr.kernel.checker import infer
from hcongr.kernel.declarations import Constructor
from hcongr.kernel.terms import Term, declaration_of, head_of
from hcongr.proof import logic
from hcongr.search import lemmas
from hcongr.search.engine import Engine
from hcongr.search.problem import Failure, Problem

_SHOWN: Final = 60  # subterms
_MAX_OFFERED: Final = 3
_MAX_CONFIRMED: Final = 5
_MAX_NAMED: Final = 4


class Adviser:
    def __init__(
        self,
        engine: Engine,
        problem: Problem,
        failure: Failure,
        is_slow: bool,
        speller: Speller | None,
    ) -> None:
        """`is_slow` says that matching ran out of time, so that it is not to be done again."""
        self._engine = engine
        self._problem = problem
        self._context = failure.context
        self._goal = failure.goal
        self._failure = failure
        self._speller = speller or Speller(engine, _SHOWN)
        self._trials = Trials(engine, problem)
        self._assumed = facts_among(self._context.facts.since(problem.opening.inner.facts))
        self._trials.allow(self._assumed)
        size = max(self._context.facts.depth, self._context.lemmas.depth)
        self._may_match = size <= NEARBY and not is_slow
        self.hints: list[str] = []
        self.missing: list[str] = []

    def run(self, tries_grind: bool) -> None:
        self._say_part()
        self._say_branch()
        diagnosis = self._diagnose()
        if diagnosis is None:
            return
        if self._goal is not logic.FALSE and self._trials.is_refuted(self._context, self._goal):
            self.hints.append(f"the hypotheses contradict {self._quote(self._goal)}")
        else:
            self._say_obstacles(diagnosis)
            tactics = TacticAdviser(self._engine, self._trials, self._speller, self._context)
            self.hints += tactics.hints(self._may_match, tries_grind)
            self._offer(diagnosis.guesses)
        self._say_classes(diagnosis.classes)

    def _diagnose(self) -> Diagnosis | None:
        """None if the goal follows after all, from a closure that has seen other terms."""
        trials, context, solver = self._trials, self._context, self._trials.solver
        named: list[Entry] = [Fact(b, b.term) for b in trials.named if not b.is_fact]
        mark = solver.visit(context.extended(named), trials.options)
        try:
            sides = logic.as_equality(self._goal)
            target = solver.pair(*((sides.lhs, sides.rhs) if sides else (self._goal, logic.TRUE)))
            if not solver.reach(target) and self._problem.tactic != "cc" and self._may_match:
                deadline = deadline_for(trials.options)
                lemmas.instantiate(solver, context, trials.named, target, deadline)
            return None if solver.reach(target) else Diagnosis(solver, self._goal, target)
        finally:
            solver.back_to(mark)

    def _quote(self, term: Term) -> str:
        return f"`{self._speller.statement(self._context, term)}`"

    def _both(self, terms: Terms) -> str:
        self._speller.tell_apart(self._context, *terms)
        return f"{self._quote(terms[0])} and {self._quote(terms[1])}"

    def _head(self, head: Term) -> str:
        return f"`{self._speller.show(self._context, head).lstrip('@')}`"

    def _say_part(self) -> None:
        assumed = " and ".join([self._quote(infer(b.term)) for b in self._assumed[:_MAX_NAMED]])
        if self._goal is logic.FALSE:
            subject = f"assuming {assumed} leads" if assumed else "the hypotheses lead"
            self.hints.append(f"{subject} to no contradiction that `{self._problem.tactic}` finds")
        elif self._goal is not self._problem.opening.body:
            condition = f", assuming {assumed}" if assumed else ""
            self.hints.append(f"what remains to be shown is {self._quote(self._goal)}{condition}")
        if sides := logic.as_equality(self._goal):
            self._speller.tell_apart(self._context, sides.lhs, sides.rhs)

    def _say_branch(self) -> None:
        failure = self._failure
        if failure.is_classical:
            self.hints.append(f"it follows by excluded middle, which `{CLASSICAL}` forbids")
        elif failure.branch:
            shown = failure.branch[: MAX_LISTED + 1]
            cases = [f"`{self._speller.statement(failure.branch_context, c)}`" for c in shown]
            self.hints.append(f"a case stays open: with {listed(cases)}, nothing more follows")

    def _say_classes(self, classes: list[list[Term]]) -> None:
        alone: list[str] = []
        for members in classes:
            term, *others = dict.fromkeys(map(self._quote, members))
            if members[0] is self._goal:
                equivalent = f"; it is equivalent to {listed(others)}" if others else ""
                self.hints.append(f"{term} is not known to hold{equivalent}")
            elif others:
                self.hints.append(f"{term} is known to equal {listed(others)}")
            else:
                alone.append(term)
        if len(alone) == 2:
            self.hints.append(f"neither {alone[0]} nor {alone[1]} is known to equal any other term")
        elif alone:
            self.hints.append(f"{alone[0]} is not known to equal any other term")

    def _say_obstacles(self, diagnosis: Diagnosis) -> None:
        if diagnosis.mismatch is not None:
            ends, (f, g) = diagnosis.mismatch
            self.hints.append(
                f"congruence does not reach {self._both(ends)}: the functions {self._both((f, g))} "
                f"are equal, but have different types, {self._both((infer(f), infer(g)))}"
            )
        elif diagnosis.types is not None:
            types = self._both(diagnosis.types)
            self.hints.append(f"the sides have different types, {types}, not known to be equal")
        if diagnosis.images is not None:
            head = head_of(diagnosis.images[0])
            doubt = "not known to be injective"
            if isinstance(declaration_of(head), Constructor):
                doubt = "injective only within one type, and where its missing fields have members"
            images, function = self._both(diagnosis.images), self._head(head)
            self.hints.append(f"{images} are equal, but {function} is {doubt}")
        if diagnosis.cases is not None and self._problem.tactic != "grind":
            self.hints.append(
                f"it holds in each case of {self._quote(diagnosis.cases)}, "
                f"but `{self._problem.tactic}` does not split cases"
            )

    def _offer(self, guesses: list[Guess]) -> None:
        """Nothing that contradicts the hypotheses is offered, although it would prove the goal."""
        opening, trials = self._problem.opening, self._trials
        offered: list[Term] = []
        for guess in guesses[:_MAX_CONFIRMED]:
            statement = guess.statement()
            is_weaker = len(offered) > 0 and len(guess.conditions) > 1
            if len(offered) == _MAX_OFFERED or is_weaker or statement in offered:
                continue
            is_nameable = self._speller.source(opening.inner, statement) is not None
            if trials.is_refuted(opening.inner if is_nameable else self._context, statement):
                continue
            may_try = is_nameable and (self._problem.tactic == "cc" or self._may_match)
            is_enough = may_try and trials.proves_with(statement)
            if is_enough or guess.is_tried:
                offered.append(statement)
                self.hints.append(self._sentence(guess))
            # `only` would hide a new hypothesis too.
            is_enough = is_enough and self._problem.only is None
            text = self._speller.source(opening.outer, statement) if is_enough else None
            self.missing += [] if text is None else [text]

    def _sentence(self, guess: Guess) -> str:
        conditions = " and ".join(map(self._quote, guess.conditions))
        if guess.ends is not None and self._goal is logic.FALSE:
            return f"{self._both(guess.ends)} would be equal, a contradiction, if {conditions}"
        if guess.ends is not None and logic.as_equality(self._goal) is None:
            wanted, known = map(self._quote, guess.ends)
            return f"{wanted} would follow from {known} if {conditions}"
        if guess.ends is not None:
            return f"{self._both(guess.ends)} would be equal if {conditions}"
        source = guess.cause and guess.cause.source
        if guess.implication is None:
            return f"a lemma would apply, and prove it, if there were an instance of {conditions}"
        giver = (
            f"`{self._speller.name(self._context, source)}` gives" if source else "it is known that"
        )
        return f"{giver} {self._quote(guess.implication)}, so it would follow from {conditions}"
