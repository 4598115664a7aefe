"""Whole files, a process each: hcongr beside z3, cvc5 and Coq's `congruence`."""

import importlib.util
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from benchmarks import workloads
from benchmarks.measure import Run, median, print_table, ratio, run

FAMILIES = [*workloads.FIRST_ORDER, "dependent"]
TIME_LIMIT = 25.0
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
    if coqc := shutil.which("coqc"):
        found.append(Tool("Coq", [coqc], "coq", "v", ""))
    return found


def _race(family: str, size: int, racers: list[Tool], repeats: int) -> dict[str, Run]:
    """Time the tools in turns, so that a slow moment of the machine hits them alike."""
    runs: dict[str, list[Run]] = {tool.name: [] for tool in racers}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for tool in racers:
            text = workloads.write(family, size, tool.language)
            (folder / f"problem.{tool.suffix}").write_text(text, encoding="utf-8")
        for _ in range(repeats):
            for tool in racers:
                done = runs[tool.name]
                if not done or not done[0].fault:
                    limit = TIME_LIMIT * (20 if tool.name == "hcongr" else 1)
                    command = [*tool.command, f"problem.{tool.suffix}"]
                    done.append(run(command, tool.success, limit, folder))
    return {tool: median(found) for tool, found in runs.items()}


def main(sizes: list[int], repeats: int) -> None:
    everyone = tools()
    rows = [["Family", "Hypotheses", *[tool.name for tool in everyone], "hcongr / z3"]]
    growth = [["Family", "Time", "Memory"]]
    for family in FAMILIES:
        racers = everyone[:1] if family == "dependent" else everyone
        mine: list[Run] = []
        for size in sizes:
            results = _race(family, size, racers, repeats)
            racers = [tool for tool in racers if not results[tool.name].fault]
            mine.append(results.get("hcongr", Run(0, 0, "failed")))
            z3 = results.get("z3")
            is_comparable = z3 is not None and not z3.fault and not mine[-1].fault
            cells = [str(results.get(tool.name, "")) for tool in everyone]
            against = ratio(mine[-1].seconds, z3.seconds) if z3 and is_comparable else ""
            rows.append([family, f"{size:,}", *cells, against])
        if len(mine) > 1 and not mine[-1].fault:
            small, large = mine[-2:]
            time, memory = (
                ratio(large.seconds, small.seconds),
                ratio(large.mebibytes, small.mebibytes),
            )
            growth.append([family, time, memory])
    print_table(f"Whole files: wall time and peak memory, median of {repeats}", rows)
    if len(sizes) > 1:
        print_table(f"hcongr from {sizes[-2]:,} to {sizes[-1]:,} hypotheses", growth)
    _time_examples(everyone[0])


def _time_examples(hcongr: Tool) -> None:
    rows = [["File", "hcongr"]]
    with tempfile.TemporaryDirectory() as name:
        for path in sorted(EXAMPLES.glob("*.hcc")):
            command = [*hcongr.command, str(path)]
            runs = [run(command, hcongr.success, TIME_LIMIT, Path(name)) for _ in range(9)]
            rows.append([path.name, str(median(runs))])
    print_table("The examples, median of 9", rows)
