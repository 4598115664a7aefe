"""Whatever a client sends, each request gets one response and the connection stays usable."""

import json

import pytest

from hcongr_protocol.framing import MAX_MESSAGE_BYTES, frame
from tests.server.wire import DOCUMENT, URI, message

RELEASE = {"method": "hcongr/release", "params": {"states": []}}


@pytest.mark.parametrize(
    ("data", "request_id", "code"),
    [
        (frame(b'{"jsonrpc": "2.0", "id": 7, '), None, -32700),
        (frame(b""), None, -32700),
        (frame(b'"\xff"'), None, -32700),
        (frame(b"[]"), None, -32600),
        (frame(b"3"), None, -32600),
        (frame(json.dumps({"id": 7, **RELEASE}).encode()), 7, -32600),
        (message(id=7, jsonrpc="1.0", **RELEASE), 7, -32600),
        (message(id=7), 7, -32600),
        (message(id=7, method=3), 7, -32600),
        (message(id=None, **RELEASE), None, -32600),
        (message(id=True, **RELEASE), None, -32600),
        (message(id="seven", method="no/such"), "seven", -32601),
        (message(id=7, method="$/unknown"), 7, -32601),
        (message(id=7, method="exit"), 7, -32601),
        (message(id=7, method="hcongr/query"), 7, -32602),
        (message(id=7, method="hcongr/query", params=["a", "b"]), 7, -32602),
        (message(id=7, method="initialize"), 7, -32602),
        (message(id=7, method="initialize", params={"capabilities": 3}), 7, -32602),
        (frame(b'{"jsonrpc":"2.0","id":7,"params":' + b"[" * 100_000), 7, -32600),
    ],
    ids=lambda value: repr(value)[-50:],
)
async def test_a_bad_message_gets_its_error(wire, data, request_id, code):
    wire.write(data)
    response = await wire.response(request_id)
    assert response.keys() == {"jsonrpc", "id", "error"}
    assert response["error"]["code"] == code
    assert await wire.is_alive()
    assert wire.unclaimed == []


@pytest.mark.parametrize(
    ("method", "params", "named"),
    [
        ("query", {"lhs": "a"}, "`rhs`"),
        ("query", {"lhs": "a", "rhs": 3}, "$.rhs"),
        ("query", {"lhs": "a", "rhs": "a", "timeoutMs": -1}, "$.timeoutMs"),
        ("query", {"lhs": "a", "rhs": "a", "stat": "s1"}, "did you mean `state`"),
        ("classes", {"state": "s1", **DOCUMENT}, "not both"),
        ("classes", {"position": {"line": 0, "character": 0}}, "needs `textDocument`"),
        ("classes", {"position": {"line": -1, "character": 0}, **DOCUMENT}, "$.position.line"),
        ("explain", {}, "`goal` is required"),
        ("explain", {"goal": "True", "tactic": "simp"}, "$.tactic"),
        ("explain", {"goal": "True", "options": {"ematch.round": 1}}, "$.options"),
        ("export", {"to": "agda", **DOCUMENT}, "$.to"),
        ("release", {"states": "s1"}, "$.states"),
    ],
)
async def test_params_of_the_wrong_shape_name_the_field(wire, method, params, named):
    error = await wire.error(f"hcongr/{method}", **params)
    assert error["code"] == -32602
    assert named in error["message"]


async def test_a_request_may_leave_out_its_params(wire):
    wire.write(message(id=0, method="hcongr/classes"))
    assert (await wire.response(0))["result"]["hypotheses"] == []


async def test_unknown_fields_are_ignored_even_if_they_look_like_a_message(wire):
    extra = {"jsonrpc": "2.0", "id": 1, "class": 2}
    assert await wire.result("hcongr/release", states=[], extra=extra) == {"live": 0}


async def test_notifications_and_stray_responses_get_no_response(wire):
    wire.write(message(**RELEASE) + message(method="no/such") + message(id=99, result=None))
    wire.notify("$/cancelRequest", id=99)
    wire.notify("$/cancelRequest")
    assert await wire.is_alive()
    assert wire.unclaimed == []


async def test_a_notification_that_cannot_be_obeyed_is_logged(wire):
    await wire.initialize()
    wire.change(2, {"text": ""})
    assert f"unknown document `{URI}`" in (await wire.notification("window/logMessage"))["message"]


async def test_half_a_surrogate_pair_is_text_like_any_other(wire):
    assert "\ud835" in (await wire.error("hcongr/classes", state="\ud835"))["message"]
    assert (await wire.error("hcongr/query", lhs="\ud835", rhs="0"))["code"] == -32803


async def test_a_lower_case_header_is_understood(wire):
    wire.write(message(id=7, **RELEASE).replace(b"Content-Length", b"content-length"))
    assert "result" in await wire.response(7)


async def test_a_bad_header_is_reported_and_ends_the_connection(wire):
    wire.write(b"Content-Length: many\r\n\r\n{}")
    [response] = await wire.rest()
    assert response["error"]["code"] == -32700
    assert "`Content-Length`" in response["error"]["message"]


async def test_a_message_that_is_too_large_is_refused_before_it_has_all_come(wire):
    start = b'{"jsonrpc": "2.0", "id": 7, "params": '
    wire.write(b"Content-Length: %d\r\n\r\n%b" % (MAX_MESSAGE_BYTES + 1, start))
    assert "size limit" in (await wire.response(7))["error"]["message"]
    wire.write(b" " * (MAX_MESSAGE_BYTES + 1 - len(start)))
    assert await wire.is_alive()
