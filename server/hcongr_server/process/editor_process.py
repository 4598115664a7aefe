"""Watches the editor's process, since LSP asks a server to exit once that is gone.

The end of the input usually says so too, but not while a process that the editor started holds
that pipe open.
"""

import os
import sys
import threading
import time
from contextlib import suppress

_POLL_SECONDS = 0.5


def end_with(process_id: int) -> None:
    # A process that cannot be seen even now is in another container, and says nothing.
    if sys.platform != "win32" and process_id > 0 and _is_alive(process_id):
        with suppress(RuntimeError):  # no thread to spare
            threading.Thread(target=_watch, args=(process_id,), daemon=True).start()


def _watch(process_id: int) -> None:
    while _is_alive(process_id):
        time.sleep(_POLL_SECONDS)
    os._exit(1)


def _is_alive(process_id: int) -> bool:
    try:
        os.kill(process_id, 0)  # signal 0 is not sent
    except OSError as error:
        return isinstance(error, PermissionError)
    return True
