"""The passes over a goal. Excluded middle is tried only when a constructive search has failed."""

from typing import Final


class Pass:
    """A logic, and how many subgoals may fail, and how deeply those of the facts may nest."""

    def __init__(self, is_classical: bool, subgoals: int, nesting: int) -> None:
        self.is_classical = is_classical
        self.subgoals = subgoals
        self.nesting = nesting


CONSTRUCTIVE: Final = Pass(False, 24, 1)
CLASSICAL: Final = Pass(True, 24, 3)
THOROUGH: Final = Pass(False, 400, 5)  # once the goal is known to hold classically
