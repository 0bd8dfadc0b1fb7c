"""What the gates share.

A gate is broken if it rejects, not yet shown if undecided, and else met.
"""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from crosscheck.check.finding import Finding
from crosscheck.features.gates.evidence import GateEvidence
from crosscheck.options import values
from crosscheck.options.table import COMPARING, Option
from crosscheck.runner.extension import Assessment, Extension
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record
from crosscheck.runner.run import Run
from crosscheck.runner.worker import Task
from crosscheck.wording import counted

_JOINS = ("--baseline",)
MAX_SLOWDOWN = Option(
    "max-slowdown",
    values.RATIO,
    "A solver may take at most R times as long as the baseline, or the first one named.",
    heading=COMPARING,
    joins=_JOINS,
)
MIN_RATE = Option(
    "min-rate",
    values.text_or_number("R"),
    "A one-sided solver has to find this share of the cuts, on average over the instances.",
    heading=COMPARING,
    joins=_JOINS,
    is_a_promise=True,
)
MIN_RATE_EACH = replace(MIN_RATE, name="min-rate-each", help="The same on each instance.")

#: After the run's own instances, a gate starts new work for at most this long.
SETTLING_SECONDS = 45
#: No run will have this many instances.
_OUT_OF_REACH = 10**7


class Undecided(NamedTuple):
    """Why a gate is not yet shown."""

    reason: str
    #: About how many more instances would settle it; None if that is not what it lacks.
    more: float | None = None

    def __str__(self) -> str:
        if self.more is None:
            return self.reason
        if self.more > _OUT_OF_REACH:
            return f"{self.reason}; it is too near the gate for more instances to settle it"
        rounded = int(float(f"{math.ceil(max(1, self.more)):.2g}"))
        return f"{self.reason}; about {counted(rounded, 'more instance')} would settle it"


@dataclass(frozen=True)
class Gate(Extension, ABC):
    joins = _JOINS
    state = GateEvidence

    @abstractmethod
    def owns(self, plan: Plan, finding: Finding) -> bool: ...

    def rejections(self, plan: Plan, record: Record) -> Iterator[Finding]:
        """The findings that follow from all the evidence together."""
        return iter(())

    @abstractmethod
    def undecided(self, plan: Plan, record: Record) -> Iterator[Undecided]: ...

    def assess(self, plan: Plan, record: Record) -> Assessment:
        findings = list(self.rejections(plan, record))
        return Assessment(findings=findings, gaps=list(map(str, self._open(plan, record))))

    def follow_up(self, run: Run) -> None:
        """While more instances could settle it, and are cheap, the source gives more."""
        end = time.monotonic() + SETTLING_SECONDS
        while any(each.more for each in self._open(run.plan, run.record)) and not run.is_lost:
            task, items = next(run.further_items)
            if not items or time.monotonic() + run.seconds_an_item * len(items) > end:
                return
            gather_evidence(run, task, items, end)

    def _open(self, plan: Plan, record: Record) -> list[Undecided]:
        findings = (*record.findings, *self.rejections(plan, record))
        is_broken = any(self.owns(plan, finding) for finding in findings)
        return [] if is_broken else list(self.undecided(plan, record))


def gather_evidence(run: Run, task: Task[Any], items: Iterable[Any], end: float) -> None:
    """Such items are not among the run's own. What goes wrong on them counts all the same."""
    for step in run.steps(task, items, end):
        seen = step.record.uncounted()
        seen.states[GateEvidence] = step.record.state(GateEvidence)
        seen.counts["further"] = step.record.counts["instances"]
        run.enter(replace(step, record=seen))
        if seen.has_news and run.is_lost:
            run.pool.cancel()
