"""A file of many hard goals in one process and in two, beside what the machine's cores allow."""

import statistics
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks import searches
from benchmarks.files import tools
from benchmarks.measure import print_table, ratio, run

GOAL_COUNTS = [40, 200]
TIME_LIMIT = 300.0


def hard_goals(count: int) -> str:
    *context, goal = searches.write("reverse", 40, "hcc").splitlines()
    goals = [goal.replace("theorem goal", f"theorem goal{n}") for n in range(count)]
    return "\n".join([*context, *goals])


def check(text: str, jobs: int) -> tuple[float, bytes]:
    """The wall time and the output."""
    command = [*tools()[0].command, "goals.hcc", "--json", "--jobs", str(jobs)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "goals.hcc").write_text(text, encoding="utf-8")
        return run(command, "proved", TIME_LIMIT, folder).elapsed, (folder / "output").read_bytes()


def check_twice_at_once(text: str) -> float:
    """The mean wall time of two unrelated processes. Cores that share hardware slow each other."""
    with ThreadPoolExecutor(2) as pool:
        return statistics.mean(seconds for seconds, _ in pool.map(check, [text] * 2, [1] * 2))


def row(count: int, repeats: int) -> list[str]:
    text = hard_goals(count)
    times: list[tuple[float, float, float]] = []
    outputs: set[bytes] = set()
    for _ in range(repeats):
        (one, alone), (two, shared) = check(text, 1), check(text, 2)
        times.append((one, two, check_twice_at_once(text)))
        outputs |= {alone, shared}
    one, two, side_by_side = map(statistics.median, zip(*times, strict=True))
    ratios = [ratio(one, two), ratio(2 * one, side_by_side)]
    return [
        str(count),
        f"{one:.2f} s",
        f"{two:.2f} s",
        *ratios,
        "no" if len(outputs) > 1 else "yes",
    ]


def main(is_quick: bool, repeats: int) -> None:
    heading = ["Goals", "One process", "Two", "Speed-up", "Two unrelated checks", "The same bytes"]
    rows = [row(count, repeats) for count in (GOAL_COUNTS[:1] if is_quick else GOAL_COUNTS)]
    print_table("Hard goals in one file: wall time", [heading, *rows])
