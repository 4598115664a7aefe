"""Keep one server busy with mixed requests and edits, and fail if its memory grows.

Every request and edit brings names or numerals that the server has not seen, so whatever it keeps
of them adds up. Memory is the resident size at the end of each round. The first third of the
rounds warm up, and the least size in the last third is compared with the least in the middle one.
"""

import argparse
import asyncio
import itertools
import random
import subprocess
import sys
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path

from hcongr_protocol import messages, methods
from hcongr_protocol.client import Client
from hcongr_protocol.errors import ErrorCode, RpcError
from hcongr_protocol.lsp import ContentChange, Position, Range, TextDocumentIdentifier

ROUNDS = 12
ALLOWED_GROWTH = 2 * 2**20  # Python takes memory from the system a MiB at a time
SETTLE_SECONDS = 1.3  # the server frees what it can a second after it was let go of
HELD_STATES = 50
CONTEXT = "variable (f : Nat → Nat) (g : Nat → Nat → Nat) (a b c : Nat) (ab : a = b)"
GOALS = 20


def resident_bytes(process_id: int) -> int:
    with suppress(FileNotFoundError):
        status = Path(f"/proc/{process_id}/status").read_text()
        return 1024 * int(status.partition("VmRSS:")[2].split()[0])
    return 1024 * int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(process_id)]))


class Load:
    """What a prover and an editor would do, on one connection."""

    def __init__(self, client: Client, root: str, leak: bool) -> None:
        self.client = client
        self.root = root
        self.leak = leak
        self.random = random.Random(0)
        self.fresh = itertools.count(1)
        self.held: list[str] = []
        self.document = TextDocumentIdentifier("")
        self.version = 0

    async def round(self, requests: int, edits: int) -> None:
        self.document = TextDocumentIdentifier(f"untitled:{next(self.fresh)}")
        lines = [self.line(number) for number in range(GOALS + 2)]
        self.client.open_document(self.document.uri, "".join(lines), self.version)
        kinds: list[Callable[[str], Awaitable[None]]] = [self.declare, self.explain, self.classes]
        kinds += [self.query] * 5 + [self.assume] * 4
        kinds += [self.refused, self.interrupted, self.goals, self.hover]
        for done in range(1, requests + 1):
            if done * edits // requests > (done - 1) * edits // requests:
                self.edit()
            if len(self.held) > HELD_STATES:
                await self.release()
            else:
                await self.random.choice(kinds)(self.random.choice([self.root, *self.held]))
        await self.release()
        self.client.close_document(self.document.uri)

    def line(self, number: int) -> str:
        n = next(self.fresh)
        if number < 2:
            return f"variable (h{n} : c = f {n})\n" if number else f"{CONTEXT}\n"
        return f"theorem t{n} (x{n} : Nat) : g a (g x{n} {n}) = g b (g x{n} {n}) := by cc\n"

    def edit(self) -> None:
        number = self.random.randint(1, GOALS + 1)
        text = self.line(number)
        if self.random.random() < 0.2:
            text = text[: self.random.randrange(len(text))] + "\n"  # half typed
        change = ContentChange(text, Range(Position(number, 0), Position(number + 1, 0)))
        self.version += 1
        self.client.change_document(self.document.uri, self.version, change)

    async def query(self, state: str) -> None:
        n = next(self.fresh)
        params = messages.QueryParams(f"g a {n}", f"g b {n}", state=state)
        assert (await self.client.call(methods.QUERY, params)).verdict == "equal"

    async def assume(self, state: str) -> None:
        params = messages.AssertParams(f"g c {next(self.fresh)} = f a", state=state)
        self.held.append((await self.client.call(methods.ASSERT, params)).state)

    async def declare(self, state: str) -> None:
        source = f"axiom k{next(self.fresh)} : Nat\n{self.line(2)}"
        found = await self.client.call(methods.DECLARE, messages.DeclareParams(source, state=state))
        assert found.goals[0].status == "proved"
        self.held.append(found.state)

    async def explain(self, state: str) -> None:
        n = next(self.fresh)
        params = messages.ExplainParams(f"g a {n} = g {'bc'[n % 2]} {n}", state=state)
        await self.client.call(methods.EXPLAIN, params)

    async def classes(self, state: str) -> None:
        await self.client.call(methods.CLASSES, messages.ClassesParams(state=state))

    async def refused(self, state: str) -> None:
        params = messages.AssertParams(f"f {next(self.fresh)} = f", state=state)
        try:
            await self.client.call(methods.ASSERT, params)
        except RpcError as error:
            assert error.code == ErrorCode.REQUEST_FAILED
        else:
            raise AssertionError("an ill-typed statement was accepted")

    async def interrupted(self, state: str) -> None:
        n = next(self.fresh)
        params = messages.ExplainParams(f"g a {n} = g b {n}", state=state, timeout_ms=n % 10 / 10)
        try:
            await self.client.call(methods.EXPLAIN, params)
        except RpcError as error:
            assert "timed out" in error.message

    async def goals(self, _state: str) -> None:
        found = await self.client.call(methods.GOALS, messages.GoalsParams(self.document))
        assert found.version == self.version

    async def hover(self, _state: str) -> None:
        position = Position(self.random.randint(0, GOALS), self.random.randint(0, 60))
        params = {"textDocument": self.document, "position": position}
        await self.client.request("textDocument/hover", params)

    async def release(self) -> None:
        await self.client.call(
            methods.RELEASE, messages.ReleaseParams([] if self.leak else self.held)
        )
        self.held = []


async def soak(requests: int, edits: int, leak: bool) -> list[int]:
    sizes = []
    async with Client.spawn() as client:
        assert client.process
        await client.initialize()
        root = await client.call(methods.DECLARE, messages.DeclareParams(CONTEXT))
        load, started = Load(client, root.state, leak), time.monotonic()
        print(" requests    edits  seconds  resident MiB")
        for done in range(1, ROUNDS + 1):
            await load.round(-(-requests // ROUNDS), -(-edits // ROUNDS))
            await asyncio.sleep(SETTLE_SECONDS)
            sizes.append(resident_bytes(client.process.pid))
            counts = f"{done * requests // ROUNDS:9,}{done * edits // ROUNDS:9,}"
            print(f"{counts}{time.monotonic() - started:9.0f}{sizes[-1] / 2**20:14.1f}", flush=True)
    return sizes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help="an eighth of the work, for CI")
    parser.add_argument("--leak", action="store_true", help="release no states, which must fail")
    options = parser.parse_args()
    share = 8 if options.short else 1
    sizes = asyncio.run(soak(100_000 // share, 10_000 // share, options.leak))
    third = ROUNDS // 3
    growth = min(sizes[-third:]) - min(sizes[third:-third])
    print(f"growth: {growth / 2**20:+.2f} MiB, with {ALLOWED_GROWTH / 2**20:g} MiB allowed")
    sys.exit(growth > ALLOWED_GROWTH)


if __name__ == "__main__":
    main()
