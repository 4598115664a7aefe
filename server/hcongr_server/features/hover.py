"""Hover."""

from lsprotocol import types

from hcongr import Budget
from hcongr.editor.hover import hover
from hcongr_server.server import Server
from hcongr_server.snapshot import Snapshot


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_HOVER, answer)


def answer(snapshot: Snapshot, params: types.HoverParams, budget: Budget) -> types.Hover | None:
    found = hover(snapshot.document, snapshot.offset(params.position), budget)
    if found is None:
        return None
    # The formats come in the order of preference. Markdown is the older protocol's only one.
    formats = snapshot.capability("text_document.hover.content_format") or ["markdown"]
    if formats[0] == types.MarkupKind.PlainText:
        contents = types.MarkupContent(types.MarkupKind.PlainText, found.text)
    else:
        contents = types.MarkupContent(types.MarkupKind.Markdown, found.markdown)
    return types.Hover(contents, snapshot.range(found.span))
