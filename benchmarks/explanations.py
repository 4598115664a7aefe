"""What an explanation costs beside a check: on the paper's applications, and in a hover."""

import gc
import shutil
import sys
import tempfile
import time
from pathlib import Path

import hcongr
from benchmarks import workloads
from benchmarks.measure import median, print_table, ratio, run
from hcongr.editor.hover import hover

_CASES = Path(__file__).parents[1] / "tests" / "cases"
APPLICATIONS = {"rev_app_step": "3-ematch.hcc", "safe_arithmetic": "3-safe-arithmetic.hcc"}
LONG_PROOFS = [("chain", 5_000), ("cascade", 5_000)]
_LIMIT = 60.0  # seconds


def alone(name: str, file_name: str) -> str:
    """The file without its other goals."""
    document = hcongr.Document(_CASES / file_name)
    document.check()
    text = document.text
    for goal in reversed(document.goals):
        text = text if goal.name == name else text[: goal.span.start] + text[goal.span.end :]
    return text


def applications(repeats: int) -> None:
    command = [shutil.which("hcongr") or sys.exit("`hcongr` is not on PATH")]
    rows = [["Goal", "`check`", "`explain`", "Against 3 × `check` + 0.5 s", "Minimal"]]
    for name, file_name in APPLICATIONS.items():
        text = alone(name, file_name)
        with tempfile.TemporaryDirectory() as temporary:
            folder = Path(temporary)
            (folder / "goal.hcc").write_text(text, "utf-8")
            check, explain = (
                median([run([*command, *words], "roved", _LIMIT, folder) for _ in range(repeats)])
                for words in (["check", "goal.hcc"], ["explain", "goal.hcc", "--goal", name])
            )
        document = hcongr.Document(text)
        document.check()
        is_minimal = document.explain(document.goals[0]).minimal
        share = ratio(explain.seconds, 3 * check.seconds + 0.5)
        rows.append([name, str(check), str(explain), share, "yes" if is_minimal else "no"])
    print_table("Explaining the paper's applications", rows)


def hovers() -> None:
    rows = [["Proof", "Check", "First hover on the goal's `=`"]]
    for family, size in LONG_PROOFS:
        text = workloads.write(family, size, "hcc")
        document = hcongr.Document(text, editable=True)
        started = time.process_time()
        document.check()
        checked = time.process_time()
        gc.collect()  # the server never leaves the check's young objects for a hover to walk
        asked = time.process_time()
        hover(document, text.rindex(" = ") + 1)
        times = (checked - started, time.process_time() - asked)
        rows.append([f"{family} {size:,}", *(f"{1000 * seconds:.0f} ms" for seconds in times)])
    print_table("The top of a long proof, in CPU time", rows)


def main(repeats: int = 3) -> None:
    applications(repeats)
    hovers()


if __name__ == "__main__":
    main()
