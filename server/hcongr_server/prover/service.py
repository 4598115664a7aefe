"""The handler of `hcongr/prove`, for one connection."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

import msgspec

from hcongr.budget import Budget
from hcongr.hosts import wire
from hcongr.hosts.session import Session
from hcongr_protocol import prove
from hcongr_protocol.errors import ErrorCode, RpcError

MAX_NODES = 2_000_000
_WAIT_SECONDS = 0.01

Deliver = Callable[[prove.ProveResult], None]


def _lean() -> Session:
    from hcongr.hosts.lean.host import Lean

    return Session(Lean())


def _rocq() -> Session:
    from hcongr.hosts.rocq.session import RocqSession

    return RocqSession()


_HOSTS: dict[str, Callable[[], Session]] = {"lean": _lean, "rocq": _rocq}


def invalid(message: str) -> RpcError:
    return RpcError(ErrorCode.INVALID_PARAMS, f"invalid params: {message}")


def require_version(version: int) -> None:
    if version != prove.VERSION:
        older = "hcongr" if version > prove.VERSION else "the tactic's package"
        raise invalid(
            f"the tactic speaks version {version} of `{prove.METHOD}` and hcongr speaks version "
            f"{prove.VERSION}; update {older}"
        )


class Service:
    def __init__(self) -> None:
        self._sessions: dict[str, Session] = {}
        self._turn = threading.Lock()

    def accept(
        self, params: prove.ProveParams, early: Deliver | None = None
    ) -> Callable[[Budget], prove.ProveResult]:
        """Keep the declarations, and give the rest of the work. Call it in the requests' order.

        The work may hand its result to `early` before it tidies up. It returns it all the same.
        """
        require_version(params.version)
        if len(params.terms) > MAX_NODES:
            raise invalid(f"`terms` is past the limit of {MAX_NODES:,} nodes")
        if params.host not in self._sessions:
            self._sessions[params.host] = _HOSTS[params.host]()
        session = self._sessions[params.host]
        nodes = msgspec.to_builtins(params.terms)
        try:
            session.keep([_declared(each) for each in params.declarations], nodes)
        except wire.BadRequest as error:
            raise invalid(str(error)) from None
        return partial(self._run, session, _request(params, nodes), early)

    def _run(
        self, session: Session, request: wire.Request, early: Deliver | None, budget: Budget
    ) -> prove.ProveResult:
        deliver = None if early is None else lambda reply: early(_result(reply))
        while not self._turn.acquire(timeout=_WAIT_SECONDS):
            budget.check()
        try:
            return _result(session.prove(request, budget, deliver))
        except wire.BadRequest as error:
            raise invalid(str(error)) from None
        finally:
            self._turn.release()


def _declared(sent: prove.Declaration) -> wire.Declared:
    fields = msgspec.structs.asdict(sent)
    fields["position"] = fields.pop("field")
    return wire.Declared(**fields)


def _request(params: prove.ProveParams, nodes: list[wire.Node]) -> wire.Request:
    return wire.Request(
        nodes,
        params.goal,
        [(lemma.term, lemma.patterns) for lemma in params.lemmas],
        params.instances,
        params.splits,
        params.held,
        params.tactic,
        params.options,
        params.hints,
        params.explain,
        params.heartbeats,
        params.assume_lemmas,
    )


def _result(reply: wire.Reply) -> prove.ProveResult:
    nodes: Any = reply.nodes  # a list is encoded as the struct for its tag would be
    auxiliaries = [
        msgspec.convert(each, prove.Auxiliary, from_attributes=True) for each in reply.auxiliaries
    ]
    return prove.ProveResult(
        reply.status.value,
        reply.message,
        nodes,
        reply.proof,
        auxiliaries,
        reply.axioms,
        reply.used,
        [prove.Omission(term, reason) for term, reason in reply.omitted],
        reply.symbols,
        reply.withheld,
        reply.hints,
        reply.explanation,
        reply.scripts,
    )
