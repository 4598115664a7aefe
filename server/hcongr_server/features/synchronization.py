"""`didOpen`, `didChange` and `didClose`. Each new version is checked at once."""

from lsprotocol import types

import hcongr
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_protocol.lsp import ContentChange, DidChangeParams, DidCloseParams, DidOpenParams
from hcongr_server.connection.server import Server
from hcongr_server.documents.snapshot import Snapshot
from hcongr_server.documents.text import Text
from hcongr_server.process import limits
from hcongr_server.process.memory import Effort


def register(server: Server) -> None:
    server.on_struct(types.TEXT_DOCUMENT_DID_OPEN, DidOpenParams, did_open)
    server.on_struct(types.TEXT_DOCUMENT_DID_CHANGE, DidChangeParams, did_change)
    server.on_struct(types.TEXT_DOCUMENT_DID_CLOSE, DidCloseParams, did_close)


def did_open(server: Server, params: DidOpenParams) -> None:
    item = params.text_document
    if len(server.snapshots) >= limits.MAX_DOCUMENTS and item.uri not in server.snapshots:
        message = f"past the limit of {limits.MAX_DOCUMENTS:,} open documents"
        raise RpcError(ErrorCode.REQUEST_FAILED, message)
    document = hcongr.Document(item.text, editable=True)
    _advance(server, item.uri, item.version, Text(item.text, server.encoding), document)


def did_change(server: Server, params: DidChangeParams) -> None:
    previous = server.snapshot(params.text_document.uri)
    text = previous.text
    for change in params.content_changes:
        text = _apply(text, change)
    document = previous.document.edit(text.content)
    _advance(server, previous.uri, params.text_document.version, text, document)


def did_close(server: Server, params: DidCloseParams) -> None:
    snapshot = server.snapshot(params.text_document.uri)
    del server.snapshots[snapshot.uri]
    _retire(server, snapshot)
    server.checker.clear(snapshot.uri)


def _apply(text: Text, change: ContentChange) -> Text:
    if change.range is None:
        return Text(change.text, text.encoding)
    start, end = sorted((text.offset(change.range.start), text.offset(change.range.end)))
    return text.replace(start, end, change.text)


def _advance(server: Server, uri: str, version: int, text: Text, document: hcongr.Document) -> None:
    previous = server.snapshots.get(uri)
    client = server.client_capabilities, server.initialization_options
    effort = previous.effort if previous else Effort()
    budget = hcongr.Budget(client=server.protocol.calls.client)
    snapshot = Snapshot(uri, version, text, document, *client, effort, budget)
    server.snapshots[uri] = snapshot
    if previous:
        _retire(server, previous)
    server.checker.start(snapshot)


def _retire(server: Server, snapshot: Snapshot) -> None:
    snapshot.budget.cancel()
    server.protocol.calls.cancel_about(snapshot)
