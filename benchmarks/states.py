"""Incremental questions through the Python APIs of hcongr and z3, and what a branch costs."""

import gc
import itertools
import random
import statistics
import time
import tracemalloc
from collections.abc import Callable

import z3

import hcongr
from benchmarks import workloads
from benchmarks.measure import print_table, ratio

BATCHES = 15
BATCH = 500
BRANCHES = 10_000
SHARED_TABLES = 8
BRANCH_DEPTH = 1_000

Question = Callable[[str, str], None]


def _hcongr(size: int) -> hcongr.State:
    hypotheses = workloads.write("haystack", size, "hcc").splitlines()[:-1]
    return hcongr.load("\n".join(hypotheses))


def _ask_hcongr(base: hcongr.State) -> Question:
    def ask(x: str, y: str) -> None:
        if base.assume(f"{x} = {y}").query(f"f {x}", f"f {y}") != "equal":
            raise SystemExit("hcongr gave a wrong answer")

    return ask


def _ask_z3(size: int) -> Question:
    """The same questions for z3, which gets terms as objects and so parses nothing."""
    solver = z3.Solver()
    solver.from_string("\n".join(workloads.write("haystack", size, "smt2").splitlines()[:-1]))
    sort = z3.DeclareSort("A")
    f = z3.Function("f", sort, sort)
    constants = {f"x{i}": z3.Const(f"x{i}", sort) for i in range(size)}

    def ask(x: str, y: str) -> None:
        a, b = constants[x], constants[y]
        solver.push()
        solver.add(a == b, f(a) != f(b))
        if solver.check() != z3.unsat:
            raise SystemExit("z3 gave a wrong answer")
        solver.pop()

    return ask


def _pairs(size: int, count: int, rng: random.Random) -> list[tuple[str, str]]:
    return [(f"x{rng.randrange(size)}", f"x{rng.randrange(size)}") for _ in range(count)]


def _race(askers: list[tuple[Question, int]]) -> list[float]:
    """Seconds a question for each asker at its size: the median of batches, taken in turns."""
    times: list[list[float]] = [[] for _ in askers]
    for batch in range(BATCHES):
        for (ask, size), taken in zip(askers, times, strict=True):
            pairs = _pairs(size, BATCH, random.Random(batch))
            started = time.perf_counter()
            for x, y in pairs:
                ask(x, y)
            taken.append((time.perf_counter() - started) / BATCH)
    return [statistics.median(taken) for taken in times]


def _bytes_a_branch(base: hcongr.State, size: int) -> float:
    pairs = _pairs(size, BRANCHES, random.Random(BATCHES))
    hcongr.collect()
    tracemalloc.start()
    branches = [base.assume(f"{x} = {y}") for x, y in pairs]
    for branch, (x, y) in zip(branches, pairs, strict=True):
        branch.query(x, y)
    gc.collect()
    blocks = tracemalloc.take_snapshot().traces
    tracemalloc.stop()
    # A shared table that is moved meanwhile would count in full, though it is no larger.
    return sum(sorted(block.size for block in blocks)[:-SHARED_TABLES]) / BRANCHES


def _alternate(base: hcongr.State, size: int) -> None:
    """Questions on one long branch, beside the same on two such branches in turn."""
    branches = []
    for seed in range(2):
        state = base
        for x, y in _pairs(size, BRANCH_DEPTH, random.Random(-1 - seed)):
            state = state.assume(f"{x} = {y}")
        branches.append(_ask_hcongr(state))
    turns = itertools.cycle(branches)
    one, both = _race([(branches[0], size), (lambda x, y: next(turns)(x, y), size)])
    row = [f"{one * 1e6:.0f} µs", f"{both * 1e6:.0f} µs", ratio(both, one)]
    title = f"Branches {BRANCH_DEPTH:,} deep, over {size:,} hypotheses"
    print_table(title, [["On one", "Alternating between two", "Ratio"], row])


def main(sizes: list[int]) -> None:
    rows = [["Hypotheses", "hcongr", "z3", "hcongr / z3", f"Each of {BRANCHES:,} live branches"]]
    bases = {size: _hcongr(size) for size in sizes}
    askers = [(ask, n) for n, base in bases.items() for ask in (_ask_hcongr(base), _ask_z3(n))]
    figures = iter(_race(askers))
    for size, base in bases.items():
        mine, theirs = next(figures), next(figures)
        branch = f"{_bytes_a_branch(base, size):.0f} bytes"
        times = [f"{seconds * 1e6:.0f} µs" for seconds in (mine, theirs)]
        rows.append([f"{size:,}", *times, ratio(mine, theirs), branch])
    print_table("Assume an equation, ask a question, and go back", rows)
    size = min(max(sizes), 10_000)
    _alternate(bases[size], size)
