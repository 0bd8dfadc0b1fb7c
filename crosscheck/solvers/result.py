"""The limits of a call, and how it ended."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any


@dataclass(frozen=True)
class Limits:
    seconds: float
    megabytes: int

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
    value: Any = None
    cause: str = ""
    #: What it printed.
    output: str = ""
    seconds: float = 0.0
    #: Processor time, children included. It is measured only where solvers are compared.
    cpu: float = 0.0
    #: A crashed process's return code.
    code: int = 0


class MalformedError(Exception):
    """What a solver gave is no answer of the right form."""
