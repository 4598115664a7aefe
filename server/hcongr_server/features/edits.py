"""The core's edits as LSP's."""

from lsprotocol import types

from hcongr.editor.edits import Edit
from hcongr_server.documents.snapshot import Snapshot


def workspace_edit(snapshot: Snapshot, edits: list[Edit]) -> types.WorkspaceEdit:
    """The edits for LSP, with the version that they are for if the client can take it."""
    changes = [types.TextEdit(snapshot.range(edit.span), edit.text) for edit in edits]
    if not snapshot.capability("workspace.workspace_edit.document_changes"):
        return types.WorkspaceEdit(changes={snapshot.uri: changes})
    document = types.OptionalVersionedTextDocumentIdentifier(snapshot.uri, snapshot.version)
    return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(document, changes)])
