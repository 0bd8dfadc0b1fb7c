"""Stream instances through a crew, and keep only the tally."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import islice

from crosscheck.crew import Crew
from crosscheck.findings import Finding
from crosscheck.generators import Case
from crosscheck.isolation.processes import StoppedError
from crosscheck.journal import Journal
from crosscheck.minimise import minimise
from crosscheck.probe import probe
from crosscheck.tally import Tally
from crosscheck.trial import examine

_JOURNAL_SECONDS = 1.0


@dataclass
class Campaign:
    """Results are taken in the items' order, so the number of jobs changes nothing but the time.

    ``tally`` is sound at every moment, and also after ``run`` has raised.
    """

    crew: Crew
    journal: Journal | None = None
    fail_fast: bool = False
    allow_inconclusive: int = 0
    shrink: bool = True
    #: Called with each instance's own tally, and with each finding that is the first of its kind.
    on_step: Callable[[Tally], None] = lambda step: None
    on_finding: Callable[[Finding], None] = lambda finding: None
    tally: Tally = field(default_factory=Tally)

    def run(self, items: Iterable[int | Case]) -> None:
        """Raises ``StoppedError`` if the crew was told to stop."""
        if self.journal:
            self.tally.add(self.journal.tally)
        start, stretch, written = self.tally.counts["tried"], Tally(), time.monotonic()
        if self._failed():
            return
        self.crew.call(probe, None)
        try:
            for step in self.crew.map(examine, islice(items, start, None)):
                self._take(step)
                stretch.add(step)
                if self._failed():
                    break
                if self.journal and time.monotonic() - written > _JOURNAL_SECONDS:
                    self.journal.append(start, stretch)
                    start, stretch, written = self.tally.counts["tried"], Tally(), time.monotonic()
        except StoppedError:
            self._close_journal(start, stretch)
            raise
        self._close_journal(start, stretch)

    def _take(self, step: Tally) -> None:
        try:
            for key, finding in step.findings.items():
                if key not in self.tally.findings:
                    self.on_finding(finding)
                    step.findings[key] = (
                        self.crew.call(minimise, finding) if self.shrink else finding
                    )
        finally:  # if stopped while shrinking, the finding is still reported, as it was found
            self.tally.add(step)
        self.on_step(step)

    def _failed(self) -> bool:
        return self.fail_fast and self.tally.fails(self.allow_inconclusive)

    def _close_journal(self, start: int, stretch: Tally) -> None:
        if self.journal and stretch.counts["tried"]:
            self.journal.append(start, stretch)
