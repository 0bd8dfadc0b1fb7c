"""The processor time of a tree of processes, in seconds."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import psutil

#: The kernel counts the time of a process's dead children in steps of 10 ms.
_ROUNDING_SECONDS = 0.02
#: CPUCLOCK_SCHED in Linux's <linux/posix-timers.h>.
_SCHEDULER_CLOCK = 2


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
