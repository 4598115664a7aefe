"""The limits that `set_option` and a request can change."""

from collections.abc import Mapping
from typing import Final

ROUNDS: Final = "ematch.rounds"
GENERATION: Final = "ematch.generation"
INSTANCES: Final = "ematch.instances"
TIME: Final = "ematch.timeMs"
UNFOLD: Final = "cc.unfold"
CRITICAL_PAIRS: Final = "cc.criticalPairs"
LINEAR_STEPS: Final = "cc.linearSteps"
SPLITS: Final = "grind.splits"
DEPTH: Final = "grind.depth"
CLASSICAL: Final = "grind.classical"

Options = dict[str, int]  # never changed once made

MAX_VALUE: Final = 1_000_000_000
DEFAULTS: Final[Options] = {
    ROUNDS: 300,
    GENERATION: 100,
    INSTANCES: 2_000,
    TIME: MAX_VALUE,  # no clock: the other limits count work
    UNFOLD: 2_000,
    CRITICAL_PAIRS: 2_000,
    LINEAR_STEPS: 20_000,
    SPLITS: 5_000,
    DEPTH: 8,
    CLASSICAL: 1,
}


def changed(options: Options, changes: Mapping[str, int]) -> Options:
    for name, value in changes.items():
        if name not in DEFAULTS:
            raise ValueError(f"unknown option `{name}`; there are {', '.join(DEFAULTS)}")
        if not isinstance(value, int) or not 0 <= value <= MAX_VALUE:
            raise ValueError(f"`{name}` must be a whole number from 0 to {MAX_VALUE:,}")
    return {**options, **changes}


def about_limit(options: Options, name: str) -> str:
    value = options[name]
    raised = min(max(2 * value, 1), MAX_VALUE)
    return f"the limit `{name}` = {value}; raise it with `set_option {name} {raised}`"
