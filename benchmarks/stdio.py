"""What a query costs over standard input and output, beside an empty request to the same server.

The empty request is `hcongr/release` of no states. Each figure is the median time from sending a
request to having its result, with the two kinds taking turns.
"""

import argparse
import asyncio
import statistics
import time
from collections.abc import Awaitable, Callable

from hcongr_protocol.client import Client
from hcongr_protocol.messages import DeclareParams, QueryParams, ReleaseParams
from hcongr_protocol.methods import DECLARE, QUERY, RELEASE

BATCH = 50


def chain(length: int) -> str:
    lines = ["variable (A : Type) (f : A → A)"]
    lines += [f"variable (x{i} : A)" for i in range(length + 1)]
    lines += [f"variable (h{i} : x{i} = x{i + 1})" for i in range(length)]
    return "\n".join(lines)


async def timed(request: Callable[[int], Awaitable[None]], numbers: range) -> list[float]:
    seconds = []
    for number in numbers:
        started = time.perf_counter()
        await request(number)
        seconds.append(time.perf_counter() - started)
    return seconds


async def measure(hypotheses: int, requests: int) -> tuple[float, float]:
    async with Client.spawn() as client:
        state = (await client.call(DECLARE, DeclareParams(chain(hypotheses)))).state

        async def empty(_number: int) -> None:
            await client.call(RELEASE, ReleaseParams([]))

        async def query(number: int) -> None:
            lhs, rhs = (f"f x{number * step % hypotheses}" for step in (1, 7))
            answer = await client.call(QUERY, QueryParams(lhs, rhs, state=state))
            assert answer.verdict == "equal"

        empties, queries = [], []
        for first in range(0, requests, BATCH):
            empties += await timed(empty, range(first, first + BATCH))
            queries += await timed(query, range(first, first + BATCH))
    return statistics.median(empties), statistics.median(queries)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hypotheses", type=int, default=10_000)
    parser.add_argument("--requests", type=int, default=5_000)
    options = parser.parse_args()
    empty, query = asyncio.run(measure(options.hypotheses, options.requests))
    print(f"empty request  {empty * 1e3:.3f} ms")
    print(f"query          {query * 1e3:.3f} ms, over {options.hypotheses:,} hypotheses")
    print(f"ratio          {query / empty:.2f}")


if __name__ == "__main__":
    main()
