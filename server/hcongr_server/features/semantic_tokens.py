"""Semantic tokens, for the whole document or a range of it."""

from typing import Final

from lsprotocol import types

from hcongr import Budget, Span
from hcongr.editor.colours import Colour, colours
from hcongr.editor.kinds import Kind
from hcongr_server.connection.server import Server
from hcongr_server.documents.snapshot import Snapshot

# Standard types only, so that every theme has a colour for them.
_TYPES: Final = {
    Kind.TYPE: "type",
    Kind.CLASS: "interface",
    Kind.CONSTRUCTOR: "enumMember",
    Kind.FIELD: "property",
    Kind.FUNCTION: "function",
    Kind.CONSTANT: "variable",
    Kind.VARIABLE: "variable",
    Kind.HYPOTHESIS: "parameter",
    Kind.THEOREM: "method",
    Kind.KEYWORD: "keyword",
}
_LEGEND: Final = list(dict.fromkeys(_TYPES.values()))
_NUMBERS: Final = {kind: _LEGEND.index(name) for kind, name in _TYPES.items()}
_MODIFIERS: Final = ["declaration", "defaultLibrary", "readonly"]
_READ_ONLY: Final = (Kind.CONSTANT, Kind.HYPOTHESIS)


def register(server: Server) -> None:
    legend = types.SemanticTokensLegend(_LEGEND, _MODIFIERS)
    server.on_document(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, whole, legend)
    server.on_document(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE, part, legend)


def whole(snapshot: Snapshot, _params: types.SemanticTokensParams, budget: Budget) -> object:
    return _encoded(snapshot, colours(snapshot.document, None, budget), budget)


def part(snapshot: Snapshot, params: types.SemanticTokensRangeParams, budget: Budget) -> object:
    start, end = sorted(map(snapshot.offset, (params.range.start, params.range.end)))
    found = colours(snapshot.document, Span(start, end), budget)
    return _encoded(snapshot, [c for c in found if c.end > start and c.start < end], budget)


def _encoded(snapshot: Snapshot, found: list[Colour], budget: Budget) -> dict[str, list[int]]:
    """The tokens as LSP packs them: five numbers each, relative to the one before."""
    data: list[int] = []
    locate, last_line, last_column = snapshot.text.locate, 0, 0
    for start, end, kind, declares, is_builtin in found:
        line, column = locate(start)
        if line != last_line:
            budget.check()
            last_column = 0
        modifiers = declares | is_builtin << 1 | (kind in _READ_ONLY) << 2
        length = locate(end)[1] - column
        data += (line - last_line, column - last_column, length, _NUMBERS[kind], modifiers)
        last_line, last_column = line, column
    return {"data": data}
