"""What a tree of processes uses: processor time in seconds, and memory in bytes."""

import os
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

#: The kernel counts the time of a process's dead children in steps of 10 ms.
_ROUNDING_SECONDS = 0.02
#: CPUCLOCK_SCHED in Linux's <linux/posix-timers.h>.
_SCHEDULER_CLOCK = 2
#: The kernel's two counts of one peak may differ by this much.
_SLACK = 1.05


@dataclass
class Clock:
    """It never runs backwards, though a process can vanish with its time.

    That happens to the child of a parent that ignores SIGCHLD: see wait(2). What such a child had
    used when it was last seen is kept.
    """

    of_the_dead: float = 0
    _vanished: float = 0
    _last: float = 0

    def read(self, alive: Callable[[], Sequence[Any]]) -> float:
        seconds = self._total(alive())
        if seconds < self._last - _ROUNDING_SECONDS:
            # Once more, since a child may have passed its time to its parent during the count.
            seconds = self._total(alive())
        if seconds < self._last - _ROUNDING_SECONDS:
            self._vanished += self._last - seconds
        self._last = max(self._last, seconds)
        return self._last

    def _total(self, processes: Sequence[Any]) -> float:
        seconds = self.of_the_dead + self._vanished
        for process in processes:
            with suppress(psutil.Error, OSError):
                times = process.cpu_times()
                own = time.clock_gettime(_clock_of(process.pid))  # finer than its statistics
                seconds += own + times.children_user + times.children_system
        return seconds


def _clock_of(pid: int) -> int:
    """What clock_getcpuclockid(3) gives on Linux, which Python does not offer."""
    return ~pid << 3 | _SCHEDULER_CLOCK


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
