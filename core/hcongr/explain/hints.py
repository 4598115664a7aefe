"""Why a goal was not proved. Checking imports this, and loads the rest only when a goal fails."""

import re
from contextlib import suppress
from typing import TYPE_CHECKING, Final

from hcongr.context.options import TIME
from hcongr.kernel.errors import LimitError
from hcongr.search.attempt import Attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Problem

if TYPE_CHECKING:
    from hcongr.explain.spelling import Speller

_SUGGESTION: Final = re.compile(r"^`by ([^`]*)` (?:also )?proves it", re.MULTILINE)


def suggested_tactics(message: str) -> list[str]:
    """The tactics that the hints in a goal's message offer, as they would follow `by`."""
    return _SUGGESTION.findall(message)


def hints_for(
    engine: Engine,
    problem: Problem,
    result: Attempt,
    speller: "Speller | None" = None,
    is_quick: bool = False,
) -> tuple[list[str], list[str]]:
    """The hints, and statements that would each prove the goal. `is_quick` leaves `grind` out."""
    if result.failure is None:
        return [], []
    from hcongr.explain.advice import Adviser

    if engine.scope.reads is not None:
        engine.scope.reads.lemmas = True  # a hint may speak of any of them
    adviser = Adviser(engine, problem, result.failure, f"`{TIME}`" in result.message, speller)
    with suppress(LimitError):  # what has been found by then still holds
        adviser.run(tries_grind=not is_quick)
    return adviser.hints, adviser.missing
