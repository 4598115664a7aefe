"""Colour a map by searching a tree of states over JSON-RPC.

    python examples/map_colouring.py

Each choice of a colour is a new state, made from the one before it. A choice that contradicts
the borders is a dead end, and to backtrack is simply to go on from an older state.
"""

import asyncio

from hcongr_protocol.client import Client
from hcongr_protocol.messages import AssertParams, DeclareParams, ExplainParams, ReleaseParams
from hcongr_protocol.methods import ASSERT, DECLARE, EXPLAIN, RELEASE

COLOURS = ["red", "green", "blue"]
REGIONS = ["west", "queensland", "victoria", "north", "south", "wales"]
BORDERS = [
    ("west", "north"),
    ("west", "south"),
    ("north", "south"),
    ("north", "queensland"),
    ("south", "queensland"),
    ("south", "wales"),
    ("south", "victoria"),
    ("queensland", "wales"),
    ("wales", "victoria"),
]
MAP = "\n".join(
    [
        "inductive Colour where",
        *(f"  | {colour}" for colour in COLOURS),
        f"variable ({' '.join(REGIONS)} : Colour)",
        *(f"variable ({one}_{other} : {one} ≠ {other})" for one, other in BORDERS),
    ]
)


async def colour_in(client: Client, state: str, regions: list[str]) -> dict[str, str] | None:
    """A colour for each of the regions that agrees with all that holds in `state`."""
    if not regions:
        return {}
    region, *others = regions
    for colour in COLOURS:
        choice = AssertParams(f"{region} = Colour.{colour}", f"{region}_{colour}", state=state)
        branch = await client.call(ASSERT, choice)
        try:
            if not branch.consistent:
                clash = await client.call(EXPLAIN, ExplainParams("False", state=branch.state))
                print(f"dead end: {', '.join(clash.hypotheses)}")
            elif (rest := await colour_in(client, branch.state, others)) is not None:
                return {region: colour, **rest}
        finally:
            await client.call(RELEASE, ReleaseParams([branch.state]))
    return None


async def main() -> None:
    async with Client.spawn() as client:
        blank = await client.call(DECLARE, DeclareParams(MAP))
        colouring = await colour_in(client, blank.state, REGIONS)
    if colouring is None:
        raise SystemExit("there is no colouring")
    for region, colour in colouring.items():
        print(f"{region} is {colour}")


if __name__ == "__main__":
    asyncio.run(main())
