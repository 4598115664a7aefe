"""hcongr's JSON-RPC interface: its messages, methods and errors, and a client that speaks it.

This package knows nothing of the prover. `docs/protocol.md` is its manual.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hcongr_protocol.client import Client

__all__ = ["Client"]


def __getattr__(name: str) -> object:
    """`Client` is imported on demand, so that the server does not pay for `asyncio`."""
    if name != "Client":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from hcongr_protocol.client import Client

    return Client
