"""The limits of a call, and how it ended."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

#: Of standard error, this many bytes are kept from each end.
STDERR_KEPT = 1 << 17


@dataclass(frozen=True)
class Limits:
    seconds: float
    megabytes: float
    #: The reading of the owner's processor clock at which it is out of time, if that is watched.
    clock: float | None = None

    def at_least(self, other: "Limits") -> "Limits":
        return Limits(max(self.seconds, other.seconds), max(self.megabytes, other.megabytes))


class Ending(StrEnum):
    RETURNED = "returned"
    MALFORMED = "malformed"
    #: The process ended. Whoever ran it decides whether that was an answer or a crash.
    EXITED = "exited"
    CRASHED = "crashed"
    FLOODED = "flooded"
    OUT_OF_TIME = "out of time"
    OUT_OF_MEMORY = "out of memory"


@dataclass(frozen=True)
class Result:
    """``cause`` says more of a bad ending, and tells one crash from another."""

    ending: Ending
    #: The answer. After a bad ending, it is one that had been printed whole by then, if any.
    value: Any = None
    cause: str = ""
    #: The same with the numbers that ``cause`` leaves out, if it leaves any out.
    in_full: str = field(default="", kw_only=True)
    #: What shows why it ended badly, such as a traceback.
    output: str = ""
    seconds: float = 0.0
    #: All that it wrote beside its answer, and the counts that it gave there.
    printed: str = ""
    counters: Mapping[str, float] = field(default_factory=dict)
    #: The processor time of its whole tree, measured only where solvers are compared. Where that
    #: cannot be had, it is the time ``by_the_clock``.
    cpu: float = 0.0
    by_the_clock: bool = False
    #: Likewise, but only in a benchmark. Where no sample was taken in time, it is 0.
    peak_megabytes: float = 0.0
    #: Whether the call had to start a process that goes on to answer more.
    is_first: bool = False
    #: A crashed process's return code.
    code: int = 0


class MalformedError(Exception):
    """What a solver gave is no answer of the right form."""
