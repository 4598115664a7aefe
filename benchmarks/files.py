"""Whole files, a process each: hcongr beside z3, cvc5, Lean's `grind` and Coq's `congruence`."""

import importlib.util
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from benchmarks import searches, workloads
from benchmarks.measure import Run, median, print_table, ratio, run

FAMILIES = [*workloads.FIRST_ORDER, "dependent"]
SEARCHES = {
    "reverse": [100, 200],
    "library": [1_000, 10_000],
    "diamond": [100, 1_000],
    "decoys": [1_000, 10_000],
    "sums": [100, 1_000],
}
TIME_LIMIT = 15.0
EXAMPLES = Path(__file__).resolve().parent.parent / "examples"

# cvc5's Python package has no command of its own.
_CVC5 = """
import sys, cvc5
terms = cvc5.TermManager()
solver = cvc5.Solver(terms)
parser = cvc5.InputParser(solver)
parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, sys.argv[1])
while not (command := parser.nextCommand()).isNull():
    print(command.invoke(solver, parser.getSymbolManager()), end="")
"""


@dataclass(frozen=True)
class Tool:
    """A prover, and how to run it on a problem."""

    name: str
    command: list[str]
    language: str
    suffix: str
    success: str  # what it prints when it has proved the goal


def _beside_python(name: str) -> str | None:
    return shutil.which(name, path=Path(sys.executable).parent) or shutil.which(name)


def tools() -> list[Tool]:
    found = [
        Tool("hcongr", [_beside_python("hcongr") or "hcongr", "check"], "hcc", "hcc", "proved")
    ]
    if z3 := _beside_python("z3"):
        found.append(Tool("z3", [z3], "smt2", "smt2", "unsat"))
    if importlib.util.find_spec("cvc5"):
        found.append(Tool("cvc5", [sys.executable, "-c", _CVC5], "smt2", "smt2", "unsat"))
    if lean := shutil.which("lean"):
        found.append(Tool("grind", [lean], "lean", "lean", ""))
    if coqc := shutil.which("coqc"):
        found.append(Tool("Coq", [coqc], "coq", "v", ""))
    return found


def _race(family: str, size: int, racers: list[Tool], repeats: int) -> dict[str, Run]:
    """Time the tools in turns, so that a slow moment of the machine hits them alike."""
    runs: dict[str, list[Run]] = {tool.name: [] for tool in racers}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for tool in racers:
            problems = searches if family in SEARCHES else workloads
            text = problems.write(family, size, tool.language)
            (folder / f"problem.{tool.suffix}").write_text(text, encoding="utf-8")
        for _ in range(repeats):
            for tool in racers:
                done = runs[tool.name]
                if not done or not done[0].fault:
                    limit = TIME_LIMIT * (20 if tool.name == "hcongr" else 1)
                    command = [*tool.command, f"problem.{tool.suffix}"]
                    done.append(run(command, tool.success, limit, folder))
    return {tool: median(found) for tool, found in runs.items()}


def _rows(
    family: str, sizes: list[int], everyone: list[Tool], repeats: int
) -> tuple[list[list[str]], list[str]]:
    """A row for each size, and one that says how hcongr's cost grows to the last size."""
    racers = [
        tool for tool in everyone if family != "dependent" or tool.language in ("hcc", "lean")
    ]
    rows: list[list[str]] = []
    mine: list[Run] = []
    for size in sizes:
        results = _race(family, size, racers, repeats)
        racers = [tool for tool in racers if not results[tool.name].fault]
        mine.append(results.get("hcongr", Run(0, 0, "failed")))
        z3 = results.get("z3")
        is_comparable = z3 is not None and not z3.fault and not mine[-1].fault
        against = ratio(mine[-1].seconds, z3.seconds) if z3 and is_comparable else ""
        rows.append(
            [family, f"{size:,}", *[str(results.get(t.name, "")) for t in everyone], against]
        )
    if len(mine) < 2 or mine[-1].fault:
        return rows, [family, "", "", ""]
    small, large = mine[-2:]
    costs = ratio(large.seconds, small.seconds), ratio(large.mebibytes, small.mebibytes)
    return rows, [family, f"{sizes[-2]:,} to {sizes[-1]:,}", *costs]


def _compare(title: str, sizes: dict[str, list[int]], everyone: list[Tool], repeats: int) -> None:
    found = [_rows(family, each, everyone, repeats) for family, each in sizes.items()]
    heading = ["Family", "Size", *[tool.name for tool in everyone], "hcongr / z3"]
    rows = [row for family_rows, _ in found for row in family_rows]
    print_table(f"{title}: CPU time and peak memory, median of {repeats}", [heading, *rows])
    growth = [row for _, row in found if row[1]]
    if growth:
        print_table("How hcongr's cost grows", [["Family", "Size", "Time", "Memory"], *growth])


def main(sizes: list[int], repeats: int) -> None:
    everyone = tools()
    _compare("Whole files", dict.fromkeys(FAMILIES, sizes), everyone, repeats)
    _time_examples(everyone[0])


def with_search(is_quick: bool, repeats: int) -> None:
    sizes = {family: each[:1] if is_quick else each for family, each in SEARCHES.items()}
    everyone = [tool for tool in tools() if tool.name in ("hcongr", "z3", "grind")]
    _compare("Problems that need search", sizes, everyone, repeats)


def _time_examples(hcongr: Tool) -> None:
    rows = [["File", "hcongr"]]
    with tempfile.TemporaryDirectory() as name:
        for path in sorted(EXAMPLES.glob("*.hcc")):
            command = [*hcongr.command, str(path)]
            runs = [run(command, hcongr.success, TIME_LIMIT, Path(name)) for _ in range(9)]
            rows.append([path.name, str(median(runs))])
    print_table("The examples, median of 9", rows)
