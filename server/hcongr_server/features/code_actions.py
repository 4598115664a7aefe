"""Code actions on the goal at the cursor."""

from typing import Final

from lsprotocol import types

from hcongr import Budget
from hcongr.editor.actions import Action, actions
from hcongr_server.features.edits import workspace_edit
from hcongr_server.server import Server
from hcongr_server.snapshot import Snapshot

_FIX: Final = types.CodeActionKind.QuickFix
_REWRITE: Final = types.CodeActionKind.RefactorRewrite


def register(server: Server) -> None:
    options = types.CodeActionOptions(code_action_kinds=[_FIX, _REWRITE])
    server.on_document(types.TEXT_DOCUMENT_CODE_ACTION, answer, options)


def answer(
    snapshot: Snapshot, params: types.CodeActionParams, budget: Budget
) -> list[types.CodeAction]:
    kinds = [kind for kind in (_FIX, _REWRITE) if _is_wanted(kind, params.context)]
    if not kinds:
        return []
    found = actions(snapshot.document, snapshot.offset(params.range.start), budget)
    offered = [_offer(snapshot, action, params) for action in found]
    return [action for action in offered if action.kind in kinds]


def _is_wanted(kind: types.CodeActionKind, context: types.CodeActionContext) -> bool:
    """Kinds form a hierarchy: `refactor` asks for `refactor.rewrite` too."""
    names = [getattr(only, "value", only) for only in context.only or [""]]
    return any(not name or f"{kind.value}.".startswith(f"{name}.") for name in names)


def _offer(snapshot: Snapshot, action: Action, params: types.CodeActionParams) -> types.CodeAction:
    errors = [
        diagnostic
        for diagnostic in params.context.diagnostics
        if diagnostic.source == "hcongr" and diagnostic.severity == types.DiagnosticSeverity.Error
    ]
    return types.CodeAction(
        action.title,
        kind=_FIX if action.is_fix else _REWRITE,
        diagnostics=errors if action.is_fix and errors else None,
        edit=workspace_edit(snapshot, action.edits),
    )
