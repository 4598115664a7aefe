"""Runs the benchmarks and prints their tables: `python -m benchmarks [--quick] [PART ...]`."""

import argparse
import platform
import subprocess
import sys
from collections.abc import Callable

import hcongr
from benchmarks import cores, explanations, fairness, files, lean_tactic, states, stopping

PARTS = [
    "files",
    "searches",
    "cores",
    "explanations",
    "lean",
    "states",
    "stdio",
    "fairness",
    "editor",
    "stopping",
]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    parser.add_argument("--quick", action="store_true", help="small problems, once each")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"unknown part: {min(unknown)}")
    sizes = [100, 1_000] if arguments.quick else [100, 1_000, 10_000, 100_000]
    build = "compiled" if hcongr.COMPILED else "pure Python"
    print(f"hcongr {hcongr.__version__} ({build}), Python {platform.python_version()}")
    repeats = 1 if arguments.quick else 3
    many = 1 if arguments.quick else 9  # a short run varies more
    parts: dict[str, Callable[[], None]] = {
        "files": lambda: files.main(sizes, repeats),
        "searches": lambda: files.with_search(arguments.quick, many),
        "cores": lambda: cores.main(arguments.quick, many),
        "states": lambda: states.main(sizes),
        "explanations": lambda: explanations.main(repeats),
        "lean": lambda: lean_tactic.main(0, 20 if arguments.quick else 1),
        "fairness": fairness.main,
        "stopping": stopping.main,
    }
    for part in arguments.parts or PARTS:
        if part in parts:
            parts[part]()
        else:
            print(flush=True)
            subprocess.run([sys.executable, "-m", f"benchmarks.{part}"], check=True)


if __name__ == "__main__":
    main()
