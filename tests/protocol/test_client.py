"""The client, against a peer whose every message the test decides."""

import asyncio
import socket

import pytest

from hcongr_protocol import framing
from hcongr_protocol.client import Client
from hcongr_protocol.errors import RpcError
from hcongr_protocol.messages import AssertParams, ReleaseParams
from hcongr_protocol.methods import ASSERT, RELEASE


class Peer:
    def __init__(self, reader, writer):
        self.reader, self.writer = reader, writer

    async def receive(self):
        header = await self.reader.readuntil(b"\r\n\r\n")
        return framing.decode(await self.reader.readexactly(int(header.split()[1])))

    def send(self, **members):
        self.writer.write(framing.frame(framing.encode({"jsonrpc": "2.0", **members})))


@pytest.fixture
async def ends():
    near, far = socket.socketpair()
    client = Client(*await asyncio.open_connection(sock=near))
    peer = Peer(*await asyncio.open_connection(sock=far))
    yield client, peer
    peer.writer.close()
    await client.close()


async def test_responses_may_come_in_any_order(ends):
    client, peer = ends
    calls = [asyncio.create_task(client.call(RELEASE, ReleaseParams([]))) for _ in range(2)]
    first, second = await peer.receive(), await peer.receive()
    peer.send(id=second["id"], result={"live": 2})
    peer.send(id=first["id"], error={"code": -32803, "message": "no", "data": [1]})
    assert (await calls[1]).live == 2
    with pytest.raises(RpcError) as caught:
        await calls[0]
    assert (caught.value.code, caught.value.message, caught.value.data) == (-32803, "no", [1])


async def test_a_state_made_by_a_call_that_was_cancelled_too_late_is_released(ends):
    client, peer = ends
    call = asyncio.create_task(client.call(ASSERT, AssertParams("True", timeout_ms=5)))
    request = await peer.receive()
    assert request["params"] == {"statement": "True", "timeoutMs": 5}
    call.cancel()
    cancellation = await peer.receive()
    assert cancellation["method"] == "$/cancelRequest"
    assert cancellation["params"] == {"id": request["id"]}
    peer.send(id=request["id"], result={"state": "s9", "name": "h", "consistent": True})
    assert (await peer.receive())["params"] == {"states": ["s9"]}


async def test_no_call_waits_for_a_server_that_has_gone(ends):
    client, peer = ends
    call = asyncio.create_task(client.request("shutdown"))
    await peer.receive()
    peer.writer.close()
    with pytest.raises(ConnectionError):
        await call
    with pytest.raises(ConnectionError):
        await client.request("shutdown")


async def test_the_servers_requests_are_answered(ends):
    _, peer = ends
    peer.send(id="a", method="window/workDoneProgress/create", params={"token": 1})
    peer.send(id="b", method="workspace/configuration")
    assert await peer.receive() == {"jsonrpc": "2.0", "id": "a", "result": None}
    assert (await peer.receive())["error"]["code"] == -32601
