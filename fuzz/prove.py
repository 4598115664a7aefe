"""Fuzzing of `hcongr/prove`, by damaging the requests of a real tactic.

    printf '#!/bin/sh\\ntee "$PWD/requests.$$" | hcongr "$@"\\n' > record && chmod +x record
    HCONGR=$PWD/record lean FILE.lean      # or rocq compile FILE.v
    python fuzz/prove.py SECONDS requests.*

Any other outcome than a result, a time-out or a JSON-RPC error is a fault.
"""

import copy
import json
import random
import sys
import time
import traceback
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec

import hcongr
from hcongr_protocol import prove
from hcongr_protocol.errors import RpcError
from hcongr_protocol.framing import Deframer
from hcongr_server.prover.service import Service

ODD_VALUES: list[Any] = [
    -1,
    0,
    1,
    2,
    10**9,
    2**70,
    "",
    "0",
    "-5",
    "Nat",
    "Eq",
    "é`\n",
    [],
    [0],
    None,
]


def recorded(path: Path) -> list[dict[str, Any]]:
    messages = [json.loads(b) for b in Deframer().feed(path.read_bytes()) if isinstance(b, bytes)]
    return [message["params"] for message in messages if message.get("method") == prove.METHOD]


def damage(params: dict[str, Any], rng: random.Random) -> None:
    """Change one value somewhere: mostly to a nearby one, which gets past the decoder."""
    holder: Any = params
    key: Any = rng.choice(["terms", "terms", "declarations", *params])
    while isinstance(inner := holder.get(key) if holder is params else holder[key], list | dict):
        if not inner or rng.random() < 0.1:
            break
        holder, key = (
            inner,
            rng.choice(list(inner if isinstance(inner, dict) else range(len(inner)))),
        )
    if isinstance(inner, int) and rng.random() < 0.8:
        holder[key] = rng.choice([inner + rng.randint(-3, 3), rng.randint(0, abs(inner))])
    elif isinstance(inner, list) and inner and rng.random() < 0.8:
        inner[rng.randrange(len(inner)) :] = rng.choices(inner, k=rng.randrange(3))
    elif holder is not params and rng.random() < 0.5:
        holder[key] = copy.deepcopy(
            rng.choice(list(holder.values() if isinstance(holder, dict) else holder))
        )
    else:
        holder[key] = copy.deepcopy(rng.choice(ODD_VALUES))


def outcome(requests: list[dict[str, Any]], rng: random.Random) -> str:
    """Send some of a recording on a new connection, with one request damaged."""
    sent = requests[: rng.randrange(len(requests)) + 1]
    victim = rng.choice([len(sent) - 1, len(sent) - 1, rng.randrange(len(sent))])
    sent[victim] = copy.deepcopy(sent[victim])
    for _ in range(rng.choice([1, 1, 2, 4])):
        damage(sent[victim], rng)
    service = Service()
    try:
        works = [service.accept(msgspec.convert(params, prove.ProveParams)) for params in sent]
        result = works[-1](hcongr.Budget(2_000))
    except (msgspec.ValidationError, RpcError, hcongr.TimedOut) as refusal:
        return type(refusal).__name__
    msgspec.json.encode(result)
    return str(result.status)


def main(seconds: str, *paths: str) -> None:
    recordings = [found for path in paths if (found := recorded(Path(path)))]
    outcomes: Counter[str] = Counter()
    deadline = time.process_time() + float(seconds)
    with suppress(KeyboardInterrupt):
        while time.process_time() < deadline:
            rng = random.Random(seed := outcomes.total())
            try:
                outcomes[outcome(rng.choice(recordings), rng)] += 1
            except Exception as fault:
                place = traceback.extract_tb(fault.__traceback__)[-1]
                kind = f"FAULT {type(fault).__name__} at {place.filename}:{place.lineno}"
                if kind not in outcomes:
                    print(f"Seed {seed}:", "".join(traceback.format_exception(fault)[-3:]))
                outcomes[kind] += 1
    print(*[f"{count:7,} {kind}" for kind, count in outcomes.most_common()], sep="\n")
    sys.exit(any(kind.startswith("FAULT") for kind in outcomes))


if __name__ == "__main__":
    main(*sys.argv[1:])
