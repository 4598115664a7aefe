"""Document symbols and folding ranges."""

from collections.abc import Iterator
from typing import Any, Final

from lsprotocol import types
from lsprotocol.types import SymbolKind

from hcongr import Budget
from hcongr.editor import outline
from hcongr.editor.outline import Symbol
from hcongr_server.connection.server import Server
from hcongr_server.documents.snapshot import Snapshot
from hcongr_server.rpc.convert import range_of

# All are among the first protocol's kinds, which every client knows.
_KINDS: Final = {
    "section": SymbolKind.Namespace,
    "namespace": SymbolKind.Namespace,
    "abbrev": SymbolKind.Function,
    "opaque": SymbolKind.Constant,
    "variable": SymbolKind.Variable,
    "axiom": SymbolKind.Constant,
    "def": SymbolKind.Function,
    "instance": SymbolKind.Function,
    "notation": SymbolKind.Function,
    "inductive": SymbolKind.Enum,
    "structure": SymbolKind.Class,
    "class": SymbolKind.Interface,
    "constructor": SymbolKind.Constructor,
    "field": SymbolKind.Field,
    **dict.fromkeys(("theorem", "lemma", "example"), SymbolKind.Method),
}
_FOLDS: Final = {"section": "region", "comment": "comment"}

Json = dict[str, Any]


def register(server: Server) -> None:
    server.on_document(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, symbols)
    server.on_document(types.TEXT_DOCUMENT_FOLDING_RANGE, folds)


def symbols(snapshot: Snapshot, _params: types.DocumentSymbolParams, budget: Budget) -> list[Json]:
    found = outline.symbols(snapshot.document, budget)
    if snapshot.capability("text_document.document_symbol.hierarchical_document_symbol_support"):
        return [_nested(snapshot, symbol) for symbol in found]
    return list(_flat(snapshot, found, {}))


def _nested(snapshot: Snapshot, symbol: Symbol) -> Json:
    return {
        "name": symbol.name,
        "detail": symbol.detail,
        "kind": _KINDS[symbol.kind].value,
        "range": range_of(snapshot.text, symbol.span),
        "selectionRange": range_of(snapshot.text, symbol.name_span),
        "children": [_nested(snapshot, child) for child in symbol.children],
    }


def _flat(snapshot: Snapshot, found: list[Symbol], container: Json) -> Iterator[Json]:
    for symbol in found:
        location = {"uri": snapshot.uri, "range": range_of(snapshot.text, symbol.span)}
        kind = _KINDS[symbol.kind].value
        yield {"name": symbol.name, "kind": kind, "location": location, **container}
        yield from _flat(snapshot, symbol.children, {"containerName": symbol.name})


def folds(snapshot: Snapshot, _params: types.FoldingRangeParams, budget: Budget) -> list[Json]:
    """The folding ranges: whole lines, and at most one that starts on each."""
    ranges: dict[int, Json] = {}
    for span, kind in outline.folds(snapshot.document, budget):
        first, last = (snapshot.text.locate(offset)[0] for offset in span)
        if first < last and first not in ranges:
            ranges[first] = {"startLine": first, "endLine": last}
            ranges[first] |= {"kind": _FOLDS[kind]} if kind in _FOLDS else {}
    return list(ranges.values())[: snapshot.capability("text_document.folding_range.range_limit")]
