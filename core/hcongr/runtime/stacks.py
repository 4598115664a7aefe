"""Runs a job on the caller's stack, and again on a larger one if it goes deep."""

from collections.abc import Callable
from typing import Final, TypeVar

from hcongr.budget import Budget
from hcongr.kernel import interning
from hcongr.kernel.errors import TooDeepError
from hcongr.runtime.deep_stack import DeepStack
from hcongr.runtime.jobs import Job, is_inside_job

T = TypeVar("T")

COMPILED: Final = not interning.__file__.endswith(".py")

_SHALLOW_DEPTH: Final = 200 if COMPILED else 60  # what any caller's stack has room for


def run(work: Callable[[], T], budget: Budget | None) -> T:
    """Do `work` in the core. It may be started twice: again on a larger stack, if it goes deep."""
    if budget is not None:
        if not hasattr(budget, "check"):
            raise TypeError(f"`budget` must be an hcongr.Budget, not {type(budget).__name__}")
        budget.check()
    if is_inside_job():
        return work()  # from a callback
    job = Job(budget)
    try:
        job.begin(budget, 0, _SHALLOW_DEPTH)
        return job.do(work)
    except (TooDeepError, RecursionError):
        pass
    finally:
        job.end()
    return DeepStack.run(job, work)
