"""`hcongr serve`: the language server and JSON-RPC service."""

import logging
import os
import socket
import sys
from argparse import Namespace

from hcongr_server.cli.exits import Refusal
from hcongr_server.process import limits, memory

_HOST = "127.0.0.1"  # nothing is authenticated, so nothing is offered to other machines
_SWITCH_SECONDS = 0.001  # an answer waits this long, at each step, for a thread that is busy


def run(options: Namespace) -> int:
    logging.basicConfig(format="hcongr: %(message)s", level=logging.WARNING)
    logging.raiseExceptions = False
    sys.setswitchinterval(_SWITCH_SECONDS)
    listener = None if options.tcp is None else _listen(options.tcp)

    from hcongr_server.connection import transport

    memory.look_after()
    if listener is None:
        return transport.serve_stdio(options.max_states)
    print(f"hcongr: listening on {_HOST}:{listener.getsockname()[1]}", file=sys.stderr)
    return transport.serve_tcp(listener, options.max_states)


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((_HOST, port), backlog=limits.MAX_CONNECTIONS)
    except OSError as error:
        reason = os.strerror(error.errno or 0).lower()
        raise Refusal(f"cannot listen on {_HOST}:{port}: {reason}") from None
