"""Runs the core for any thread: in fair turns, with deadlines, and freeing what is dropped."""

from hcongr.runtime.jobs import (
    COMPILED,
    collect,
    has_dropped_closures,
    leave_freeing_to_caller,
    resume_collecting,
    run,
    tidy,
    wait_for_others,
)

__all__ = [
    "COMPILED",
    "collect",
    "has_dropped_closures",
    "leave_freeing_to_caller",
    "resume_collecting",
    "run",
    "tidy",
    "wait_for_others",
]
