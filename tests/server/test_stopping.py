"""Cancellation, time-outs, and clients that get in each other's way."""

import asyncio

from hcongr_server.process import limits
from tests.server.wire import CONTEXT, DOCUMENT, SLOW, message


async def test_a_cancelled_request_is_answered_once_and_leaves_no_trace(wire):
    state = await wire.assume("a = b", state=await wire.declare(CONTEXT))
    slow = wire.start("hcongr/declare", state=state, source=SLOW)
    assert await wire.verdict("f a", "f b", state=state) == "equal"  # it overtakes the slow one
    wire.notify("$/cancelRequest", id=slow)
    wire.notify("$/cancelRequest", id=slow)
    assert (await wire.response(slow))["error"]["code"] == -32800
    assert await wire.verdict("f a", "f b", state=state) == "equal"
    assert await wire.result("hcongr/release", states=[]) == {"live": 2}
    assert wire.unclaimed == []


async def test_a_time_out_names_itself(wire):
    error = await wire.error("hcongr/declare", source=SLOW, timeoutMs=50)
    assert error == {"code": -32803, "message": "timed out: `timeoutMs` is 50"}


async def test_giving_up_on_a_documents_goals_does_not_stop_its_check(wire):
    await wire.initialize()
    wire.open(SLOW)
    for _ in range(2):
        assert (
            "timed out" in (await wire.error("hcongr/goals", **DOCUMENT, timeoutMs=20))["message"]
        )


async def test_requests_that_wait_for_a_thread_can_be_stopped_too(wire):
    running = [
        wire.start("hcongr/declare", source=SLOW) for _ in range(limits.MAX_RUNNING_REQUESTS)
    ]
    waiting = wire.start("hcongr/classes")
    assert "timed out" in (await wire.error("hcongr/classes", timeoutMs=10))["message"]
    for request in [waiting, *running]:
        wire.notify("$/cancelRequest", id=request)
    for request in [waiting, *running]:
        assert (await wire.response(request))["error"]["code"] == -32800


async def test_the_id_of_an_unanswered_request_cannot_be_used_again(wire):
    slow = wire.start("hcongr/declare", source=SLOW)
    wire.write(message(id=slow, method="hcongr/classes"))
    assert (await wire.response(slow))["error"]["code"] == -32600
    wire.notify("$/cancelRequest", id=slow)
    assert (await wire.response(slow))["error"]["code"] == -32800


async def test_shutdown_answers_what_is_open_first(wire):
    quick, slow = wire.start("hcongr/classes"), wire.start("hcongr/declare", source=SLOW)
    assert await wire.result("shutdown") is None
    assert [(m["id"], "result" in m) for m in wire.unclaimed] == [(quick, True), (slow, False)]


async def test_a_client_may_write_much_before_it_reads(embedded):
    _, wire = embedded
    wire.writer.transport.pause_reading()
    started = [wire.start("no/such", padding="x" * 100) for _ in range(10_000)]
    await asyncio.wait_for(wire.writer.drain(), 60)
    wire.writer.transport.resume_reading()
    for request in started:
        assert (await wire.response(request))["error"]["code"] == -32601


async def test_connections_share_nothing(connect):
    one, other = await connect(), await connect()
    await one.initialize()
    await other.initialize()
    state = await one.declare(CONTEXT)
    one.open(CONTEXT)
    assert await one.errors_in(version=1) == []
    await other.declare("")
    assert "unknown state" in (await other.error("hcongr/classes", state=state))["message"]
    assert "unknown document" in (await other.error("hcongr/goals", **DOCUMENT))["message"]
    other.notify("exit")
    assert await other.rest() == []
    assert await one.verdict("a", "a", state=state) == "equal"


async def test_a_slow_client_holds_up_no_other_and_may_vanish(connect):
    slow, quick = await connect(), await connect()
    slow.start("hcongr/declare", source=SLOW)
    assert await slow.is_alive()
    state = await quick.assume("a = b", state=await quick.declare(CONTEXT))
    assert await quick.verdict("f a", "f b", state=state) == "equal"
    slow.write(b"Content-Length: 100\r\n\r\n{")
    slow.writer.transport.abort()
    assert await quick.verdict("f a", "f b", state=state) == "equal"


async def test_a_connection_that_speaks_http_is_dropped_unheard(wire):
    wire.write(b"POST / HTTP/1.1\r\nHost: localhost\r\n" + message(id=1, method="hcongr/classes"))
    assert await wire.rest() == []
