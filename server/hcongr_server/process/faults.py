"""What is said when something goes wrong that is not the input's fault."""

import os

OUT_OF_MEMORY = "out of memory: this needs more than the memory limit of the process allows"


def describe(error: BaseException) -> str:
    """A fault in one line. `HCONGR_DEBUG=1` also prints its traceback on standard error."""
    if isinstance(error, MemoryError):
        error.__traceback__ = None  # its frames hold what filled the memory
        return OUT_OF_MEMORY
    if os.environ.get("HCONGR_DEBUG"):
        import traceback

        traceback.print_exception(error)
    detail = str(error).partition("\n")[0][:200]
    return f"internal error, which is a bug in hcongr ({type(error).__name__}: {detail})"
