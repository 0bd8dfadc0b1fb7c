"""Stream instances through a pool, and keep only the tally."""

import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import islice

from crosscheck.campaign.journal import Journal, Stretch
from crosscheck.campaign.plan import Plan
from crosscheck.campaign.pool import Pool
from crosscheck.campaign.tally import Tally
from crosscheck.campaign.trial import examine, shrunk
from crosscheck.campaign.worker import Task
from crosscheck.errors import StoppedError
from crosscheck.instances.question import Case
from crosscheck.judging.finding import Finding
from crosscheck.solvers.builds import Build
from dmwc_ref import INF

_JOURNAL_SECONDS = 1.0
#: A signal to all our processes may reach a solver this much sooner than it reaches us.
_SIGNAL_SECONDS = 0.05


@dataclass(kw_only=True)
class Campaign:
    """Results are taken in the items' order, so the number of jobs changes nothing but the time.

    ``tally`` and ``build`` are sound at every moment, and also after ``run`` has raised.
    """

    plan: Plan
    stop: threading.Event
    #: What is done with each item.
    task: Task[Tally] = examine
    journal: Journal | None = None
    fail_fast: bool = False
    allow_inconclusive: int = 0
    shrink: bool = True
    #: Called with each instance's own tally, and with each finding that is the first of its kind.
    on_step: Callable[[Tally], None] = lambda step: None
    on_finding: Callable[[Finding], None] = lambda finding: None
    tally: Tally = field(default_factory=Tally)
    build: Build | None = None

    @property
    def failed_fast(self) -> bool:
        return self.fail_fast and self.tally.fails(self.plan.known, self.allow_inconclusive)

    def run(self, pool: Pool, items: Iterable[int | Case]) -> None:
        """Raises ``StoppedError`` if it was told to stop."""
        end = time.monotonic() + (self.plan.duration or INF)
        self._note_build(pool)
        if self.journal:
            self.tally.add(self.journal.tally)
        start, stretch, written = self.tally.counts["tried"], Tally(), time.monotonic()
        try:
            for step in () if self.failed_fast else pool.map(self.task, islice(items, start, None)):
                self._take(pool, step)
                stretch.add(step)
                if self.failed_fast or time.monotonic() > end:
                    break
                if self.journal and time.monotonic() - written > _JOURNAL_SECONDS:
                    self._record(pool, start, stretch)
                    start, stretch, written = self.tally.counts["tried"], Tally(), time.monotonic()
        except StoppedError:
            self._record(pool, start, stretch)
            raise
        self._record(pool, start, stretch)

    def _take(self, pool: Pool, step: Tally) -> None:
        found, step.findings = step.findings, [replace(f, earlier=()) for f in step.findings]
        new = [place for place, finding in enumerate(found) if not self.tally.alike(finding)]
        if self.stop.wait(_SIGNAL_SECONDS if new else 0):
            raise StoppedError
        try:
            for place in new:
                self.on_finding(found[place])
                if self.shrink:
                    step.findings[place] = pool.call(shrunk, found[place])
        finally:  # if stopped while shrinking, the finding is still reported, as it was found
            self.tally.add(step)
        self.on_step(step)

    def _note_build(self, pool: Pool) -> Build:
        self.build = self.journal.going_on_with(pool.build()) if self.journal else pool.build()
        return self.build

    def _record(self, pool: Pool, start: int, stretch: Tally) -> None:
        build = self._note_build(pool)
        if self.journal and stretch.counts["tried"]:
            self.journal.append(Stretch(start, stretch, build))
