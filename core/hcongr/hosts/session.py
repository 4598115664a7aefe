"""One host's connection: goals in, proofs out."""

from collections.abc import Callable
from functools import partial

from hcongr import runtime
from hcongr.budget import Budget
from hcongr.context.constants import axioms_of
from hcongr.explain.hints import hints_for
from hcongr.hosts.goal import Goal
from hcongr.hosts.heartbeats import Heartbeats, OutOfHeartbeats
from hcongr.hosts.host import Host
from hcongr.hosts.library import Library
from hcongr.hosts.wire import Declared, Node, Reply, Request
from hcongr.hosts.writer import Writer
from hcongr.kernel.checker import is_proposition
from hcongr.kernel.declarations import Axiom
from hcongr.kernel.errors import KernelError, LimitError
from hcongr.kernel.terms import Declaration
from hcongr.results import Status
from hcongr.search.attempt import Attempt, attempt
from hcongr.search.engine import Engine
from hcongr.search.pool import Pool
from hcongr.search.problem import Problem

Deliver = Callable[[Reply], None]


class Session:
    """The state of one host's connection.

    It shares nothing with documents, so nothing that a host sends can prove a goal of theirs.

    Only one thread at a time may call `prove`.
    """

    def __init__(self, host: Host) -> None:
        self.host = host
        self.library = Library(host)
        self._pool = Pool()
        self._auxiliaries: dict[Declaration, int] = {}

    def keep(self, declarations: list[Declared], nodes: list[Node]) -> None:
        """Take in a request's declarations. Any thread may call this."""
        self.library.keep(declarations, nodes)

    def prove(
        self, request: Request, budget: Budget | None = None, early: Deliver | None = None
    ) -> Reply:
        """Answer one request. Raises `BadRequest` if the request breaks the format.

        If the search comes to an end, `early` gets the reply before unused terms are freed.
        """
        if request.heartbeats is not None:
            budget = Heartbeats(request.heartbeats, budget)
        try:
            return runtime.run(partial(self._serve, request, early), budget)
        except (LimitError, OutOfHeartbeats) as limit:
            return Reply(Status.LIMIT, str(limit))
        except KernelError as error:
            return Reply(Status.ERROR, f"the goal does not translate: {error}")

    def _serve(self, request: Request, early: Deliver | None) -> Reply:
        reply = self._pool.use(partial(self.answer, request))
        if early is not None:
            early(reply)
        return reply

    def answer(self, request: Request, engine: Engine) -> Reply:
        goal = Goal(self.library, engine.scope, request)
        problem, result = self.solve(engine, goal)
        reply = Reply(result.status, result.message, omitted=goal.omitted)
        writer = self.writer(goal)
        if result.proof is not None:
            reply.proof = writer.term(result.proof)
            reply.axioms = axioms_of(result.proof)
            reply.used = [goal.positions[b] for b in result.hypotheses if b in goal.positions]
        elif result.failure is not None:
            origins = self.library.origins
            met = result.failure.symbols
            reply.symbols = [origins[symbol] for symbol in met if symbol in origins]
            reply.withheld = [origins[s] for s in met if s in origins and isinstance(s, Axiom)]
        self.describe(engine, goal, problem, result, writer, reply)
        reply.nodes, reply.auxiliaries = writer.nodes, writer.auxiliaries
        return reply

    def writer(self, goal: Goal) -> Writer:
        request, known = goal.request, goal.reader.positions
        return Writer(self.library, len(request.nodes), known, self._auxiliaries, request.held)

    def solve(self, engine: Engine, goal: Goal) -> tuple[Problem, Attempt]:
        if not is_proposition(goal.statement):
            raise KernelError("it is not a proposition")
        problem = goal.problem(goal.statement)
        return problem, self.attempt(engine, goal, problem)

    def attempt(self, engine: Engine, goal: Goal, problem: Problem) -> Attempt:
        if not goal.request.explain:
            return attempt(engine, problem)
        from hcongr.hosts.texts import readable_attempt

        return readable_attempt(engine, problem)

    def describe(
        self,
        engine: Engine,
        goal: Goal,
        problem: Problem,
        result: Attempt,
        writer: Writer,
        reply: Reply,
    ) -> None:
        """Add the texts that the request asks for. Only such a request pays for their imports."""
        request = goal.request
        if not (request.hints if result.proof is None else request.explain):
            return
        from hcongr.hosts import texts

        quoter = texts.Quoter(engine, writer)
        if result.proof is None:
            reply.hints = list(map(quoter.text, hints_for(engine, problem, result, quoter)[0]))
            return
        reply.explanation = list(map(quoter.text, texts.explanation_of(problem, result, quoter)))
        taken = {node[1] for node in request.nodes if node[0] == "local"}
        for script in self.host.scripts(result.proof, result.derivation, taken, quoter.quote):
            reply.scripts.append(list(map(quoter.text, script.split("\n"))))
