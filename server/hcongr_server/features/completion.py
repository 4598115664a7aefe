"""`textDocument/completion`. A symbol stands in its item's label, which every editor shows."""

from typing import Final

from lsprotocol import types
from lsprotocol.types import CompletionItemKind

from hcongr import Budget
from hcongr.editor.completion import completions
from hcongr.editor.kinds import Kind
from hcongr_server.connection.server import Server
from hcongr_server.documents.snapshot import Snapshot

# All are among the first protocol's kinds, which every client knows.
_KINDS: Final = {
    Kind.TYPE: CompletionItemKind.Class,
    Kind.CLASS: CompletionItemKind.Interface,
    Kind.CONSTRUCTOR: CompletionItemKind.Constructor,
    Kind.FIELD: CompletionItemKind.Field,
    Kind.FUNCTION: CompletionItemKind.Function,
    Kind.CONSTANT: CompletionItemKind.Value,
    Kind.VARIABLE: CompletionItemKind.Variable,
    Kind.HYPOTHESIS: CompletionItemKind.Property,
    Kind.THEOREM: CompletionItemKind.Method,
    Kind.KEYWORD: CompletionItemKind.Keyword,
    Kind.SYMBOL: CompletionItemKind.Text,
}


def register(server: Server) -> None:
    options = types.CompletionOptions(trigger_characters=[".", "\\"])
    server.on_document(types.TEXT_DOCUMENT_COMPLETION, answer, options)


def answer(
    snapshot: Snapshot, params: types.CompletionParams, budget: Budget
) -> types.CompletionList:
    span, found = completions(snapshot.document, snapshot.offset(params.position), budget)
    if snapshot.options.get("completeSymbols") is False:
        found = [item for item in found if item.kind != Kind.SYMBOL]
    replaced = snapshot.range(span)
    items = [
        types.CompletionItem(
            f"{item.label} {item.text}" if item.kind == Kind.SYMBOL else item.label,
            filter_text=item.label,
            kind=_KINDS[item.kind],
            detail=item.detail or None,
            documentation=item.documentation or None,
            sort_text=f"{rank:04}",
            text_edit=types.TextEdit(replaced, item.text or item.label),
        )
        for rank, item in enumerate(found)
    ]
    return types.CompletionList(is_incomplete=True, items=items)
