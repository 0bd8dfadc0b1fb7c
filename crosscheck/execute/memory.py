"""The memory of a tree of processes, in bytes."""

import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

#: The kernel's two counts of one peak may differ by this much.
_SLACK = 1.05


def exceeds(processes: Sequence[Any], limit: int) -> bool:
    """Resident sizes count a shared page for each process. The slower measure counts it once."""
    if _total(processes, _resident) <= limit:
        return False
    # Twice, since a fork or an exit in the middle of a count shifts the shares.
    return len(processes) == 1 or all(_total(processes, _proportional) > limit for _ in range(2))


def peak(processes: Sequence[Any]) -> int:
    """What they hold together now, or the most that one of them has held, if that is more."""
    together = _total(processes, _proportional if len(processes) > 1 else _resident)
    return max([together, *(high_water_mark(process.pid) for process in processes)])


def high_water_mark(pid: int) -> int:
    """Only Linux tells it, and 0 stands for no figure."""
    with suppress(OSError, IndexError):
        return int(Path(f"/proc/{pid}/status").read_bytes().split(b"VmHWM:")[1].split()[0]) << 10
    return 0


def peak_of_the_dead(ru_maxrss: int) -> int:
    """On Linux a child starts out with its parent's peak, so only a higher one is its own."""
    if sys.platform != "linux":
        return ru_maxrss
    return ru_maxrss << 10 if ru_maxrss << 10 > high_water_mark(os.getpid()) * _SLACK else 0


def _resident(process: Any) -> int:
    return int(process.memory_info().rss)


def _proportional(process: Any) -> int:
    try:
        info = process.memory_full_info()
    except psutil.AccessDenied:  # macOS tells this only to root
        return _resident(process)
    return int(getattr(info, "pss", info.uss))


def _total(processes: Sequence[Any], size: Callable[[Any], int]) -> int:
    sizes = []
    for process in processes:
        with suppress(psutil.Error):
            sizes.append(size(process))
    return sum(sizes)
