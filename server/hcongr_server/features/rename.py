"""Rename, and the question whether there is anything to rename."""

from lsprotocol import types

from hcongr import Budget
from hcongr.editor.rename import Refusal, renamable, rename
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_server.connection.server import Server
from hcongr_server.documents.snapshot import Snapshot
from hcongr_server.features.edits import workspace_edit


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_PREPARE_RENAME, prepare)
    server.on_document(types.TEXT_DOCUMENT_RENAME, answer)


def prepare(
    snapshot: Snapshot, params: types.PrepareRenameParams, budget: Budget
) -> types.Range | None:
    try:
        span = renamable(snapshot.document, snapshot.offset(params.position), budget)
    except Refusal as refusal:
        raise RpcError(ErrorCode.REQUEST_FAILED, str(refusal)) from None
    return None if span is None else snapshot.range(span)


def answer(snapshot: Snapshot, params: types.RenameParams, budget: Budget) -> types.WorkspaceEdit:
    try:
        edits = rename(snapshot.document, snapshot.offset(params.position), params.new_name, budget)
    except Refusal as refusal:
        raise RpcError(ErrorCode.REQUEST_FAILED, str(refusal)) from None
    return workspace_edit(snapshot, edits)
