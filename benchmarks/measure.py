"""One measurement: a fresh process builds an instance and times a method on it."""

import resource
import statistics
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crosscheck.execute.processes import Supervisor
from crosscheck.execute.result import Ending, Limits
from crosscheck.execute.sandbox import Sandbox
from dmwc_ref import Answer, Instance, verify

_REPEATS = 5
_ENOUGH_SECONDS = 6.0


@dataclass(frozen=True)
class Timing:
    """``seconds`` is a median. Where the method ran out of time, it is the limit."""

    seconds: float
    megabytes: float = 0
    value: Any = None
    finished: bool = True

    def __str__(self) -> str:
        return f"{self.seconds * 1000:,.1f}" if self.finished else f">{self.seconds * 1000:,.0f}"


def measure(
    method: Callable[[Any], Any],
    build: Callable[[], Any],
    limit: float = 20,
    repeats: int = _REPEATS,
) -> Timing:
    supervisor = Supervisor(threading.Event())
    sandbox = Sandbox(supervisor, _prepare, build)
    samples: list[tuple[float, float, int | None]] = []
    try:
        while len(samples) <= repeats and sum(sample[0] for sample in samples) < _ENOUGH_SECONDS:
            result = sandbox.call(Limits(limit, 8192), _once, method)
            if result.ending is Ending.CRASHED:
                raise RuntimeError(result.output)
            if result.ending is not Ending.RETURNED:
                return Timing(limit, finished=False)
            samples.append(result.value)
    finally:
        sandbox.close()
        supervisor.close()
    warm = samples[1:] or samples  # the first call pays for late imports
    return Timing(statistics.median(seconds for seconds, _, _ in warm), *samples[0][1:])


_system: list[Any] = []


def _prepare(build: Callable[[], Any]) -> None:
    _system.append(build())


def _once(method: Callable[[Any], Any]) -> tuple[float, float, int | None]:
    (system,) = _system
    started = time.perf_counter()
    value = method(system)
    seconds = time.perf_counter() - started
    megabytes = peak_megabytes()
    if isinstance(value, Answer):
        if isinstance(system, Instance) and not verify(system, value):
            raise RuntimeError(f"no valid cut: {value}")
        value = value.weight
    return seconds, megabytes, value


def peak_megabytes() -> float:
    """On Linux, getrusage would report the parent's peak, which a child starts out with."""
    if sys.platform == "linux":
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
