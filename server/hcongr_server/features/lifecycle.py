"""`initialize`, `shutdown`, `exit` and `$/cancelRequest`."""

from lsprotocol import types
from pygls.capabilities import ServerCapabilitiesBuilder, get_capability

from hcongr_protocol import methods
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_protocol.lsp import CancelParams
from hcongr_server.connection.dispatch import Phase
from hcongr_server.connection.server import Server
from hcongr_server.features import code_actions
from hcongr_server.process import editor_process


def register(server: Server) -> None:
    server.on(types.INITIALIZE, initialize)
    server.on(types.SHUTDOWN, shutdown)
    server.on(types.EXIT, leave)
    server.on_struct(types.CANCEL_REQUEST, CancelParams, cancel)


def initialize(server: Server, params: types.InitializeParams) -> types.InitializeResult:
    protocol = server.protocol
    if protocol.phase is not Phase.NEW:
        raise RpcError(ErrorCode.INVALID_REQUEST, "`initialize` may be sent only once")
    encoding = ServerCapabilitiesBuilder.choose_position_encoding(params.capabilities)
    capabilities = ServerCapabilitiesBuilder(
        params.capabilities,
        set(protocol.fm.features),
        protocol.fm.feature_options,
        commands=[],
        text_document_sync_kind=types.TextDocumentSyncKind.Incremental,
        position_encoding=encoding,
    ).build()  # type: ignore[no-untyped-call]
    # pygls announces these two whether or not anything handles them.
    capabilities.workspace = capabilities.execute_command_provider = None
    if not code_actions.takes_literals(params.capabilities):
        capabilities.code_action_provider = True
        if get_capability(params.capabilities, "workspace.apply_edit"):
            commands = types.ExecuteCommandOptions([code_actions.APPLY_EDIT])
            capabilities.execute_command_provider = commands
    capabilities.experimental = {"hcongr": {"methods": [method.name for method in methods.ALL]}}

    server.encoding = types.PositionEncodingKind(encoding).value
    if server.owns_process and params.process_id is not None:
        editor_process.end_with(params.process_id)
    if isinstance(params.initialization_options, dict):
        server.initialization_options = params.initialization_options
    protocol.client_capabilities = params.capabilities
    protocol.server_capabilities = capabilities
    protocol.phase = Phase.INITIALIZED
    return types.InitializeResult(capabilities, protocol.server_info)


def shutdown(server: Server, _params: None) -> None:
    server.let_go()
    server.protocol.phase = Phase.SHUT_DOWN


def leave(server: Server, _params: None) -> None:
    server.exited = True


def cancel(server: Server, params: CancelParams) -> None:
    server.protocol.calls.cancel(params.id)
