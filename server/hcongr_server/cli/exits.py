"""The ways in which a command ends."""

from enum import IntEnum


class Exit(IntEnum):
    """The exit codes. Over several files, the greatest wins."""

    SUCCESS = 0
    UNPROVED = 1
    ERROR = 2
    BROKEN_PIPE = 141  # what a shell reports for a process that SIGPIPE ended


class Refusal(Exception):
    """The command cannot do what it was asked. The message says why."""
