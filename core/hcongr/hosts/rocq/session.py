"""A connection from Rocq.

The plugin asks about a goal in up to two passes. The first withholds the bodies of functions, and
looks for what congruence and a few instances give. The second sends them, and asks for `grind`.
"""

from typing import Final

from hcongr.budget import Budget
from hcongr.context.context import Binding, as_local
from hcongr.context.options import INSTANCES
from hcongr.context.variables import variable
from hcongr.hosts.goal import Goal
from hcongr.hosts.rocq.decidable import Deciders
from hcongr.hosts.rocq.host import Rocq
from hcongr.hosts.rocq.library import RocqLibrary
from hcongr.hosts.rocq.numbers import without_certificates
from hcongr.hosts.rocq.packing import with_fewer_axioms
from hcongr.hosts.rocq.reader import RocqReader
from hcongr.hosts.rocq.shortcuts import without_shortcuts
from hcongr.hosts.rocq.writer import RocqWriter
from hcongr.hosts.session import Deliver, Session
from hcongr.hosts.wire import Declared, Node, Reply, Request
from hcongr.hosts.writer import Writer
from hcongr.kernel import levels
from hcongr.kernel.checker import is_proposition, universe_of
from hcongr.kernel.substitution import function
from hcongr.kernel.terms import Local, Term, head_of
from hcongr.proof import logic
from hcongr.search.attempt import Attempt, attempt, follows
from hcongr.search.engine import Engine
from hcongr.search.problem import Opening, Problem

_FEW_INSTANCES: Final = 200


class RocqSession(Session):
    """Hands each request to the session of its pass."""

    def __init__(self) -> None:
        self._passes = [_Pass(Rocq(unfolds)) for unfolds in (False, True)]

    def keep(self, declarations: list[Declared], nodes: list[Node]) -> None:
        for each in self._passes:
            each.keep(declarations, nodes)

    def prove(
        self, request: Request, budget: Budget | None = None, early: Deliver | None = None
    ) -> Reply:
        return self._passes[request.tactic == "grind"].prove(request, budget, early)


class _Pass(Session):
    def __init__(self, host: Rocq) -> None:
        super().__init__(host)
        self.library = self._rocq = RocqLibrary(host)

    def solve(self, engine: Engine, goal: Goal) -> tuple[Problem, Attempt]:
        reader = goal.reader
        assert isinstance(reader, RocqReader) and reader.atoms is not None
        atoms = [variable(engine.scope, atom.name, atom) for atom in reader.atoms.values()]
        before = self._rocq.context.entries
        lemmas = self._rocq.lemmas(list(reader.mentioned))
        datatypes = self._rocq.context.entries.since(before)  # that only the lemmas mention
        goal.context = goal.context.extended([*datatypes, *atoms, *lemmas])
        if not self._rocq.rocq.unfolds:
            goal.options = {**goal.options, INSTANCES: min(goal.options[INSTANCES], _FEW_INSTANCES)}
        problem = goal.problem(goal.statement)
        if is_proposition(goal.statement):
            result = self.attempt(engine, goal, problem)
        else:
            problem, result = self._inhabit(engine, goal, problem)
        if result.proof is not None:
            proof = without_shortcuts(
                without_certificates(result.proof),
                _introduced(goal, problem),
                lambda claim: attempt(engine, _about(problem, claim, "ematch")).proof,
            )
            result.proof = with_fewer_axioms(proof, Deciders(self._rocq, _variables(goal, problem)))
        return problem, result

    def _inhabit(self, engine: Engine, goal: Goal, whole: Problem) -> tuple[Problem, Attempt]:
        """A goal in `Type`: by a cast from a variable of an equal type, or from a contradiction."""
        opening = whole.opening
        wanted, level = opening.body, universe_of(opening.body)
        alike = [
            x for x in _variables(goal, whole) if levels.equivalent(universe_of(x.type), level)
        ]
        claims = {x: logic.equality(x.type, wanted) for x in reversed(alike)}
        likely = [x for x in claims if head_of(x.type) is head_of(wanted)]
        tries = [(x, "cc") for x in claims] + [(x, whole.tactic) for x in likely]
        source = next(
            (x for x, how in tries if follows(engine, _about(whole, claims[x], how))), None
        )
        problem = _about(whole, logic.FALSE if source is None else claims[source], whole.tactic)
        result = self.attempt(engine, goal, problem)
        if result.proof is None:
            result.message = "found no variable whose type equals the goal, and no contradiction"
            result.failure = None
            return problem, result
        if source is None:
            body = logic.cite("False.elim", [wanted, result.proof], [level])
        else:
            body = logic.cite("cast", [source.type, wanted, result.proof, source], [level])
        result.proof = function([as_local(binding) for binding in opening.bindings], body)
        return problem, result

    def writer(self, goal: Goal) -> Writer:
        nodes = goal.request.nodes
        taken = {node[1] for node in nodes if node[0] == "local"}
        return RocqWriter(self._rocq, len(nodes), goal.reader.positions, taken)

    def describe(
        self,
        engine: Engine,
        goal: Goal,
        problem: Problem,
        result: Attempt,
        writer: Writer,
        reply: Reply,
    ) -> None:
        if not (goal.request.hints or goal.request.explain):
            return
        from hcongr.hosts.rocq.tactic_script import script_of
        from hcongr.hosts.rocq.wording import in_rocq, reworded

        assert isinstance(writer, RocqWriter)
        writer.begin_texts()
        if result.proof is not None:
            introduced = _introduced(goal, problem)
            reply.scripts = [script_of(result.proof, introduced, writer)]
        super().describe(engine, goal, problem, result, writer, reply)
        reply.message = reworded(reply.message)
        reply.hints = in_rocq(reply.hints, writer)
        reply.explanation = in_rocq(reply.explanation, writer)


def _about(problem: Problem, claim: Term, tactic: str) -> Problem:
    """Another goal, under the variables that `problem` has introduced."""
    opening = Opening(problem.opening.inner, claim)
    return Problem(opening, tactic, problem.named, None, problem.options)


def _introduced(goal: Goal, problem: Problem) -> list[Local]:
    entries = problem.opening.inner.entries.since(goal.context.entries)
    return [as_local(entry) for entry in entries if isinstance(entry, Binding)]


def _variables(goal: Goal, problem: Problem) -> list[Local]:
    given = [binding.term for binding in goal.positions]
    return [term for term in given if isinstance(term, Local)] + _introduced(goal, problem)
