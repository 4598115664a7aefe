"""The ways in which the kernel refuses."""


class KernelError(Exception):
    """The term or declaration is ill-formed."""


class LimitError(Exception):
    """The work went past a stated limit. The message names it."""


class TooDeepError(Exception):
    """The work needs more stack than this thread is known to have, and must start again."""
