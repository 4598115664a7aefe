"""How long after its `timeoutMs` a slow request is answered. Cancelling uses the same polls."""

import asyncio
import statistics
import time

from benchmarks import workloads
from benchmarks.measure import print_table
from hcongr_protocol.client import Client
from hcongr_protocol.errors import RpcError
from hcongr_protocol.messages import DeclareParams
from hcongr_protocol.methods import DECLARE

TIMEOUTS_MS = range(100, 1_100, 100)
COUNTDOWN = "example : @Nat.rec (fun _ => Bool) true (fun _ x => x) {} = true := rfl\n"
LOOP = """\
set_option ematch.instances 1000000
set_option ematch.generation 1000000
set_option ematch.rounds 1000000
example (f g h : Nat → Nat) (a b : Nat) (loop : ∀ x, f x = f (g x) ∧ f x = f (h x)) :
    f a = f b := by ematch
"""


def slow_sources() -> dict[str, str]:
    return {
        "100,000 hypotheses": workloads.write("cascade", 100_000, "hcc"),
        "A matching loop": LOOP,
        "Reduction": "".join(COUNTDOWN.format(40_000 + n) for n in range(200)),
    }


async def delay(client: Client, source: str, timeout_ms: int) -> float:
    """How late a time-out is answered, in milliseconds, with the sending of the source."""
    await client.call(DECLARE, DeclareParams(""))  # the server is ready for it
    started = time.perf_counter()
    try:
        await client.call(DECLARE, DeclareParams(source, timeout_ms=timeout_ms))
    except RpcError as error:
        if "timed out" in error.message:
            return (time.perf_counter() - started) * 1e3 - timeout_ms
        raise
    raise SystemExit("a request that should be slow was not")


async def measure() -> None:
    rows = [["Work", "Median", "Worst"]]
    for name, source in slow_sources().items():
        async with Client.spawn() as client:
            delays = [await delay(client, source, timeout) for timeout in TIMEOUTS_MS]
        rows.append([name, f"{statistics.median(delays):.0f} ms", f"{max(delays):.0f} ms"])
    print_table(f"From the deadline to the response, over {len(TIMEOUTS_MS)} deadlines", rows)


def main() -> None:
    asyncio.run(measure())
