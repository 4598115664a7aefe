"""Batches, and requests that come without an id."""

import json

from hcongr_protocol.framing import frame
from tests.server.wire import CONTEXT


def request(method, id=None, **params):
    return {"jsonrpc": "2.0", "method": method, "params": params} | ({"id": id} if id else {})


async def answer_to(wire, batch):
    wire.write(frame(json.dumps(batch).encode()))
    return await wire.expect(lambda heard: isinstance(heard, list))


async def test_a_batch_is_answered_by_one_list(wire):
    state = await wire.declare(CONTEXT)
    batch = [
        request("hcongr/query", "same", state=state, lhs="a", rhs="a"),
        request("$/unknown"),
        request("hcongr/query", "other", state=state, lhs="a", rhs="b"),
        request("hcongr/nothing", "unknown"),
        7,
    ]
    answers = {answer["id"]: answer for answer in await answer_to(wire, batch)}
    assert [answers.pop(id)["result"]["verdict"] for id in ("same", "other")] == [
        "equal",
        "unknown",
    ]
    assert {id: answer["error"]["code"] for id, answer in answers.items()} == {
        "unknown": -32601,
        None: -32600,
    }


async def test_a_batch_of_notifications_gets_no_answer(wire):
    wire.write(frame(json.dumps([request("$/unknown")]).encode()))
    assert await wire.is_alive() and wire.unclaimed == []


async def test_release_works_as_a_notification(wire):
    wire.notify("hcongr/release", states=[await wire.declare(CONTEXT)])
    assert await wire.result("hcongr/release", states=[]) == {"live": 0}


async def test_any_other_request_without_an_id_is_logged(wire):
    await wire.initialize()
    wire.notify("hcongr/query", lhs="0", rhs="0")
    assert "needs an `id`" in (await wire.notification("window/logMessage"))["message"]


async def test_a_process_id_that_no_process_can_have_is_passed_over(embedded):
    server, wire = embedded
    server.owns_process = True
    assert "capabilities" in await wire.result("initialize", processId=10**30, capabilities={})
