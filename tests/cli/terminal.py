"""Running `hcongr` on a terminal, and reading the screen."""

import os
import select
import subprocess
from contextlib import contextmanager

from tests.cli.command import HCONGR
from tests.server.wire import PATIENCE_SECONDS

_LAST_WORDS = b"<the end>"


class Terminal:
    """It keeps the device open: what a read gives after a hang-up depends on the system."""

    def __init__(self, process, screen, device):
        self.process, self._screen, self._device = process, screen, device
        self.shown = b""

    def wait_for(self, words):
        while words not in self.shown:
            is_ready = select.select([self._screen], [], [], PATIENCE_SECONDS)[0]
            assert is_ready, f"exit status {self.process.poll()}, and on the screen: {self.shown}"
            self.shown += os.read(self._screen, 4096)

    def finish(self):
        """The exit status, and all that the process wrote."""
        status = self.process.wait(PATIENCE_SECONDS)
        os.write(self._device, _LAST_WORDS)
        self.wait_for(_LAST_WORDS)
        return status, self.shown.partition(_LAST_WORDS)[0].decode()


@contextmanager
def on_a_terminal(folder, *arguments, env=None, **options):
    screen, device = os.openpty()
    env = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | (env or {})
    streams = {"stdin": subprocess.DEVNULL, "stdout": device, "stderr": device}
    with subprocess.Popen([*HCONGR, *arguments], cwd=folder, env=env, **streams, **options) as run:
        try:
            yield Terminal(run, screen, device)
        finally:
            run.kill()
            os.close(device)
            os.close(screen)
