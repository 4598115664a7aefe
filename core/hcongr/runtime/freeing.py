"""Frees what released states and documents held, at once or in turns with other work."""

import gc
from collections import deque

from hcongr.runtime.stacks import run
from hcongr.runtime.sweeper import sweeper


def collect() -> None:
    """Free at once all that released states and documents held. It also happens by itself."""
    gc.collect()
    tidy()


def leave_freeing_to_caller() -> None:
    """Make large things wait for `tidy` or `collect`, which the caller then runs."""
    sweeper.teardowns = deque()


def has_dropped_closures() -> bool:
    return bool(sweeper.teardowns)


def tidy() -> None:
    """Free most of what `collect` would, but in turns: the collector stops every thread."""
    run(sweeper.sweep_all, None)
