"""LSP's phases, and the server as a process on standard input and output."""

import asyncio
import json
import re
import signal
import subprocess
import sys
from contextlib import asynccontextmanager
from functools import partial
from pathlib import Path

import pytest

from hcongr_protocol import methods
from hcongr_protocol.client import SERVE, Client
from hcongr_protocol.errors import RpcError
from hcongr_protocol.lsp import ContentChange, Position, Range, TextDocumentIdentifier
from hcongr_protocol.messages import (
    AssertParams,
    DeclareParams,
    GoalsParams,
    QueryParams,
    ReleaseParams,
)
from hcongr_server.connection import transport
from tests.server.wire import CONTEXT, DOCUMENT, SLOW, URI, Wire, message, position

ROOT = Path(__file__).parents[2]
INITIALIZE = message(id=1, method="initialize", params={"processId": None, "capabilities": {}})
SHUTDOWN, EXIT = message(id=2, method="shutdown"), message(method="exit")
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")


@asynccontextmanager
async def started(*command):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    process = await asyncio.create_subprocess_exec(*command, **pipes)
    try:
        yield process, Wire(process.stdout, process.stdin)
    finally:
        if process.returncode is None:
            process.kill()
        await process.wait()


async def test_a_whole_session():
    heard = asyncio.Queue()

    async def errors_in(version):
        while (published := await asyncio.wait_for(heard.get(), 60)).get("version") != version:
            pass
        return [found for found in published["diagnostics"] if found["severity"] == 1]

    async def verdict(**at):
        return (await client.call(methods.QUERY, QueryParams("f a", "f c", **at))).verdict

    async def assume(statement, **at):
        return (await client.call(methods.ASSERT, AssertParams(statement, **at))).state

    document = TextDocumentIdentifier(URI)
    async with Client.spawn(on_notification=lambda _, params: heard.put_nowait(params)) as client:
        await client.initialize()
        client.open_document(URI, CONTEXT + "\ntheorem t : f a = f b := by cc\n")
        assert len(await errors_in(1)) == 1

        blank_line = Range(Position(1, 0), Position(1, 0))
        client.change_document(URI, 2, ContentChange("variable (h : a = b)", blank_line))
        assert await errors_in(2) == []
        [goal] = (await client.call(methods.GOALS, GoalsParams(document))).goals
        assert (goal.name, goal.status, goal.hypotheses) == ("t", "proved", ["h"])

        joined = await assume("b = c", text_document=document)
        parted = await assume("f b ≠ f c", text_document=document)
        assert await verdict(text_document=document) == "unknown"
        client.change_document(URI, 3, ContentChange(""))
        client.close_document(URI)
        assert await verdict(state=parted) == "distinct"
        assert await verdict(state=joined) == "equal"

        with pytest.raises(TimeoutError):
            await asyncio.wait_for(client.call(methods.DECLARE, DeclareParams(SLOW)), 0.05)
        assert (await client.call(methods.RELEASE, ReleaseParams([joined]))).live == 1
        with pytest.raises(RpcError, match="unknown state"):
            await verdict(state=joined)
    assert client.process.returncode == 0


async def test_each_phase_refuses_what_does_not_belong_in_it(wire):
    hover = partial(wire.error, "textDocument/hover", **DOCUMENT, position=position(0, 0))
    wire.open(CONTEXT)
    assert (await hover())["code"] == -32002
    assert (await wire.initialize())["serverInfo"]["name"] == "hcongr"
    assert "unknown document" in (await hover())["message"]  # the early `didOpen` was dropped
    assert (await wire.error("initialize", processId=None, capabilities={}))["code"] == -32600
    error = await wire.error("textDocument/hover", **DOCUMENT)
    assert (error["code"], "position" in error["message"]) == (-32602, True)
    assert await wire.result("shutdown") is None
    assert (await hover())["code"] == -32600
    assert (await wire.error("hcongr/classes"))["code"] == -32600
    wire.open(CONTEXT)
    wire.notify("exit")
    assert await wire.rest() == []


async def test_capabilities_from_a_later_lsp_do_not_spoil_the_others(wire):
    symbols = {"symbolKind": {"valueSet": [1, 999]}}
    answer = await wire.initialize(
        textDocument={"documentSymbol": symbols, "future": 1},
        general={"positionEncodings": ["utf-8"]},
    )
    assert answer["capabilities"]["positionEncoding"] == "utf-8"
    assert answer["capabilities"]["textDocumentSync"]["change"] == 2


@pytest.mark.parametrize(
    ("stream", "code"),
    [
        (INITIALIZE + SHUTDOWN + EXIT, 0),
        (INITIALIZE + SHUTDOWN, 0),
        (message(id=1, method="hcongr/classes"), 0),
        (INITIALIZE + EXIT, 1),
        (INITIALIZE, 1),
        (EXIT, 1),
        (b"Content-Length: many\r\n\r\n", 1),
    ],
    ids=["orderly", "no exit", "states only", "no shutdown", "cut off", "only exit", "bad header"],
)
def test_exit_codes(stream, code):
    written, chunks = [], iter([stream, b""])
    assert transport.converse(transport.make_server(written.append), chunks.__next__) == code
    assert len(written) == stream.count(b'"id"') + stream.count(b"many")


async def test_a_stray_print_stays_out_of_the_stream_and_exit_ends_the_process():
    program = """if True:
        from hcongr_server import cli, features
        noisy = lambda server: server.on("initialized", lambda *_: print("noise", flush=True))
        features.FEATURES.append(noisy)
        cli.main(["serve", "--stdio"])
    """
    async with started(sys.executable, "-c", program) as (process, wire):
        await wire.initialize()
        wire.notify("exit")
        assert await wire.rest() == []
        assert await process.stderr.read() == b"noise\n"
        assert await process.wait() == 1


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
async def test_a_message_that_memory_cannot_hold_fails_alone():
    import resource

    async with started(*SERVE) as (process, wire):
        state = await wire.declare(CONTEXT)
        pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[0])
        cap = pages * resource.getpagesize() + 30 * 2**20
        resource.prlimit(process.pid, resource.RLIMIT_AS, (cap, cap))
        for megabytes in (20, 50):
            error = await wire.error("hcongr/declare", source="-" * megabytes * 2**20)
            assert (error["code"], error["message"][:13]) == (-32803, "out of memory")
        assert await wire.verdict("a", "a", state=state) == "equal"


@posix_only
async def test_ctrl_c_ends_a_busy_server_quietly():
    async with started(*SERVE) as (process, wire):
        wire.start("hcongr/declare", source=SLOW)
        assert await wire.is_alive()
        process.send_signal(signal.SIGINT)
        assert await process.stderr.read() == b""
        assert await process.wait() == -signal.SIGINT


@posix_only
async def test_the_server_ends_with_the_editor():
    async with started(*SERVE) as (process, wire):
        async with started(sys.executable, "-c", "input()") as (editor, _):
            await wire.result("initialize", processId=editor.pid, capabilities={})
        assert await wire.rest() == []
        assert await process.wait() == 1


def test_the_example_finds_a_colouring_after_dead_ends():
    from examples.map_colouring import BORDERS

    command = [sys.executable, ROOT / "examples" / "map_colouring.py"]
    output = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout
    colours = dict(re.findall(r"(\w+) is (\w+)", output))
    assert all(colours[one] != colours[other] for one, other in BORDERS)
    assert "dead end: " in output


async def test_the_session_in_the_manual(wire):
    manual = (ROOT / "docs" / "protocol.md").read_text(encoding="utf-8")
    exchanges = re.findall(r"^--> (\S+) (.*)\n<-- (.*)", manual, re.MULTILINE)
    names = {}

    def parsed(text):
        return json.loads(re.sub(r"\bs\d\b", lambda name: names[name[0]], text))

    for method, params, expected in exchanges:
        result = await wire.result(method, **parsed(params))
        if "state" in result:
            names[json.loads(expected)["state"]] = result["state"]
        assert result == parsed(expected)
    assert len(names) == 2
