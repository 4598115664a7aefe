"""`hcongr` proves, with no axiom, each goal that `congruence` proves in some real files."""

import pytest

from tests.rocq.replay import FILES, replay

CALLS = dict(zip(FILES, [56, 84, 105, 12, 25, 18, 6, 7, 12, 14, 16, 4], strict=True))


@pytest.mark.parametrize("name", FILES)
def test_every_call_of_congruence_is_a_hit(name):
    outcome = replay(name)
    assert (outcome.faults, outcome.hits) == ([], CALLS[name])
