"""How the solvers are run."""

from dataclasses import dataclass, field

from crosscheck.execute.io_formats import IOFormat
from crosscheck.execute.result import Limits

_WALL_FACTOR = 5
_SPARE_WALL_SECONDS = 2


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    timeout: float = 10.0
    memory: int = 2048
    stream: bool = False
    io: IOFormat = field(default_factory=IOFormat)
    #: The counts that the solvers print, by name.
    counters: tuple[str, ...] = ()
    #: Whether each answer's processor time is taken.
    is_timed: bool = False
    #: Whether that is what ``timeout`` limits, and the peak of memory is taken too.
    is_measured: bool = False

    @property
    def limits(self) -> Limits:
        return Limits(self.timeout, self.memory)


def wall_limit(processor_seconds: float) -> float:
    """Behind a limit on processor time. It ends a solver that only waits, and no other."""
    return _WALL_FACTOR * processor_seconds + _SPARE_WALL_SECONDS
