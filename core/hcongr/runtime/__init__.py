"""Runs the core for any thread: in fair turns, with deadlines, and freeing what is dropped."""

from hcongr.runtime.freeing import collect, has_dropped_closures, leave_freeing_to_caller, tidy
from hcongr.runtime.jobs import resume_collecting, wait_for_others
from hcongr.runtime.stacks import COMPILED, run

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
