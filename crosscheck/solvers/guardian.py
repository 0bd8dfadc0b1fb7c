"""A small process that outlives a killed campaign just long enough to end its solvers.

It reads the number of each process group that starts, and the negative when that has ended.
"""

import os
import signal
import sys
from contextlib import suppress

#: Inherited by every descendant, so that one that left its group can still be found.
MARK = "CROSSCHECK_RUN"


def serve() -> None:
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        signal.signal(getattr(signal, name, signal.SIGTERM), signal.SIG_IGN)
    groups: set[int] = set()
    for group in map(int, sys.stdin):
        groups = groups | {group} if group > 0 else groups - {-group}
    if sys.platform != "win32":
        for group in groups:
            with suppress(OSError):
                os.killpg(group, signal.SIGKILL)
    kill_marked(sys.argv[2])


def kill_marked(mark: str) -> None:
    import psutil

    for pid in psutil.pids():
        with suppress(psutil.Error, OSError):
            process = psutil.Process(pid)
            if process.environ().get(MARK, "").startswith(mark):
                process.kill()
