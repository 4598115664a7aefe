"""Go to definition, find references, and the highlight of equal terms."""

from lsprotocol import types

from hcongr import Budget
from hcongr.editor import highlight, navigation
from hcongr_server.connection.server import Server
from hcongr_server.documents.snapshot import Snapshot


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_DEFINITION, definition)
    server.on_document(types.TEXT_DOCUMENT_REFERENCES, references)
    server.on_document(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT, highlights)


def definition(
    snapshot: Snapshot, params: types.DefinitionParams, budget: Budget
) -> types.Location | None:
    span = navigation.definition(snapshot.document, snapshot.offset(params.position), budget)
    return None if span is None else types.Location(snapshot.uri, snapshot.range(span))


def references(
    snapshot: Snapshot, params: types.ReferenceParams, budget: Budget
) -> list[types.Location]:
    found = navigation.references(snapshot.document, snapshot.offset(params.position), budget)
    return [
        types.Location(snapshot.uri, snapshot.range(reference.span))
        for reference in found
        if params.context.include_declaration or not reference.declares
    ]


def highlights(
    snapshot: Snapshot, params: types.DocumentHighlightParams, budget: Budget
) -> list[types.DocumentHighlight]:
    spans = highlight.highlights(snapshot.document, snapshot.offset(params.position), budget)
    return [types.DocumentHighlight(snapshot.range(span)) for span in spans]
