"""The one loop: stream a source's items through a pool, and keep only the record.

A run has these phases: probe the solvers, retry the saved findings, try the source's items, and let
the extensions follow up. A finding is shrunk as soon as it is seen.
"""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

from crosscheck.check.finding import NOT_YET_SHRUNK, Finding, Identity
from crosscheck.errors import Exit, StoppedError
from crosscheck.execute.builds import Build
from crosscheck.runner import shrinking
from crosscheck.runner.journal import Journal
from crosscheck.runner.plan import Plan
from crosscheck.runner.pool import Pool
from crosscheck.runner.record import Record
from crosscheck.runner.retrying import retry, saved_findings
from crosscheck.runner.source import Source
from crosscheck.runner.verdict import MOST_STALLS, rejections, verdict_of
from crosscheck.runner.worker import ENDINGS, Step, Task, Worker
from dmwc_ref import INF, InputError

_JOURNAL_SECONDS = 1.0
#: Each takes a few seconds at most, and so only the first findings get one.
_MOST_DIAGNOSES = 6
#: A finding that was seen on the way waits this many items for an instance of the run's own.
_ITEMS_TO_WAIT = 50


class Listener:
    """What a run tells as it goes."""

    def started(self) -> None:
        """The solvers have passed the probe, so the command will not be refused."""

    def stepped(self, step: Step[Any]) -> None:
        """Some of the source's items have entered the record."""

    def sighted(self, finding: Finding) -> None:
        """The first of its identity."""

    def settled(self, finding: Finding) -> None:
        """It has been shrunk, or diagnosed."""


@dataclass(kw_only=True)
class Run:
    """Steps are taken in the items' order, so the number of jobs changes nothing but the time."""

    source: Source
    pool: Pool
    stop: threading.Event
    listener: Listener = field(default_factory=Listener)
    journal: Journal | None = None
    fail_fast: bool = False
    #: The folder whose findings are retried first.
    saved_in: Path | None = None
    record: Record = field(default_factory=Record)
    build: Build | None = None
    #: Whether it ended before its last item.
    stopped_early: bool = True
    seconds_an_item: float = 0

    @property
    def plan(self) -> Plan:
        return self.source.plan

    @property
    def is_lost(self) -> bool:
        return verdict_of(self.plan, self.record).is_final

    @cached_property
    def further_items(self) -> Iterator[tuple[Task[Any], list[Any]]]:
        """Batches beyond the source's own items. None of them is given out twice."""
        return self.source.further(self.record)

    def run(self) -> None:
        """Whatever ends it, ``record`` has all that was seen.

        An error is raised only if there is nothing to report.
        """
        #: The findings that are still to be shrunk, each with the count of items when it was seen.
        self._unshrunk: dict[Identity, tuple[Finding, int]] = {}
        self._diagnoses = 0
        self._written = time.monotonic()
        self._error: Exception | None = None
        self.record.left_out += self.source.left_out
        self._guarded(self._run_source)
        if self.build or not self._error:
            self._guarded(self._write_journal)
        if unasked := self.source.unasked(self.record):
            self.record.counts["unasked"] = unasked
        if self._error and not (self.record.findings or self.record.interrupted):
            is_idle = not self.record.counts["tried"]
            if is_idle or isinstance(self._error, InputError):
                raise self._error

    def steps(self, task: Task[Any], items: Iterable[Any], end: float) -> Iterator[Step[Any]]:
        """The steps of items that begin before a time. The caller enters each of them."""
        for step in self.pool.map(task, items):
            yield step
            if time.monotonic() > end:
                for late in self.pool.leftovers():
                    self.enter(replace(late, record=late.record.uncounted()))
                return

    def enter(self, step: Step[Any]) -> None:
        """A step that was cut short is tried again on a journal, but what went wrong stays."""
        self._add(step.record, is_whole=step.error is None)
        if step.error:
            raise step.error
        if step.record.has_news:
            self.pool.is_lost = self.is_lost
        if time.monotonic() - self._written > _JOURNAL_SECONDS:
            self._write_journal()

    def _guarded(self, work: Callable[[], None]) -> None:
        try:
            work()
        except (StoppedError, KeyboardInterrupt):
            self.record.interrupted = True
        except ENDINGS as error:
            if self._error is None:
                self._error = error
                self.record.failures.append(str(error))

    def _run_source(self) -> None:
        with self.source.opened(self.record):
            self._guarded(self._run_phases)
            self._take_leftovers()

    def _run_phases(self) -> None:
        self._probe()
        if self.saved_in and not self.record.counts["tried"]:
            for step in self.pool.map(retry, saved_findings(self.saved_in, self.record)):
                self.enter(step)
                self._shrink_those_due(items_to_wait=0)
                if self._has_had_enough():
                    break
        started = time.monotonic()
        self._try_items()
        self.seconds_an_item = (time.monotonic() - started) / max(1, self.record.counts["tried"])
        for extension in self.plan.extensions if not self.stopped_early else ():
            extension.follow_up(self)
        self.enter(Step(Record(findings=rejections(self.plan, self.record))))
        while self._unshrunk:
            self._shrink(next(iter(self._unshrunk)))

    def _probe(self) -> None:
        try:
            probe = self.pool.probe(self.source.sample)
        except (StoppedError, KeyboardInterrupt):
            probe = Step(Record(), error=StoppedError())
        if isinstance(probe.error, InputError):
            raise probe.error  # the command line is wrong, and no solver is blamed for that
        if probe.error is None:
            self._note_build()
        self.listener.started()
        if self.journal:
            self.record.add(self.journal.record)
            for finding in self.journal.record.findings:
                if finding.unshrunk == NOT_YET_SHRUNK:
                    self._unshrunk[finding.identity] = replace(finding, unshrunk=""), 0
        self.enter(probe)

    def _try_items(self) -> None:
        if self._has_had_enough():
            return
        end = time.monotonic() + (self.plan.extent.duration or INF)
        items = islice(self.source.items(), self.record.counts["tried"], None)
        for step in self.steps(self.source.task, items, end):
            self.enter(step)
            self.listener.stepped(step)
            has_had_enough = step.record.has_news and self._has_had_enough()
            self._shrink_those_due(_ITEMS_TO_WAIT)
            if has_had_enough:
                return
        self.stopped_early = False

    def _has_had_enough(self) -> bool:
        """Where no pass is possible, a solver that stalls again and again is not worth the wait."""
        is_wearing = self.record.counts["stalled"] >= MOST_STALLS
        if (self.fail_fast or is_wearing) and self.is_lost:
            self.pool.cancel()
            return True
        return False

    def _add(self, seen: Record, is_whole: bool) -> None:
        """To the record and the journal. Its findings then wait to be shrunk."""
        for finding in seen.findings:
            alike = self.record.alike(finding)
            if alike is None:
                self.listener.sighted(finding)
            if alike is None or finding.rank < alike.rank:
                self._unshrunk[finding.identity] = finding, self.record.counts["tried"]
        unshrunk = NOT_YET_SHRUNK if self.source.shrinks else ""
        findings = [replace(finding, earlier=(), unshrunk=unshrunk) for finding in seen.findings]
        entered = replace(seen, findings=findings)
        self.record.add(entered)
        if self.journal:
            self.journal.add(entered if is_whole else entered.uncounted())

    def _shrink_those_due(self, items_to_wait: int) -> None:
        for identity, (finding, seen_at) in list(self._unshrunk.items()):
            if not finding.aside or self.record.counts["tried"] >= seen_at + items_to_wait:
                self._shrink(identity)

    def _shrink(self, identity: Identity) -> None:
        self._write_journal()
        finding, _ = self._unshrunk.pop(identity)
        if self.source.shrinks:
            finding = self._revise(shrinking.shrunk, finding)
        else:
            finding = replace(finding, earlier=())
            self.listener.settled(self.record.alike(finding) or finding)
        if self._diagnoses < _MOST_DIAGNOSES and not finding.is_known(self.plan.terms.known):
            self._diagnoses += 1
            self._revise(_diagnosed, finding)

    def _revise(self, task: Task[Finding], finding: Finding) -> Finding:
        step = self.pool.call(task, finding)
        for revised in step.values:
            self.record.revise(revised)
            if self.journal:
                self.journal.revise(revised)
            self.listener.settled(self.record.alike(revised) or revised)
        self.enter(step)
        return step.result()

    def _take_leftovers(self) -> None:
        """The jobs run ahead of the steps that were taken.

        Once ``--fail-fast`` has its finding, they can change no verdict. They are then dropped, so
        that the report is the same for any number of jobs.
        """
        is_cut_short = self.record.interrupted or self._error is not None
        is_settled = self.fail_fast and verdict_of(self.plan, self.record).code is Exit.WRONG
        self.stop.set()
        for step in self.pool.leftovers():
            seen = step.record
            if not is_cut_short:
                seen = Record(findings=seen.uncounted().findings, failures=seen.failures)
            if not is_settled:
                self._add(seen, is_whole=False)

    def _note_build(self) -> None:
        build = self.pool.build()
        self.build = self.journal.going_on_with(build) if self.journal else build

    def _write_journal(self) -> None:
        self._written = time.monotonic()
        if self.build:
            self._note_build()
        if self.journal:
            self.journal.write(self.build, self.pool.workers)


def _diagnosed(worker: Worker, finding: Finding) -> Finding:
    for extension in worker.plan.extensions:
        finding = extension.diagnosed(worker, finding)
    return finding
