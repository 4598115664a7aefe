"""One line above each goal: how it fared, and on what it rests."""

from typing import Final

from hcongr.results import Goal, Status

_MAX_NAMES: Final = 6
_FAILURES: Final = {
    Status.UNPROVED: "✗ unproved",
    Status.LIMIT: "✗ stopped at a limit",
    Status.ERROR: "✗ error",
}


def summary(goal: Goal) -> str:
    if goal.status != Status.PROVED:
        return _FAILURES[goal.status]
    if not goal.hypotheses:
        return "✓ proved without hypotheses"
    return f"✓ proved from {some_of(goal.hypotheses)}"


def some_of(names: list[str]) -> str:
    """The first few names, and how many more there are.

    >>> some_of(list("abcdefgh"))
    'a, b, c, d, e, f and 2 more'
    """
    more = len(names) - _MAX_NAMES
    return ", ".join(names[:_MAX_NAMES]) + (f" and {more:,} more" if more > 0 else "")
