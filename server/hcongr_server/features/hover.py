"""`textDocument/hover`, in Markdown or in plain text."""

from lsprotocol import types

from hcongr import Budget
from hcongr.editor.hover import hover
from hcongr_server.connection.server import Server
from hcongr_server.documents.snapshot import Snapshot


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_HOVER, answer)


def answer(snapshot: Snapshot, params: types.HoverParams, budget: Budget) -> types.Hover | None:
    found = hover(snapshot.document, snapshot.offset(params.position), budget)
    if found is None:
        return None
    # The formats come in the order of preference. Every client can show plain text.
    formats = snapshot.capability("text_document.hover.content_format", [])
    known = [kind for kind in formats if isinstance(kind, types.MarkupKind)]
    if known[:1] != [types.MarkupKind.Markdown]:
        contents = types.MarkupContent(types.MarkupKind.PlainText, found.text)
    else:
        contents = types.MarkupContent(types.MarkupKind.Markdown, found.markdown)
    return types.Hover(contents, snapshot.range(found.span))
