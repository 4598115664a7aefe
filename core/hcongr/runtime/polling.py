"""The one step of a job that is never compiled.

Going through it is what lets the interpreter switch threads and deliver Ctrl-C while compiled code
runs.
"""

from collections.abc import Callable


def interpreted(poll: Callable[[], None]) -> None:
    """Call `poll` from a frame that the interpreter runs."""
    poll()
