"""A client that sends exactly the bytes that it is told to, and keeps all that it hears."""

import asyncio
import itertools
import json

from hcongr_protocol.framing import frame

PATIENCE_SECONDS = 60  # so that a fault fails its test rather than hanging the suite
URI = "file:///nowhere/a%20b.hcc"
DOCUMENT = {"textDocument": {"uri": URI}}
CONTEXT = "variable (A : Type) (f : A → A) (a b c : A)\n"

# A search that goes on until it is stopped.
SLOW = """\
set_option ematch.rounds 1000000
set_option ematch.generation 1000000
set_option ematch.instances 100000000
set_option ematch.timeMs 600000
theorem slow (T : Type) (p : T → T → T) (l r : T → T) (x y : T)
    (grow : ∀ u v, p u v = p (l u) (p (r u) v)) : p x x = y := by ematch
"""


def message(**members):
    return frame(json.dumps({"jsonrpc": "2.0", **members}).encode())


def position(line, character):
    return {"line": line, "character": character}


def span(line, start, end):
    return {"start": position(line, start), "end": position(line, end)}


class Wire:
    def __init__(self, reader, writer):
        self.reader, self.writer = reader, writer
        self.unclaimed = []  # what has come, and no test has asked for yet
        self._ids = itertools.count(1)

    def write(self, data):
        self.writer.write(data)

    def notify(self, method, **params):
        self.write(message(method=method, params=params))

    def reply(self, request_id, result):
        self.write(message(id=request_id, result=result))

    def start(self, method, **params):
        request_id = next(self._ids)
        self.write(message(id=request_id, method=method, params=params))
        return request_id

    async def expect(self, is_wanted):
        for index, heard in enumerate(self.unclaimed):
            if is_wanted(heard):
                return self.unclaimed.pop(index)
        while not is_wanted(heard := await self._read()):
            self.unclaimed.append(heard)
        return heard

    async def response(self, request_id):
        return await self.expect(lambda m: "method" not in m and m["id"] == request_id)

    async def result(self, method, **params):
        response = await self.response(self.start(method, **params))
        assert "error" not in response, response
        return response["result"]

    async def error(self, method, **params):
        return (await self.response(self.start(method, **params)))["error"]

    async def notification(self, method):
        return (await self.expect(lambda m: m.get("method") == method))["params"]

    async def is_alive(self):
        return "live" in await self.result("hcongr/release", states=[])

    async def rest(self):
        """All that comes until the server closes the connection."""
        try:
            await self.expect(lambda _: False)
        except asyncio.IncompleteReadError as end:
            assert end.partial == b""
        return self.unclaimed

    async def initialize(self, **capabilities):
        result = await self.result("initialize", processId=None, capabilities=capabilities)
        self.notify("initialized")
        return result

    async def declare(self, source, **at):
        return (await self.result("hcongr/declare", source=source, **at))["state"]

    async def assume(self, statement, **at):
        return (await self.result("hcongr/assert", statement=statement, **at))["state"]

    async def verdict(self, lhs, rhs, **at):
        return (await self.result("hcongr/query", lhs=lhs, rhs=rhs, **at))["verdict"]

    def open(self, text, uri=URI):
        item = {"uri": uri, "languageId": "hcongr", "version": 1, "text": text}
        self.notify("textDocument/didOpen", textDocument=item)

    def change(self, version, *changes):
        document = {"uri": URI, "version": version}
        self.notify("textDocument/didChange", textDocument=document, contentChanges=changes)

    async def errors_in(self, version):
        """The errors that are published for a version, once its check is over."""
        await self.result("hcongr/goals", **DOCUMENT)
        published = [
            m["params"]["diagnostics"]
            for m in self.unclaimed
            if m.get("method") == "textDocument/publishDiagnostics"
            and m["params"].get("version") == version
        ]
        return [found for found in published[-1] if found["severity"] == 1]

    async def _read(self):
        async with asyncio.timeout(PATIENCE_SECONDS):
            header = await self.reader.readuntil(b"\r\n\r\n")
            assert header.startswith(b"Content-Length: ")
            return json.loads(await self.reader.readexactly(int(header.split()[1])))
