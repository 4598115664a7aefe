"""`launcher.py SECONDS OUTPUT COMMAND...` prints the command's times, peak KiB and wait status."""

import os
import signal
import sys
import time


def main(limit: str, output: str, *command: str) -> None:
    sink = os.open(output, os.O_WRONLY | os.O_CREAT | os.O_TRUNC)
    redirects = [(os.POSIX_SPAWN_DUP2, sink, stream) for stream in (1, 2)]
    started = time.perf_counter()
    child = os.posix_spawnp(command[0], command, os.environ, file_actions=redirects)
    signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
    signal.setitimer(signal.ITIMER_REAL, float(limit))
    _, status, usage = os.wait4(child, 0)
    signal.setitimer(signal.ITIMER_REAL, 0)
    print(usage.ru_utime + usage.ru_stime, time.perf_counter() - started, usage.ru_maxrss, status)


if __name__ == "__main__":
    main(*sys.argv[1:])
