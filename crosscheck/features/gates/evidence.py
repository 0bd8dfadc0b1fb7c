"""What the gates keep in the record."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from crosscheck.check.finding import Finding
from crosscheck.features.gates.time_ratio import TimeRatio
from crosscheck.runner.record import State

#: In place of a family, for the times of all instances.
IN_TOTAL = ""
_SECONDS_KEPT = 2000


@dataclass
class GateEvidence(State):
    #: By one-sided solver: one question for each instance, and those in which it found the cut.
    trials: Counter[str] = field(default_factory=Counter)
    successes: Counter[str] = field(default_factory=Counter)
    #: By one-sided solver: whether its first trial in each second of the clock succeeded.
    by_second: dict[str, dict[int, bool]] = field(default_factory=dict)
    #: What else a gate counts, by the solver's name and then the gate's own word for it.
    tallies: Counter[str] = field(default_factory=Counter)
    #: By solver, and then by family: its processor time beside the first solver's.
    times: dict[str, dict[str, TimeRatio]] = field(default_factory=dict)
    #: For each solver, the best case for a fault that only the whole run can show.
    suspects: list[tuple[float, Finding]] = field(default_factory=list)

    def add(self, other: "GateEvidence") -> None:
        self.trials.update(other.trials)
        self.successes.update(other.successes)
        self.tallies.update(other.tallies)
        for solver, outcomes in other.by_second.items():
            self._add_seconds(solver, outcomes)
        for solver, times in other.times.items():
            self.add_times(solver, times)
        for weight, finding in other.suspects:
            self.add_suspect(weight, finding)

    def flat(self) -> dict[str, Any]:
        return super().flat() | {"suspects": [(w, each.flat()) for w, each in self.suspects]}

    @classmethod
    def nested(cls, stored: dict[str, Any]) -> dict[str, Any]:
        return stored | {"suspects": [(w, Finding.nested(each)) for w, each in stored["suspects"]]}

    def tally(self, solver: str, what: str) -> None:
        self.tallies[f"{solver}: {what}"] += 1

    def tallied(self, solver: str, what: str) -> int:
        return self.tallies[f"{solver}: {what}"]

    def add_trial(self, solver: str, has_succeeded: bool, second: int) -> None:
        self.trials[solver] += 1
        self.successes[solver] += has_succeeded
        self._add_seconds(solver, {second: has_succeeded})

    def add_times(self, solver: str, times: Mapping[str, TimeRatio]) -> None:
        sums = self.times.setdefault(solver, {})
        for family, paired in times.items():
            sums[family] = sums.get(family, TimeRatio()) + paired

    def add_suspect(self, weight: float, finding: Finding) -> None:
        """Of those with one identity, the weightiest is kept."""
        rivals = [row for row in self.suspects if row[1].identity == finding.identity]
        others = [row for row in self.suspects if row not in rivals]
        best = max([*rivals, (weight, finding)], key=lambda row: row[0])
        self.suspects = sorted([*others, best], key=lambda row: row[1].identity)

    def _add_seconds(self, solver: str, outcomes: Mapping[int, bool]) -> None:
        kept = self.by_second.setdefault(solver, {})
        for second, has_succeeded in outcomes.items():
            if len(kept) < _SECONDS_KEPT:
                kept.setdefault(second, has_succeeded)
