"""Why a goal was not proved."""

from hcongr.search.attempt import Attempt
from hcongr.search.engine import Engine
from hcongr.search.problem import Problem


def hints_for(engine: Engine, problem: Problem, result: Attempt) -> tuple[list[str], list[str]]:
    """The hints, and statements that would each prove the goal."""
    return [], []
