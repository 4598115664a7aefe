"""`hcongr prover` answers first, and frees memory afterwards."""

import gc
import sys
import weakref

import msgspec
import pytest

from hcongr import runtime
from hcongr.budget import Budget
from hcongr.kernel import interning
from hcongr.kernel.terms import numeral
from hcongr.runtime.sweeper import sweeper
from hcongr_protocol import prove
from hcongr_server.prover.collector import Collector
from hcongr_server.prover.service import Service
from tests.hosts.test_prove import REQUEST


class Cycle:
    def __init__(self):
        self.itself = self


@pytest.fixture
def collector():
    was_enabled = gc.isenabled()
    yield Collector()
    if was_enabled:
        gc.enable()


def litter():
    """Make unused terms until a sweep is due. The answer is how many terms there are then."""
    runtime.tidy()
    value = 10**30
    while not sweeper.is_due():
        numeral(value := value + 1)
    return len(interning.entries)


def test_the_result_comes_before_the_sweep():
    early = []
    params = msgspec.json.decode(msgspec.json.encode(REQUEST), type=prove.ProveParams)
    work = Service().accept(params, lambda result: early.append((result, len(interning.table))))
    litter()
    before = len(interning.table)
    result = work(Budget())
    ((same, terms),) = early
    assert same == result and result.status == "proved"
    assert len(interning.table) < terms and before <= terms


def test_unused_terms_are_swept_only_while_no_request_waits(collector):
    before = litter()
    collector.collect(lambda: False)
    assert len(interning.entries) == before
    collector.collect(lambda: True)
    assert len(interning.entries) < before and not sweeper.is_due()


def test_young_cycles_are_freed_at_once_and_old_ones_when_the_heap_has_doubled(collector):
    runtime.tidy()
    old = Cycle()
    young_is_alive, old_is_alive = weakref.ref(Cycle()), weakref.ref(old)
    collector.collect(lambda: True)
    assert young_is_alive() is None
    del old
    collector.collect(lambda: True)
    assert old_is_alive() is not None
    ballast = [object() for _ in range(2 * sys.getallocatedblocks())]
    collector.collect(lambda: True)
    assert ballast and old_is_alive() is None
