"""One handler for each `hcongr/*` method.

A handler looks up states and documents on the loop, so that it sees them as they were when its
request came. It leaves the rest to a worker.
"""

from collections.abc import Callable

import hcongr
from hcongr import Budget
from hcongr_protocol import messages, methods, prove
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_protocol.methods import Method, P, R
from hcongr_server.connection import validation
from hcongr_server.connection.calls import Work
from hcongr_server.connection.server import Server
from hcongr_server.documents.exports import export_to
from hcongr_server.documents.snapshot import Snapshot
from hcongr_server.documents.text import Text
from hcongr_server.process.memory import Effort
from hcongr_server.prover.service import Service
from hcongr_server.rpc import convert


def register(server: Server) -> None:
    def handle(method: Method[P, R], handler: Callable[[Server, P], R | Work]) -> None:
        server.on_struct(method.name, method.params, handler)

    handle(methods.DECLARE, declare)
    handle(methods.ASSERT, assume)
    handle(methods.QUERY, query)
    handle(methods.EXPLAIN, explain)
    handle(methods.CLASSES, classes)
    handle(methods.GOALS, goals)
    handle(methods.EXPORT, export)
    handle(methods.RELEASE, release)
    prover = Service()
    server.on_struct(prove.METHOD, prove.ProveParams, lambda _, params: Work(prover.accept(params)))


class Place:
    """Where a request is asked: in a state, at a place in a document, or in the prelude."""

    def __init__(self, server: Server, at: messages.At) -> None:
        self._held = None if at.state is None else server.states[at.state]
        self.snapshot = server.snapshot(at.text_document.uri) if at.text_document else None
        self.offset = self.snapshot.offset(at.position) if self.snapshot and at.position else None
        self.text = self.snapshot.text if self.snapshot else None
        self.version = self.snapshot.version if self.snapshot else None

    def state(self, budget: Budget) -> hcongr.State:
        if self._held:
            return self._held.state
        if self.snapshot:
            return self.snapshot.document.state_at(self.offset, budget=budget)
        return hcongr.load(budget=budget)  # a closure of its own, which waits for no other

    def new_effort(self) -> Effort:
        basis = self._held or self.snapshot
        return Effort(basis.effort if basis else None)


def declare(server: Server, params: messages.DeclareParams) -> Work:
    place = Place(server, params)
    server.states.require_room()
    effort = place.new_effort()

    def run(budget: Budget) -> messages.DeclareResult:
        before, source = place.state(budget), Text(params.source, server.encoding)
        try:
            state = before.declare(params.source, budget=budget)
        except hcongr.Error as error:
            raise convert.refusal(error, "source", source) from None
        found = [convert.goal(goal, source) for goal in state.goals]
        return messages.DeclareResult(server.states.add(state, effort), found)

    return Work(run, builds=effort)


def assume(server: Server, params: messages.AssertParams) -> Work:
    place = Place(server, params)
    server.states.require_room()
    effort = place.new_effort()

    def run(budget: Budget) -> messages.AssertResult:
        before = place.state(budget)
        try:
            state = before.assume(params.statement, params.name, budget=budget)
        except hcongr.Error as error:
            raise _refusal(server, error, statement=params.statement, name=params.name) from None
        consistent = state.is_consistent(budget=budget)
        assert state.name is not None
        return messages.AssertResult(server.states.add(state, effort), state.name, consistent)

    return Work(run, builds=effort)


def query(server: Server, params: messages.QueryParams) -> Work:
    place = Place(server, params)

    def run(budget: Budget) -> messages.QueryResult:
        state = place.state(budget)
        try:
            verdict, consistent = state.compare(params.lhs, params.rhs, budget=budget)
        except hcongr.Error as error:
            raise _refusal(server, error, lhs=params.lhs, rhs=params.rhs) from None
        return messages.QueryResult(verdict.value, consistent)

    return Work(run)


def _refusal(server: Server, error: hcongr.Error, **fields: str | None) -> RpcError:
    """The error for one of the texts in `fields`, which does not elaborate."""
    field = error.field or next(iter(fields))
    return convert.refusal(error, field, Text(fields.get(field) or "", server.encoding))


def explain(server: Server, params: messages.ExplainParams) -> Work:
    place = Place(server, params)

    def as_written(budget: Budget) -> hcongr.Explanation:
        assert place.snapshot and place.offset is not None
        goal = _goal_at(place.snapshot, place.offset, budget)
        return place.snapshot.document.explain(goal, calc=params.calc, budget=budget)

    def as_asked(goal: str, budget: Budget) -> hcongr.Explanation:
        state, tactic = place.state(budget), params.tactic or "cc"
        try:
            return state.explain(
                goal,
                tactic,
                lemmas=params.lemmas or (),
                only=params.only,
                options=params.options,
                calc=params.calc,
                budget=budget,
            )
        except hcongr.Error as error:
            raise _refusal(server, error, goal=goal) from None
        except ValueError as error:
            if not params.options:
                raise
            raise validation.invalid_params(f"{error} - at `$.options`") from None

    def run(budget: Budget) -> messages.ExplainResult:
        found = as_written(budget) if params.goal is None else as_asked(params.goal, budget)
        return convert.explanation(found, place.text, place.version)

    return Work(run)


def _goal_at(snapshot: Snapshot, offset: int, budget: Budget) -> hcongr.Goal:
    """The goal at `offset`. It waits for the check to pass there, and for no more."""
    document = snapshot.document
    while True:
        over = snapshot.settled.is_set()
        if over:
            document.check(budget=budget)  # an edit may have cut the background check short
        passed = over or snapshot.reached > offset
        for goal in reversed(document.script.goals()):
            if goal.span.start <= offset <= goal.span.end:
                return goal
        if passed:
            message = "there is no goal at `position`; give `goal`"
            raise RpcError(ErrorCode.REQUEST_FAILED, message)
        snapshot.settled.wait(0.02)
        budget.check()


def classes(server: Server, params: messages.ClassesParams) -> Work:
    place = Place(server, params)

    def run(budget: Budget) -> messages.ClassesResult:
        found = place.state(budget).classes(budget=budget)
        return messages.ClassesResult(
            found.classes,
            found.hypotheses,
            found.statements,
            found.consistent,
            place.version,
            found.admitted,
            found.caveat,
        )

    return Work(run)


def goals(server: Server, params: messages.GoalsParams) -> Work:
    asked = server.snapshot(params.text_document.uri)

    def run(budget: Budget) -> messages.GoalsResult:
        snapshot = _checked(server, asked, budget)
        found = [convert.goal(goal, snapshot.text) for goal in snapshot.document.goals]
        return messages.GoalsResult(snapshot.version, snapshot.document.rechecked, found)

    return Work(run)


def export(server: Server, params: messages.ExportParams) -> Work:
    asked = server.snapshot(params.text_document.uri)

    def run(budget: Budget) -> messages.ExportResult:
        document = _checked(server, asked, budget).document
        return messages.ExportResult(export_to(params.to, document, budget))

    return Work(run)


def _checked(server: Server, snapshot: Snapshot, budget: Budget) -> Snapshot:
    """The first version, from this one on, whose check is not cut short by an edit."""
    snapshot.wait(budget)
    while not snapshot.document.is_checked:
        budget.check()
        snapshot = server.snapshot(snapshot.uri)
        snapshot.wait(budget)
    return snapshot


def release(server: Server, params: messages.ReleaseParams) -> messages.ReleaseResult:
    server.states.release(params.states)
    return messages.ReleaseResult(len(server.states))
