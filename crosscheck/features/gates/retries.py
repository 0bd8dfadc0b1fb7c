"""Asking a one-sided solver the same question again, for the two gates on its rate.

A solver that seeds itself from the clock repeats its choices for a whole second. So its trials
count as independent only once it has been seen to *vary*: to find a cut and to miss it, on one
question within one second. Until then, a rejection also has to hold on the first trial of each
second.
"""

import math
import time
from dataclasses import dataclass, field
from fractions import Fraction

from crosscheck.check import rates
from crosscheck.check.check_result import Extreme
from crosscheck.check.checker import Execution
from crosscheck.execute.solver import Solver
from crosscheck.features.gates.evidence import GateEvidence
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.worker import Worker

#: In the record's tallies, for a solver that has been seen to vary.
VARIES = "varies"
#: The key under which reports store a solver's smallest persistent miss.
PERSISTENT = "stubborn miss"
#: The chance of a false alarm for each of the two gates, which may run together.
FALSE_ALARM = rates.FALSE_ALARM / 2
#: A miss is persistent if it comes this often in a row, or as often as fits in the seconds.
_PERSISTENT_MISSES = 20
_PERSISTENT_SECONDS = 2
#: A smaller instance is kept if a solver at the gate's rate would have found this many cuts on it.
_EXPECTED_CUTS = 8
_MOST_ASKED = 400


def as_rate(text: str) -> float | None:
    try:
        return float(Fraction(text)) if 0 < Fraction(text) <= 1 else None
    except (ValueError, ZeroDivisionError):
        return None


@dataclass
class Retries:
    """Of one question."""

    worker: Worker
    solver: Solver
    asked: Accepted
    count: int = 0
    successes: int = 0
    #: Whether the first trial of each second of the clock found the cut.
    by_second: dict[int, bool] = field(default_factory=dict)
    last_miss: Execution | None = None
    #: The second in which the last trial started, and its outcome if it ended there too.
    _last: tuple[int, bool | None] = (0, None)

    @property
    def varies(self) -> bool:
        return self.solver in self._varying

    @property
    def _varying(self) -> set[Solver]:
        return self.worker.remembered(VARIES, set)

    def ask(self) -> bool | None:
        """Whether it found the cut; None if it was wrong, or gave no answer."""
        second = int(time.time())
        execution = self.worker.ask(self.solver, self.asked)
        if (hit := execution.check.hit) is None:
            return None
        self.count += 1
        self.successes += hit
        self.by_second.setdefault(second, hit)
        self.last_miss = self.last_miss if hit else execution
        within = hit if int(time.time()) == second else None
        if within is not None and self._last == (second, not hit) and not self.varies:
            self._varying.add(self.solver)
            self.worker.record.state(GateEvidence).tally(self.solver.name, VARIES)
        self._last = second, within
        return hit

    def is_significantly_under(self, rate: float, error: float) -> bool:
        by_second = sum(self.by_second.values()), len(self.by_second)
        is_independent = self.varies or rates.is_significantly_under(*by_second, rate, error)
        return is_independent and rates.is_significantly_under(
            self.successes, self.count, rate, error
        )


def streak_of_misses(worker: Worker, solver: Solver, missed: Accepted) -> int:
    """How often in a row it misses again. The smallest persistent miss enters the record."""
    trials = Retries(worker, solver, missed)
    end = time.monotonic() + _PERSISTENT_SECONDS
    while trials.count < _PERSISTENT_MISSES and time.monotonic() < end:
        if trials.ask() is not False:
            return 0
    instance = missed.case.instance
    text = f"missed one cut {trials.count + 1} times in a row"
    persistent = Extreme(-(instance.n + instance.m), text, missed.question.text)
    worker.record.add_extremes(solver.name, {PERSISTENT: persistent})
    return trials.count


def seems_unlucky(worker: Worker, solver: Solver, asked: Accepted, rate: float) -> Execution | None:
    """A quick look, for a step of shrinking: it finds under a third of the cuts that it should."""
    trials = Retries(worker, solver, asked)
    for _ in range(min(_MOST_ASKED, math.ceil(_EXPECTED_CUTS / rate))):
        if trials.ask() is None or trials.successes > _EXPECTED_CUTS / 3:
            return None
    return trials.last_miss
