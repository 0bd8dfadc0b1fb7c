"""Who solved what, and how quickly: from a benchmark's rows alone.

Of several repeats the median stands, in which a run that did not solve counts as endless. PAR-2 is
the mean time, with twice the limit for what was not solved. The shifted geometric mean is that of
the times plus a shift, less that shift, on the instances that every ranked solver solved
(Achterberg, "Constraint integer programming", 2007).
"""

import statistics
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from crosscheck.check.check_result import Fault
from crosscheck.features.bench.measurement import Measured, Measurement, Outcome
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record
from dmwc_ref import INF

_PENALTY = 2
_SHIFT_AS_A_SHARE_OF_THE_LIMIT = 0.01


class Solved(NamedTuple):
    """The medians of one solver on one instance."""

    seconds: float
    peak_mb: float | None
    optimum: int | None
    has_cut: bool
    counters: dict[str, float]


@dataclass(frozen=True)
class Standing:
    solver: str
    #: By the instance's number.
    solved: dict[int, Solved]
    tried: frozenset[int]
    limit: float

    def par2(self, instances: Collection[int]) -> float:
        penalty = _PENALTY * self.limit
        times = (self.solved[i].seconds if i in self.solved else penalty for i in instances)
        return statistics.fmean(times)


class Ranking:
    def __init__(self, plan: Plan, record: Record) -> None:
        self.plan = plan
        self.measured = record.state(Measured)
        self.rows = self.measured.measurements
        self.shift = _SHIFT_AS_A_SHARE_OF_THE_LIMIT * plan.running.timeout
        wrong = {finding.solver for finding in record.findings if finding.fault != Fault.TIMEOUT}
        wrong |= {row.solver for row in self.rows if row.outcome is Outcome.WRONG}
        self.unranked = [solver.name for solver in plan.solvers if solver.name in wrong]
        repeats: dict[str, dict[int, list[Measurement]]] = defaultdict(lambda: defaultdict(list))
        for row in self.rows:
            if row.solver not in wrong:
                repeats[row.solver][row.index].append(row)
        standings = []
        for solver, own in repeats.items():
            solved = {index: median for index in own if (median := _median(own[index]))}
            standings.append(Standing(solver, solved, frozenset(own), plan.running.timeout))
        #: The best first.
        self.standings = sorted(
            standings, key=lambda s: (-len(s.solved), s.par2(s.tried), s.solver)
        )
        solved_by_each = [set(standing.solved) for standing in standings]
        self.solved_by_all = sorted(set.intersection(*solved_by_each)) if standings else []

    def shifted_mean(self, standing: Standing) -> float | None:
        shifted = [standing.solved[index].seconds + self.shift for index in self.solved_by_all]
        return statistics.geometric_mean(shifted) - self.shift if shifted else None


def _median(repeats: Sequence[Measurement]) -> Solved | None:
    seconds = statistics.median(r.seconds if r.outcome is Outcome.SOLVED else INF for r in repeats)
    if seconds == INF:
        return None
    good = [row for row in repeats if row.outcome is Outcome.SOLVED]
    names = set.intersection(*(set(row.counters) for row in good))
    counters = {name: statistics.median(row.counters[name] for row in good) for name in names}
    peaks = [row.peak_mb for row in good if row.peak_mb]
    peak = statistics.median(peaks) if peaks else None
    return Solved(seconds, peak, good[0].optimum, all(row.has_cut for row in good), counters)
