"""hcongr's JSON-RPC interface: its messages, methods and errors, and a client that speaks it.

This package knows nothing of the prover. `docs/protocol.md` is its manual.
"""
