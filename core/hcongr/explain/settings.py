"""What a caller chooses about an explanation: its effort, and how its sources are located.

The API imports this at start-up, and the code that explains only when it is first needed.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Final

from hcongr.context.context import Binding
from hcongr.results import Span

Locator = Callable[[Binding], Span | None]  # where a hypothesis or a lemma is declared


@dataclass
class Effort:
    """The limits of one explanation, and which of its parts are wanted."""

    fuel: int  # how many edges the search for short routes may look at
    seconds: float  # for dropping hypotheses
    with_term: bool
    with_calc: bool = False
    most_steps: int | None = None  # if set, only the top of the proof is shown, and no tactic tried


THOROUGH: Final = Effort(300_000, 5.0, True)
WITH_CALC: Final = replace(THOROUGH, with_calc=True)
BRIEF: Final = Effort(5_000, 0.05, False, most_steps=24)  # for a hover; `proof` stays None
DRAWING: Final = replace(THOROUGH, with_term=False)


def nowhere(_: Binding) -> Span | None:
    return None
