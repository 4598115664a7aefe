"""The standard LSP features, one file each.

To add one, write a module with a `register(server)` and append it to `FEATURES`. It is called
once for each connection, and the server's capabilities follow from what it registers:

    def register(server: Server) -> None:
        server.on_document(types.TEXT_DOCUMENT_HOVER, hover)  # third argument: LSP's options

    def hover(snapshot: Snapshot, params: types.HoverParams, budget: Budget) -> types.Hover | None:
        state = snapshot.document.state_at(snapshot.offset(params.position), budget=budget)
        ...

Such a handler is a plain function that runs on a worker thread, never on the connection's loop.
It takes and returns lsprotocol's types; plain lists and dicts in camelCase do as well, and are
faster for long results. It passes `budget` to the core, and calls `budget.check()` in long loops
of its own: `$/cancelRequest`, `timeoutMs` and the next edit all stop it that way. To refuse, it
raises `RpcError(ErrorCode.REQUEST_FAILED, message)`.

The `Snapshot` is the version of the document that was the latest when the request came:

    snapshot.uri, snapshot.version, snapshot.text.content
    snapshot.document            the `hcongr.Document`, which may still be being checked
    snapshot.checked(budget)     the same, after waiting for the check to end
    snapshot.offset(position), snapshot.position(offset), snapshot.range(span)
    snapshot.text.locate(offset) a bare (line, character); also .line_span(line)
    snapshot.capability("text_document.hover.content_format", default)
    snapshot.options             the client's `initializationOptions`

`server.after_check(hook)` adds diagnostics. Once a check has ended and its diagnostics are out,
`hook(snapshot, budget)` runs on the checking thread, and the `types.Diagnostic`s that it returns
are published along with them. The next edit cancels it.

`server.on(method, handler, options)` is for all else. `handler(server, params)` runs on the loop,
so it must not call the core: it returns either its result or `Work(lambda budget: result)`.
"""

from collections.abc import Callable

from hcongr_server.connection.server import Server
from hcongr_server.features import (
    code_actions,
    code_lens,
    completion,
    hover,
    hypotheses,
    lifecycle,
    navigation,
    outline,
    rename,
    semantic_tokens,
    synchronization,
)

FEATURES: list[Callable[[Server], None]] = [
    lifecycle.register,
    synchronization.register,
    hover.register,
    navigation.register,
    rename.register,
    completion.register,
    outline.register,
    semantic_tokens.register,
    code_lens.register,
    code_actions.register,
    hypotheses.register,
]
