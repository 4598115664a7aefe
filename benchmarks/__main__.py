"""Runs the benchmarks and prints their tables: `python -m benchmarks [--quick] [PART ...]`."""

import argparse
import platform
import subprocess
import sys
from pathlib import Path

import hcongr
from benchmarks import files, states, stopping

PARTS = ["files", "states", "stdio", "editor", "stopping"]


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
    for part in arguments.parts or PARTS:
        if part == "files":
            files.main(sizes, 1 if arguments.quick else 3)
        elif part == "states":
            states.main(sizes)
        elif part == "stopping":
            stopping.main()
        else:
            print(flush=True)
            subprocess.run([sys.executable, Path(__file__).with_name(f"{part}.py")], check=True)


if __name__ == "__main__":
    main()
