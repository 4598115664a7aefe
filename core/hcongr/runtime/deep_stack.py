"""A thread with a large stack, for work that goes deep."""

import sys
import threading
from collections.abc import Callable
from typing import Final, TypeVar

from hcongr.kernel.errors import LimitError
from hcongr.kernel.meter import MAX_DEPTH
from hcongr.runtime.jobs import Job
from hcongr.runtime.turns import WAIT_SECONDS

T = TypeVar("T")

_DEEP_STACK: Final = 128 << 20
_FRAMES_PER_STEP: Final = 12


class DeepStack:
    """Runs a job on a thread with a large stack, and then puts the process's settings back."""

    _guard = threading.Lock()
    _users = 0
    _usual_limit = 0

    @classmethod
    def run(cls, job: Job, work: Callable[[], T]) -> T:
        results: list[T] = []
        errors: list[BaseException] = []
        done = threading.Event()

        def main() -> None:
            job.thread = threading.get_ident()
            try:
                job.begin(job.budget, 0, MAX_DEPTH)
                results.append(job.do(work))
            except RecursionError:
                errors.append(LimitError("this is nested past the interpreter's limit"))
            except BaseException as error:
                errors.append(error.with_traceback(None))
            finally:
                job.end()
                cls._leave()
                done.set()

        cls._start(main)
        try:
            while not done.wait(WAIT_SECONDS):
                pass
        finally:
            job.is_abandoned = True
            done.wait()
        if errors:
            raise errors.pop()
        return results.pop()

    @classmethod
    def _start(cls, main: Callable[[], None]) -> None:
        with cls._guard:
            usual_size = threading.stack_size(_DEEP_STACK)
            if not cls._users:
                cls._usual_limit = sys.getrecursionlimit()
                sys.setrecursionlimit(max(cls._usual_limit, MAX_DEPTH * _FRAMES_PER_STEP))
            cls._users += 1
            try:
                threading.Thread(target=main, daemon=True).start()
                return
            except RuntimeError:
                pass
            finally:
                threading.stack_size(usual_size)
        cls._leave()
        raise MemoryError("there is no memory for the stack that a deeply nested term needs")

    @classmethod
    def _leave(cls) -> None:
        with cls._guard:
            cls._users -= 1
            if not cls._users:
                sys.setrecursionlimit(cls._usual_limit)
