"""The Lean tactic beside `grind`, on theorems of Lean's library. It needs `lake` on the PATH.

`python -m benchmarks.lean_tactic [SEED [THINNING]]` keeps one in THINNING of the sample. The tactic
runs as native code, as under `lake build` and in an editor. With `--interpreted` it runs as under
`lake env lean`, which does not load that code.
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from benchmarks.measure import print_table, ratio

PACKAGE = Path(__file__).parents[1] / "tactics" / "lean"
GRIND, HCONGR = TACTICS = ("grind only", "hcongr only")
PROVED = ("hit", "classical")
GOAL = "example (f : Nat → Nat) (a b : Nat) (h : a = b) : f a = f b := by "
FIRST_CALL = f"""import Hcongr
import Lean
open Lean Elab in elab "#timed " c:command : command => do
  let start ← IO.monoNanosNow
  Command.elabCommand c
  IO.println ((← IO.monoNanosNow) - start)
set_option Elab.async false
#timed {GOAL} hcongr
"""

Row = dict[str, Any]


def lean(source: str, interpreted: bool) -> str:
    command = ["lake", "--quiet", *(["env"] if interpreted else []), "lean"]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "Measured.lean")
        file.write_text(source, encoding="utf-8")
        return subprocess.check_output([*command, str(file)], cwd=PACKAGE, encoding="utf-8")


def survey(seed: int, thinning: int, interpreted: bool) -> list[Row]:
    source = Path(__file__).with_name("Survey.lean").read_text(encoding="utf-8")
    output = lean(f'{source}\n#survey {seed} {thinning} "{GRIND}" "{HCONGR}"\n', interpreted)
    return [json.loads(line) for line in output.splitlines()]


def print_outcomes(rows: list[Row]) -> None:
    """A use of choice is a tactic's own if neither the statement nor a given lemma has it."""
    table = [["Set", "Tactic", "Goals", "Proved", "Choice", "Own choice", "Faults", "Slowest"]]
    for name in ("dependent", "general"):
        for tactic in TACTICS:
            tried = [row for row in rows if (row["set"], row["tactic"]) == (name, tactic)]
            proved = [row for row in tried if row["outcome"] in PROVED]
            classical = [row for row in proved if row["outcome"] == "classical"]
            own = [row for row in classical if not row["inherits"]]
            faults = [row for row in tried if row["outcome"] in ("rejected", "error")]
            counts = [str(len(group)) for group in (tried, proved, classical, own, faults)]
            slowest = max([row["first"] for row in tried], default=0) / 1e6
            table.append([name, tactic, *counts, f"{slowest:.1f} s"])
    print_table("Theorems of Lean's library", table)


def print_times(rows: list[Row]) -> None:
    pairs = zip(rows[::2], rows[1::2], strict=True)
    both = [pair for pair in pairs if all(row["outcome"] in PROVED for row in pair)]
    table = [["Median", GRIND, HCONGR, "Ratio"]]
    for title, field in (("As the goal first comes", "first"), ("The same goal again", "again")):
        theirs, mine = (statistics.median(pair[i][field] for pair in both) / 1e3 for i in (0, 1))
        table.append([title, f"{theirs:.1f} ms", f"{mine:.1f} ms", ratio(mine, theirs)])
    print_table(f"A warm call, on the {len(both)} goals that both prove", table)


def check_seconds() -> float:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "small.hcc")
        file.write_text(f"{GOAL}cc\n", encoding="utf-8")
        started = time.perf_counter()
        subprocess.check_output([os.environ.get("HCONGR") or "hcongr", "check", file])
        return time.perf_counter() - started


def print_first_call(interpreted: bool) -> None:
    runs = [(int(lean(FIRST_CALL, interpreted)) / 1e9, check_seconds()) for _ in range(5)]
    first, check = (statistics.median(column) for column in zip(*runs, strict=True))
    row = [f"{first * 1e3:.0f} ms", f"{check * 1e3:.0f} ms", ratio(first, check)]
    print_table("Starting", [["The first call", "`hcongr check` of that goal", "Ratio"], row])


def main(seed: int = 0, thinning: int = 1, *, interpreted: bool = False) -> None:
    if shutil.which("lake") is None:
        print("\nThe Lean tactic is not measured, since `lake` is not on the PATH.")
        return
    subprocess.run(["lake", "build", "--quiet"], cwd=PACKAGE, check=True)
    print_first_call(interpreted)
    rows = survey(seed, thinning, interpreted)
    print_outcomes(rows)
    print_times(rows)


if __name__ == "__main__":
    numbers = [int(word) for word in sys.argv[1:] if word != "--interpreted"]
    main(*numbers, interpreted="--interpreted" in sys.argv)
