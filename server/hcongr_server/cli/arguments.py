"""The grammar of the command line."""

import argparse
import math
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import hcongr
from hcongr_server.process import limits

_EXIT_CODES = (
    "Exits with 0 when all is proved, 1 when a goal is unproved or hit a limit, "
    "and 2 on an error in the input."
)
# argparse formats each argument as it is added. Without a width, that imports `shutil`, slowly.
_WHILE_BUILDING = partial(argparse.HelpFormatter, width=80)


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    return grammar().parse_args(argv)


def grammar() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="hcongr",
        description="Are these equal, and why? Congruence closure for dependent type theory.",
        formatter_class=_WHILE_BUILDING,
    )
    build = "compiled" if hcongr.COMPILED else "pure Python"
    version = f"hcongr {hcongr.__version__} ({build})"
    parser.add_argument("--version", action="version", version=version)
    parser.set_defaults(color="auto")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, summary: str, epilog: str | None = None) -> argparse.ArgumentParser:
        description = f"{summary[0].upper()}{summary[1:]}."
        return commands.add_parser(
            name,
            help=summary,
            description=description,
            epilog=epilog,
            formatter_class=_WHILE_BUILDING,
        )

    _check(command("check", "check files, and report each goal that is not proved", _EXIT_CODES))
    _explain(command("explain", "say why goals hold, or why no proof was found", _EXIT_CODES))
    _export(command("export", "translate a file for another prover"))
    _serve(command("serve", "run the language server and JSON-RPC service"))
    command("prover", "prove goals for the tactics of Lean and Rocq, which start it themselves")
    completion = command("completion", "print the script that completes this command in a shell")
    completion.add_argument("shell", choices=["bash", "zsh", "fish", "tcsh"], help="the shell")
    for each in (parser, *commands.choices.values()):
        each.formatter_class = argparse.HelpFormatter
    return parser


def _check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="+",
        metavar="PATH",
        help="a file, a folder to search for .hcc files, or - for standard input",
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print the report as JSON")
    form.add_argument("--github", action="store_true", help="print annotations for GitHub Actions")
    parser.add_argument("-q", "--quiet", action="store_true", help="print only the errors")
    parser.add_argument(
        "-w", "--watch", action="store_true", help="check again whenever a file changes"
    )
    parser.add_argument(
        "-j",
        "--jobs",
        type=_number(1),
        metavar="N",
        help="use N processes: a file each, if there are several files",
    )
    _add_timeout(parser)
    _add_common(parser)


def _explain(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "path",
        metavar="FILE[:LINE]",
        help="a file, or - for standard input; with a line, only the goal there",
    )
    parser.add_argument("--goal", metavar="NAME", help="only the goal of this name or line number")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print the explanations as JSON")
    form.add_argument("--dot", action="store_true", help="draw classes and proof for Graphviz")
    parser.add_argument("--proof", action="store_true", help="also print the proof term")
    parser.add_argument("--calc", action="store_true", help="also print the proof as a calc")
    _add_timeout(parser)
    _add_common(parser)


def _export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", metavar="FILE", help="a file, or - for standard input")
    parser.add_argument("--to", required=True, choices=["lean", "rocq", "coq"], help="the prover")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write to this file, and not to standard output"
    )
    _add_common(parser)


def _serve(parser: argparse.ArgumentParser) -> None:
    channel = parser.add_mutually_exclusive_group()
    channel.add_argument(
        "--stdio", action="store_true", help="serve on standard input and output (the default)"
    )
    channel.add_argument(
        "--tcp",
        type=_number(0, 65535),
        metavar="PORT",
        help="serve any number of clients on 127.0.0.1; port 0 takes a free one",
    )
    parser.add_argument(
        "--max-states",
        type=_number(1),
        default=limits.MAX_STATES,
        metavar="N",
        help="how many states each client may hold (default: %(default)s)",
    )
    # Editors add this, as LSP recommends. `initialize` names the same process.
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)


def _add_timeout(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--timeout", type=_seconds, metavar="SECONDS", help="give up on a file after so long"
    )


def _add_common(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--color",
        choices=["auto", "always", "never"],
        default="auto",
        help="when to use colour (default: on a terminal)",
    )
    parser.add_argument(
        "--encoding",
        type=_encoding,
        metavar="NAME",
        help="the encoding of files without a byte-order mark, such as cp1251 (default: detect)",
    )


def _number(least: int, most: int = sys.maxsize) -> Callable[[str], int]:
    def number(text: str) -> int:
        if text.isdecimal() and least <= int(text) <= most:
            return int(text)
        bounds = f"of {least} or more" if most == sys.maxsize else f"from {least} to {most}"
        raise argparse.ArgumentTypeError(f"expected a whole number {bounds}, found `{text}`")

    return number


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise argparse.ArgumentTypeError(f"expected a number of seconds above 0, found `{text}`")


def _encoding(name: str) -> str:
    try:
        b"text".decode(name, "replace")
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(f"unknown text encoding `{name}`") from None
    return name
