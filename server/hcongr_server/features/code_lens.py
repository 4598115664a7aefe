"""A code lens on each goal."""

from typing import Any

from lsprotocol import types

from hcongr import Budget, Goal
from hcongr.editor.lenses import summary
from hcongr_server.connection.server import Server
from hcongr_server.documents.snapshot import Snapshot
from hcongr_server.rpc.convert import range_of


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_CODE_LENS, answer)


def answer(snapshot: Snapshot, _params: types.CodeLensParams, budget: Budget) -> list[object]:
    return [_lens(snapshot, goal) for goal in snapshot.checked(budget).goals]


def _lens(snapshot: Snapshot, goal: Goal) -> dict[str, Any]:
    """A goal's lens: only a label, unless the client has `hcongr.showGoal`."""
    where = range_of(snapshot.text, goal.name_span)
    command: dict[str, Any] = {"title": summary(goal), "command": ""}
    if snapshot.options.get("showGoalCommand"):
        command |= {"command": "hcongr.showGoal", "arguments": [snapshot.uri, where.start]}
    return {"range": where, "command": command}
