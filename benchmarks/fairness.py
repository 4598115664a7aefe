"""How long one client's query takes while another has many slow requests open."""

import asyncio
import statistics
import sys
import time

from benchmarks.measure import print_table
from benchmarks.stopping import LOOP
from hcongr_protocol.client import Client
from hcongr_protocol.messages import DeclareParams, QueryParams
from hcongr_protocol.methods import DECLARE, QUERY

SLOW_REQUESTS = 50
QUERIES = 100


async def _query_time(client: Client, state: str) -> float:
    seconds = []
    for _ in range(QUERIES):
        await asyncio.sleep(0.005)
        started = time.perf_counter()
        await client.call(QUERY, QueryParams("a", "b", state=state))
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds)


async def _measure(port: int) -> None:
    async with Client.connect(port) as quick, Client.connect(port) as greedy:
        state = (await quick.call(DECLARE, DeclareParams("variable (a b : Nat) (h : a = b)"))).state
        alone = await _query_time(quick, state)
        slow = [
            asyncio.create_task(greedy.call(DECLARE, DeclareParams(LOOP)))
            for _ in range(SLOW_REQUESTS)
        ]
        await asyncio.sleep(0.5)
        beside = await _query_time(quick, state)
        if any(request.done() for request in slow):
            raise SystemExit("a request that should be slow was not")
        for request in slow:
            request.cancel()
    heading = ["Alone", f"Beside another client's {SLOW_REQUESTS} slow requests"]
    print_table("A query over TCP", [heading, [f"{s * 1e3:.1f} ms" for s in (alone, beside)]])


async def _with_a_server() -> None:
    command = [sys.executable, "-m", "hcongr", "serve", "--tcp", "0"]
    server = await asyncio.create_subprocess_exec(*command, stderr=asyncio.subprocess.PIPE)
    try:
        assert server.stderr is not None
        await _measure(int((await server.stderr.readline()).rpartition(b":")[2]))
    finally:
        server.kill()
        await server.wait()


def main() -> None:
    asyncio.run(_with_a_server())
