"""A small process that outlives a killed worker just long enough to end its solvers.

It reads the number of each process group that starts, and the negative when that has ended.
"""

import os
import signal
import sys
from contextlib import suppress


def serve() -> None:
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        signal.signal(getattr(signal, name, signal.SIGTERM), signal.SIG_IGN)
    groups: set[int] = set()
    for group in map(int, sys.stdin):
        groups = groups | {group} if group > 0 else groups - {-group}
    for group in groups:
        kill_group(group)


def kill_group(leader: int) -> None:
    with suppress(OSError):
        if sys.platform == "win32":  # it has no groups
            os.kill(leader, signal.SIGTERM)
        else:
            os.killpg(leader, signal.SIGKILL)


def kill_descendants() -> None:
    """Of this process, whatever group they are in."""
    import psutil

    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            process.kill()
