"""The tables that make structurally equal terms and levels the same object.

An application is found through its function: see `terms.app`. All else is in `table`.
"""

from typing import Final, TypeVar

T = TypeVar("T")

table: Final[dict[object, object]] = {}
# Each interned application and each key of `table`, after its parts, so that they can be freed.
entries: Final[list[object]] = []


def enter(key: object, value: T) -> T:
    """Intern `value` under a key that is new."""
    table[key] = value
    entries.append(key)
    return value
