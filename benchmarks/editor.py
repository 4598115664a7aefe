"""How soon an editor hears from the server, on a file of 1,000 goals in 5,000 lines.

Each edit changes one character of a goal, so that it turns unproved or proved again. It is timed
from sending `didChange` to having the diagnostics of that version. Figures are medians.
"""

import argparse
import asyncio
import statistics
import time
from typing import Any

from hcongr_protocol.client import Client
from hcongr_protocol.lsp import ContentChange, Position, Range

URI = "file:///benchmark.hcc"
DOCUMENT = {"textDocument": {"uri": URI}}
PAUSE_SECONDS = 0.1  # between keystrokes
CITED = 1  # the goal that the last line cites

HEADER = """\
variable (A : Type) (B : A → Type) (f : A → A) (g : A → A → A) (k : ∀ x, B x)
variable (p q : A) (pq : p = q)
"""
CONCLUSIONS = ["g (f a) p = g (f c) q", "k (g a p) ≍ k (g c q)", "f (f (g p a)) = f (f (g q c))"]


def goal(number: int) -> str:
    return f"""\
-- Goal {number}.
theorem t{number} (a b c d : A)
    (h₁ : a = b)
    (h₂ : b = c) :
    {CONCLUSIONS[number % len(CONCLUSIONS)]} := by cc
"""


def line_of(number: int) -> int:
    return HEADER.count("\n") + 5 * number


class Session:
    """An editor with one open document."""

    def __init__(self) -> None:
        self.version = 1
        self.published: asyncio.Queue[Any] = asyncio.Queue()

    def hear(self, method: str, params: Any) -> None:
        if method == "textDocument/publishDiagnostics":
            self.published.put_nowait(params)

    async def edit(self, client: Client, line: int, column: int, old: str, new: str) -> list[Any]:
        """Make an edit, and wait for its diagnostics."""
        self.version += 1
        where = Range(Position(line, column), Position(line, column + len(old)))
        client.change_document(URI, self.version, ContentChange(range=where, text=new))
        return await self.diagnostics()

    async def diagnostics(self) -> list[Any]:
        while (params := await self.published.get()).get("version") != self.version:
            pass
        return list(params["diagnostics"])


async def time_edits(session: Session, client: Client, number: int, repeats: int) -> float:
    seconds = []
    for old, new in [("b", "d"), ("d", "b")] * repeats:
        await asyncio.sleep(PAUSE_SECONDS)
        started = time.perf_counter()
        found = await session.edit(client, line_of(number) + 2, len("    (h₁ : a = "), old, new)
        seconds.append(time.perf_counter() - started)
        assert len(found) == 1 + (new == "d"), found
        rechecked = (await client.request("hcongr/goals", DOCUMENT))["rechecked"]
        assert rechecked == (2 if number == CITED else 1)
    return statistics.median(seconds)


async def time_hovers(client: Client, numbers: range) -> float:
    """The median time of hovers, each the first on its goal."""
    seconds = []
    for number in numbers:
        conclusion = CONCLUSIONS[number % len(CONCLUSIONS)].replace("≍", "=")
        position = {"line": line_of(number) + 4, "character": 4 + conclusion.index("=")}
        started = time.perf_counter()
        shown = await client.request("textDocument/hover", {**DOCUMENT, "position": position})
        seconds.append(time.perf_counter() - started)
        assert shown["contents"]["value"].startswith("Equal"), shown
    return statistics.median(seconds)


async def measure(goals: int, repeats: int) -> None:
    session = Session()
    text = HEADER + "".join(map(goal, range(goals))) + f"#check t{CITED}"
    async with Client.spawn(on_notification=session.hear) as client:
        await client.initialize()
        started = time.perf_counter()
        client.open_document(URI, text)
        while not await session.diagnostics():  # those of `#check`, on the last line
            pass
        cold = time.perf_counter() - started
        checked = (await client.request("hcongr/goals", DOCUMENT))["goals"]
        assert [found["status"] for found in checked] == ["proved"] * goals
        print(
            f"cold check          {cold * 1e3:7.1f} ms  {goals:,} goals, {line_of(goals):,} lines"
        )
        await asyncio.sleep(cold)  # the hints on hypotheses follow the check

        places = {"at the top": 0, "in the middle": goals // 2, "at the end": goals - 1}
        for place, number in {**places, "a cited goal": CITED}.items():
            edit = await time_edits(session, client, number, repeats)
            print(f"edit {place:<14} {edit * 1e3:7.1f} ms  {edit / cold:.1%} of cold")
        hover = await time_hovers(client, range(0, goals, max(goals // 50, 1)))
        print(f"hover               {hover * 1e3:7.1f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--goals", type=int, default=1_000)
    parser.add_argument("--repeats", type=int, default=10)
    options = parser.parse_args()
    asyncio.run(measure(options.goals, options.repeats))


if __name__ == "__main__":
    main()
