"""Connections: over standard input and output, or any number of them over TCP.

Each has a `Server` of its own and a loop on a thread of its own. The loop reads messages in
order and never runs the core; workers do, and write their answers to the connection.
"""

import logging
import os
import socket
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from hcongr_protocol import framing
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_server.connection.calls import as_rpc_error
from hcongr_server.connection.dispatch import Phase
from hcongr_server.connection.server import Server
from hcongr_server.features import FEATURES
from hcongr_server.process import limits
from hcongr_server.rpc import handlers

log = logging.getLogger(__name__)

_CHUNK_BYTES = 2**16
_LINGER_SECONDS = 1.0


def make_server(write: Callable[[bytes], None], max_states: int = limits.MAX_STATES) -> Server:
    server = Server(write, max_states)
    for register in (*FEATURES, handlers.register):
        register(server)
    return server


def converse(server: Server, read: Callable[[], bytes]) -> int:
    """Serve one client until it leaves. Returns the exit code that LSP asks for."""
    protocol = server.protocol
    try:
        _read_messages(server, read)
    except framing.SpeaksHttp:
        log.warning("dropped a connection that speaks HTTP")
    except framing.BrokenStream as error:
        log.error("closing the connection: %s", error)
        protocol.respond(None, RpcError(ErrorCode.PARSE_ERROR, f"{error}; closing the connection"))
    except OSError:
        protocol.outbox.lose()
    except Exception as error:
        protocol.respond(None, as_rpc_error(error))
    else:
        # A client that asked only about states may simply close its end.
        just_left = protocol.phase is Phase.NEW and not (server.exited or protocol.outbox.is_lost)
        return 0 if just_left or protocol.phase is Phase.SHUT_DOWN else 1
    finally:
        server.let_go()
        protocol.outbox.flush()
    return 1


def _read_messages(server: Server, read: Callable[[], bytes]) -> None:
    deframer = framing.Deframer()
    while data := read():
        for body in deframer.feed(data):
            server.protocol.receive(body)
            if server.exited or server.protocol.outbox.is_lost:
                return


def serve_stdio(max_states: int) -> int:
    # From here on, a stray `print` goes to standard error and not into the protocol's stream.
    output = os.dup(1)
    os.dup2(2, 1)
    if sys.platform != "win32":
        os.set_blocking(0, True)
        os.set_blocking(output, True)

    def write(data: bytes) -> None:
        written = os.write(output, data)
        while written < len(data):
            written += os.write(output, memoryview(data)[written:])

    server = make_server(write, max_states)
    server.owns_process = True
    return converse(server, partial(os.read, 0, _CHUNK_BYTES))


def serve_tcp(listener: socket.socket, max_states: int) -> int:
    """Serve until the process is ended."""
    places = threading.BoundedSemaphore(limits.MAX_CONNECTIONS)

    def attend(connection: socket.socket) -> None:
        try:
            with suppress(OSError), connection:
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                server = make_server(connection.sendall, max_states)
                converse(server, partial(connection.recv, _CHUNK_BYTES))
                _hang_up(connection)
        except Exception as error:
            as_rpc_error(error)
        finally:
            places.release()

    while True:
        try:
            connection, _ = listener.accept()
        except (OSError, MemoryError) as error:  # such as too many open files, which passes
            log.error("cannot accept a connection: %s", error)
            time.sleep(_LINGER_SECONDS)
            continue
        if not places.acquire(blocking=False):
            _turn_away(connection, f"past the limit of {limits.MAX_CONNECTIONS} connections")
            continue
        try:
            threading.Thread(target=attend, args=(connection,), daemon=True).start()
        except (RuntimeError, MemoryError):
            places.release()
            _turn_away(connection, "out of memory: there is no thread for another connection")


def _turn_away(connection: socket.socket, reason: str) -> None:
    error = {"code": ErrorCode.REQUEST_FAILED, "message": reason}
    with suppress(OSError), connection:
        connection.sendall(
            framing.frame(framing.encode({"jsonrpc": "2.0", "id": None, "error": error}))
        )


def _hang_up(connection: socket.socket) -> None:
    """Close gently. Closing with input unread could lose the last answer."""
    connection.shutdown(socket.SHUT_WR)
    connection.settimeout(_LINGER_SECONDS)
    deadline = time.monotonic() + _LINGER_SECONDS
    while time.monotonic() < deadline and connection.recv(_CHUNK_BYTES):
        pass
