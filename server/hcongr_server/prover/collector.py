"""Frees memory between requests, so that no answer waits for that."""

import gc
import sys
from collections.abc import Callable

from hcongr import runtime
from hcongr.runtime.sweeper import sweeper

_GROWTH = 2  # of the heap, from one full collection to the next


class Collector:
    """Stands in for the automatic cyclic collector, which it switches off."""

    def __init__(self) -> None:
        gc.disable()
        self._blocks = sys.getallocatedblocks()  # after the last full collection

    def collect(self, is_idle: Callable[[], bool]) -> None:
        """Free the last request's cycles, and unused terms for as long as no request waits."""
        gc.collect(0)
        # A search that is stopped sweeps nothing, and those are the ones that make most terms.
        while sweeper.is_due() and is_idle():
            runtime.run(lambda: None, None)  # each job ends with a short turn of sweeping
        # A full collection cannot be stopped, so it should not walk what a sweep will free.
        if not sweeper.is_due() and sys.getallocatedblocks() > _GROWTH * self._blocks:
            gc.collect()
            self._blocks = sys.getallocatedblocks()
