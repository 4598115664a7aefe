"""Diagnostics on redundant and contradictory hypotheses, which follow those of the check."""

from lsprotocol import types
from lsprotocol.types import DiagnosticSeverity, DiagnosticTag

from hcongr import Budget, Severity
from hcongr.editor.hypotheses import Notice, notices
from hcongr_server.connection.server import Server
from hcongr_server.documents.snapshot import Snapshot


def register(server: Server) -> None:
    server.after_check(diagnostics)


def diagnostics(snapshot: Snapshot, budget: Budget) -> list[types.Diagnostic]:
    return [_diagnostic(snapshot, notice) for notice in notices(snapshot.document, budget)]


def _diagnostic(snapshot: Snapshot, notice: Notice) -> types.Diagnostic:
    is_redundant = notice.severity == Severity.HINT
    tags = snapshot.capability("text_document.publish_diagnostics.tag_support.value_set", [])
    fades = is_redundant and DiagnosticTag.Unnecessary in tags
    return types.Diagnostic(
        snapshot.range(notice.span),
        notice.message,
        DiagnosticSeverity.Hint if is_redundant else DiagnosticSeverity.Warning,
        source="hcongr",
        tags=[DiagnosticTag.Unnecessary] if fades else None,
    )
