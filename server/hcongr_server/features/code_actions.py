"""Code actions on the goal at the cursor.

A client that takes no code action literals gets commands instead. Running one makes the server ask
the client to apply its edit. The rewrites of a long proof are worked out only once the user has
chosen one, if the client can ask for that with `codeAction/resolve`.
"""

from typing import Final

import msgspec
from lsprotocol import types
from pygls.capabilities import get_capability

from hcongr import Budget
from hcongr.editor.actions import Action, actions, rewritten
from hcongr.editor.rewrites import TITLES
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_protocol.lsp import Natural
from hcongr_server.connection.calls import Work
from hcongr_server.connection.lsp_params import CONVERTER, lsp_params
from hcongr_server.connection.server import Server
from hcongr_server.connection.validation import invalid_params
from hcongr_server.documents.snapshot import Snapshot
from hcongr_server.features.edits import workspace_edit

_FIX: Final = types.CodeActionKind.QuickFix
_REWRITE: Final = types.CodeActionKind.RefactorRewrite
APPLY_EDIT: Final = "hcongr.applyEdit"


def register(server: Server) -> None:
    options = types.CodeActionOptions(code_action_kinds=[_FIX, _REWRITE], resolve_provider=True)
    server.on(types.CODE_ACTION_RESOLVE, resolve)
    server.on_document(types.TEXT_DOCUMENT_CODE_ACTION, answer, options)
    server.on(types.WORKSPACE_EXECUTE_COMMAND, execute)


def takes_literals(capabilities: types.ClientCapabilities) -> bool:
    path = "text_document.code_action.code_action_literal_support"
    return get_capability(capabilities, path) is not None


def answer(
    snapshot: Snapshot, params: types.CodeActionParams, budget: Budget
) -> list[types.CodeAction] | list[types.Command]:
    kinds = [kind for kind in (_FIX, _REWRITE) if _is_wanted(kind, params.context)]
    if not kinds:
        return []
    resolved = snapshot.capability("text_document.code_action.resolve_support.properties") or []
    may_defer = "edit" in resolved and takes_literals(snapshot.capabilities)
    offset = snapshot.offset(params.range.start)
    found = actions(snapshot.document, offset, budget, may_defer=may_defer)
    literals = [_literal(snapshot, action, params) for action in found]
    literals = [action for action in literals if action.kind in kinds]
    if takes_literals(snapshot.capabilities):
        return literals
    if not snapshot.capability("workspace.apply_edit"):
        return []
    return [
        types.Command(a.title, APPLY_EDIT, arguments=[CONVERTER.unstructure(a.edit)])
        for a in literals
    ]


def resolve(server: Server, action: types.CodeAction) -> types.CodeAction | Work:
    if action.edit is not None or action.data is None:
        return action
    try:
        uri, version, offset, name = msgspec.convert(action.data, tuple[str, int, Natural, str])
    except msgspec.ValidationError as error:
        raise invalid_params(f"`data` is not that of a code action: {error}") from None
    snapshot = server.snapshot(uri)
    if snapshot.version != version:
        raise RpcError(ErrorCode.CONTENT_MODIFIED, "the document has changed since this action")

    def run(budget: Budget) -> types.CodeAction:
        edits = rewritten(snapshot.document, offset, name, budget) if name in TITLES else None
        if edits is None:
            raise RpcError(ErrorCode.REQUEST_FAILED, "this proof cannot be rewritten in that way")
        action.edit = workspace_edit(snapshot, edits)
        return action

    return Work(run, about=snapshot)


def execute(server: Server, params: types.ExecuteCommandParams) -> None:
    if params.command != APPLY_EDIT:
        raise invalid_params(f"unknown command `{params.command[:100]}`")
    given = {"edit": next(iter(params.arguments or []), None)}
    server.protocol.send_request(
        types.WORKSPACE_APPLY_EDIT, lsp_params(types.WORKSPACE_APPLY_EDIT, given)
    )


def _is_wanted(kind: types.CodeActionKind, context: types.CodeActionContext) -> bool:
    """Whether the client asks for this kind. `refactor` includes `refactor.rewrite`."""
    names = [getattr(only, "value", only) for only in context.only or [""]]
    return any(not name or f"{kind.value}.".startswith(f"{name}.") for name in names)


def _literal(
    snapshot: Snapshot, action: Action, params: types.CodeActionParams
) -> types.CodeAction:
    if action.deferred:
        place = [snapshot.uri, snapshot.version, snapshot.offset(params.range.start)]
        return types.CodeAction(action.title, kind=_REWRITE, data=[*place, action.deferred])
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
