"""One row of a benchmark. Every table and plot of ``bench`` is made from such rows alone."""

from dataclasses import dataclass
from enum import StrEnum


class Outcome(StrEnum):
    SOLVED = "solved"
    TIMEOUT = "timeout"
    MEMORY = "memory"
    #: It gave up, or kept its promise with a cut that is no cheapest one.
    UNKNOWN = "unknown"
    WRONG = "wrong"


@dataclass(frozen=True, kw_only=True)
class Measurement:
    index: int
    instance: str
    family: str
    solver: str
    outcome: Outcome
    #: The processor time and the peak of memory of its whole tree of processes.
    seconds: float
    peak_mb: float
    value: int | None
    #: None if there is no cut, or if the best known one is not proved to be cheapest.
    optimum: int | None
    lp_bound: float | None
    kind: str
    vertices: int
    edges: int
    terminals: int
    repeat: int
    is_proved: bool
    by_the_clock: bool
    counters: dict[str, float]
