"""What no client can bring about or see: faults in handlers, threads, and what is kept."""

import asyncio
import gc
import threading
import weakref

import pytest

from hcongr import runtime
from hcongr_server.connection import transport
from hcongr_server.connection.calls import Work
from hcongr_server.process import limits, memory
from tests.server.wire import CONTEXT, DOCUMENT, URI, message, position

DECLARATION = "textDocument/declaration"  # a standard request that hcongr does not use
AT_START = {**DOCUMENT, "position": position(0, 0)}


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize(
    ("run", "code", "words"),
    [
        (raising(KeyError("x")), -32603, "bug in hcongr (KeyError: 'x')"),
        (raising(RecursionError()), -32603, "bug in hcongr"),
        (raising(MemoryError()), -32803, "out of memory"),
        (lambda _: object(), -32603, "bug in hcongr"),
    ],
)
async def test_a_fault_fails_one_request_without_a_traceback(embedded, run, code, words):
    server, wire = embedded
    server.on(DECLARATION, lambda *_: Work(run))
    await wire.initialize()
    error = await wire.error(DECLARATION, **AT_START)
    assert (error.keys(), error["code"]) == ({"code", "message"}, code)
    assert words in error["message"] and "\n" not in error["message"]
    assert await wire.verdict("1", "1") == "equal"


async def test_a_check_that_breaks_does_not_look_clean(embedded, monkeypatch):
    server, wire = embedded
    monkeypatch.setattr("hcongr_server.documents.background._found", raising(KeyError("x")))
    await wire.initialize()
    wire.open(CONTEXT)
    [stopped] = (await wire.notification("textDocument/publishDiagnostics"))["diagnostics"]
    assert stopped["message"].startswith("the check stopped: internal error")
    assert (await wire.error("hcongr/goals", **DOCUMENT))["code"] == -32603
    monkeypatch.undo()
    wire.change(2, {"text": CONTEXT})
    assert await wire.errors_in(version=2) == []
    assert server.snapshot(URI).failure is None


async def test_an_edit_stops_a_request_about_the_version_before(embedded):
    server, wire = embedded

    def endless(_snapshot, _params, budget):
        while not threading.Event().wait(0.001):
            budget.check()

    server.on_document(DECLARATION, endless)
    await wire.initialize()
    wire.open("")
    request = wire.start(DECLARATION, **AT_START)
    wire.change(2, {"text": " "})
    assert (await wire.response(request))["error"]["code"] == -32801


@pytest.mark.parametrize("limit", ["MAX_DOCUMENTS", "MAX_OPEN_REQUESTS"])
async def test_a_limit_names_itself(embedded, monkeypatch, limit):
    _, wire = embedded
    await wire.initialize()
    monkeypatch.setattr(limits, limit, 0)
    wire.open("")
    wire.start("hcongr/goals", **DOCUMENT)
    await wire.expect(lambda m: "past the limit of 0" in str(m))


async def test_messages_leave_nothing_behind(embedded):
    server, wire = embedded
    await wire.initialize()
    wire.open(CONTEXT)
    await wire.errors_in(version=1)
    first = weakref.ref(server.snapshot(URI))
    for version in range(2, 20):
        wire.change(version, {"text": CONTEXT + "\n" * version})
        await wire.errors_in(version)
    for _ in range(1_000):  # the thread that checked it may still be looking for hints
        gc.collect()
        if first() is None:
            break
        await asyncio.sleep(0.01)
    assert first() is None
    assert server.protocol._request_futures == server.protocol._result_types == {}
    assert server.protocol.calls._open == {}


def test_a_closed_connection_holds_no_states_or_documents():
    item = {"uri": URI, "version": 1, "text": CONTEXT}
    chunks = [
        message(id=1, method="initialize", params={"processId": None, "capabilities": {}}),
        message(method="textDocument/didOpen", params={"textDocument": item}),
        message(id=2, method="hcongr/assert", params={**DOCUMENT, "statement": "a = b"}),
        b"",
    ]
    written = []
    server = transport.make_server(written.append)
    transport.converse(server, iter(chunks).__next__)
    assert any(b'"consistent":true' in data for data in written)
    assert (len(server.states), server.snapshots) == (0, {})


def test_effort_counts_as_dropped_only_when_nothing_built_on_it_is_left(monkeypatch):
    gc.collect()
    monkeypatch.setattr(memory, "_dropped_seconds", 0.0)
    last = None
    for _ in range(100_000):
        last = memory.Effort(last)
        last.add(1)
    assert memory._dropped_seconds < 1000
    del last
    assert memory._dropped_seconds >= 100_000


async def test_the_loop_never_runs_the_core(embedded, monkeypatch):
    server, wire = embedded
    threads, run = set(), runtime.run
    monkeypatch.setattr(
        runtime, "run", lambda *job: threads.add(threading.get_ident()) or run(*job)
    )
    await wire.initialize()
    wire.open("")
    wire.change(2, {"text": CONTEXT})
    state = await wire.assume("a = b", **DOCUMENT)
    assert await wire.verdict("a", "b", state=state) == "equal"
    await wire.result("hcongr/release", states=[state])
    wire.notify("textDocument/didClose", **DOCUMENT)
    await wire.result("shutdown")
    assert threads and server.protocol._loop_thread not in threads
