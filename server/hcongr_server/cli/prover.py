"""`hcongr prover`: the small server that the Lean and Rocq tactics start."""

from argparse import Namespace

from hcongr_protocol.framing import BrokenStream
from hcongr_server.cli.exits import Exit, Refusal
from hcongr_server.prover import stdio


def run(options: Namespace) -> int:
    try:
        stdio.serve()
    except BrokenStream as error:
        raise Refusal(str(error)) from None
    return Exit.SUCCESS
