"""A server takes a second to start, so most tests share one and each gets its own connection."""

import asyncio
import socket
import subprocess
import tempfile
import threading
from functools import partial

import pytest

from hcongr_protocol.client import SERVE
from hcongr_server.connection import transport
from tests.server.wire import Wire


@pytest.fixture(scope="session")
def port():
    with tempfile.TemporaryFile() as log:
        command = [*SERVE, "--tcp", "0", "--max-states", "500"]
        with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
            try:
                greeting = process.stderr.readline()
                copying = threading.Thread(target=log.writelines, args=(process.stderr,))
                copying.start()
                yield int(greeting.rpartition(b":")[2])
                assert process.poll() is None, "the server did not outlive its clients"
            finally:
                process.kill()
            copying.join()
        log.seek(0)
        logged = log.read().decode()
    assert "Traceback" not in logged and "internal error" not in logged, logged


@pytest.fixture
async def connect(port):
    wires = []

    async def connect():
        wires.append(Wire(*await asyncio.open_connection("127.0.0.1", port)))
        return wires[-1]

    yield connect
    for wire in wires:
        wire.writer.close()


@pytest.fixture
async def wire(connect):
    return await connect()


@pytest.fixture
async def embedded():
    """A server in this process and a wire to it, for tests that look inside or add a handler."""
    near, far = socket.socketpair()
    made = asyncio.get_running_loop().create_future()

    def serve():
        with far:
            server = transport.make_server(far.sendall)
            made.get_loop().call_soon_threadsafe(made.set_result, server)
            transport.converse(server, partial(far.recv, 2**16))

    serving = asyncio.create_task(asyncio.to_thread(serve))
    wire = Wire(*await asyncio.open_connection(sock=near))
    yield await made, wire
    wire.writer.close()
    await serving
