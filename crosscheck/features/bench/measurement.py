"""The rows of a benchmark. Every table and plot of ``bench`` is made from these alone."""

from dataclasses import dataclass, field
from enum import StrEnum

from crosscheck.runner.record import State


class Outcome(StrEnum):
    #: Its answer was optimal. That is no proof that the solver is exact.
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
    #: The processor time and the peak of memory of its whole tree of processes. A program may end
    #: before its memory is sampled.
    seconds: float
    peak_mb: float | None
    #: None in a report of a release whose time limit was on the wall clock.
    wall_seconds: float | None
    value: int | None
    #: False if it only claimed a value, or said YES.
    has_cut: bool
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


@dataclass
class Measured(State):
    measurements: list[Measurement] = field(default_factory=list)
    #: By solver, where its times include its start: what a trivial question takes it.
    start_up: dict[str, float] = field(default_factory=dict)
    #: What a reader has to know of results that were joined.
    remarks: list[str] = field(default_factory=list)

    def add(self, other: "Measured") -> None:
        self.measurements += other.measurements
        for solver, seconds in other.start_up.items():
            self.start_up[solver] = min(seconds, self.start_up.get(solver, seconds))
        self.remarks = list(dict.fromkeys(self.remarks + other.remarks))
