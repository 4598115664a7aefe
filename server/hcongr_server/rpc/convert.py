"""Converts the core's goals, explanations and errors to `hcongr/*` JSON-RPC messages."""

import hcongr
from hcongr.explain.render import as_markdown, as_text
from hcongr_protocol import messages
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_protocol.lsp import Position, Range
from hcongr_server.documents.text import Text


def range_of(text: Text, span: tuple[int, int]) -> Range:
    return Range(Position(*text.locate(span[0])), Position(*text.locate(span[1])))


def goal(found: hcongr.Goal, text: Text) -> messages.Goal:
    return messages.Goal(
        name=found.name,
        line=found.line,
        status=found.status.value,
        hypotheses=found.hypotheses,
        axioms=found.axioms,
        message=found.message,
        range=range_of(text, found.span),
        assumes=found.assumes,
    )


def explanation(
    found: hcongr.Explanation, text: Text | None, version: int | None = None
) -> messages.ExplainResult:
    """An explanation as a message. `text` is the document that its steps cite, if any."""
    return messages.ExplainResult(
        goal=found.goal,
        status=found.status.value,
        message=found.message,
        hypotheses=found.hypotheses,
        minimal=found.minimal,
        steps=_steps(found.steps, text),
        proof=found.proof,
        axioms=found.axioms,
        hints=found.hints,
        missing=found.missing,
        text=as_text(found),
        markdown=as_markdown(found),
        version=version,
        calc=found.calc,
        branch=found.branch or None,
    )


def _steps(steps: list[hcongr.Step], text: Text | None) -> list[messages.Step]:
    outermost: list[messages.Step] = []
    todo = [(steps, outermost)]
    while todo:
        sources, targets = todo.pop()
        for step in sources:
            converted = messages.Step(
                lhs=step.lhs,
                relation=step.relation,
                rhs=step.rhs,
                kind=step.kind,
                reason=step.reason,
                name=step.name,
                range=range_of(text, step.span) if text and step.span else None,
                label=step.label,
                ref=step.ref,
                steps=[],
            )
            targets.append(converted)
            todo.append((step.steps, converted.steps))
    return outermost


def refusal(error: hcongr.Error, field: str, text: Text) -> RpcError:
    """The error for a field of the params whose text does not elaborate."""
    diagnostics = [
        messages.Diagnostic(
            field=field,
            line=found.line,
            column=found.column,
            range=range_of(text, found.span),
            severity=found.severity.value,
            message=found.message,
        )
        for found in error.diagnostics
    ]
    first = next((found for found in diagnostics if found.severity == "error"), diagnostics[0])
    message = f"in `{field}` at {first.line}:{first.column}: {first.message}"
    return RpcError(ErrorCode.REQUEST_FAILED, message, messages.ErrorData(diagnostics))
