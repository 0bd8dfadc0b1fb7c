"""The one loop: stream a source's items through a pool, and keep only the record."""

import threading
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice, takewhile
from pathlib import Path
from typing import Any

from crosscheck.campaign.journal import Journal
from crosscheck.campaign.pool import Pool
from crosscheck.campaign.retrying import retry, saved_findings
from crosscheck.campaign.source import Source
from crosscheck.campaign.verdict import convictions, shortfalls, verdict_of
from crosscheck.errors import Exit, StoppedError
from crosscheck.gates import GATES
from crosscheck.judging.finding import NOT_YET_SHRUNK, Finding, Identity
from crosscheck.solvers.builds import Build
from crosscheck.trial import shrinking
from crosscheck.trial.record import Record
from crosscheck.trial.worker import ENDINGS, Step, Task, Worker
from dmwc_ref import INF, InputError

_JOURNAL_SECONDS = 1.0
#: After its own instances, a run starts new work for its gates for so long at most.
_SETTLING_SECONDS = 45
#: Each takes a few seconds at most, and so only the first findings get one.
_MOST_DIAGNOSES = 6


@dataclass(kw_only=True)
class Run:
    """Steps are taken in the items' order, so the number of jobs changes nothing but the time."""

    source: Source
    pool: Pool
    stop: threading.Event
    journal: Journal | None = None
    fail_fast: bool = False
    #: What the solvers were asked while the plan was being settled.
    earlier_steps: Sequence[Step[Any]] = ()
    #: The folder whose findings are retried first.
    saved_in: Path | None = None
    #: Called with each item's step and the status, and with the first finding of each kind.
    on_step: Callable[[Step[Any], str | None], None] = lambda step, status: None
    on_finding: Callable[[Finding], None] = lambda finding: None
    record: Record = field(default_factory=Record)
    build: Build | None = None
    #: Whether it ended before its last item.
    stopped_early: bool = False

    def run(self) -> None:
        """Whatever ends it, ``record`` has all that was seen.

        An error is raised only if there is nothing to report.
        """
        self._plan = self.source.plan
        #: The findings that are still to be shrunk, with the earlier questions of their process.
        self._unshrunk: dict[Identity, Finding] = {}
        self._diagnoses = 0
        self._written = time.monotonic()
        self._error: Exception | None = None
        self.record.left_out += self.source.left_out
        self._guarded(self._run_source)
        self._guarded(self._write_journal)
        if unasked := self.source.unasked(self.record):
            self.record.counts["unasked"] = unasked
        if self._error and not (self.record.findings or self.record.interrupted):
            is_idle = not self.record.counts["tried"]
            if is_idle or isinstance(self._error, InputError):
                raise self._error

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
        with self.source.opened(self.record, self.stop):
            self.stopped_early = True
            self._guarded(self._run_stages)
            self._take_leftovers()

    def _run_stages(self) -> None:
        probe = self.pool.probe(self.source.sample)
        if isinstance(probe.error, InputError):
            raise probe.error  # the command line is wrong, and no solver is blamed for that
        if self.journal:
            self._resume(self.journal)
        if probe.error is None:
            self._note_build()
        for step in (*self.earlier_steps, probe):
            self._enter(step)
        if self.saved_in and not self.record.counts["tried"]:
            for step in self.pool.map(retry, saved_findings(self.saved_in, self.record)):
                self._enter(step)
        started = time.time()
        self._try_items()
        self._settle_gates((time.time() - started) / max(1, self.record.counts["tried"]))
        self._enter(Step(Record(findings=convictions(self._plan, self.record))))
        for task, item in self.source.last_tasks(self.record):
            self._enter(self.pool.call(task, item))
        while self._unshrunk:
            self._shrink(next(iter(self._unshrunk)))

    def _try_items(self) -> None:
        end = time.time() + (self._plan.duration or INF)
        items = islice(self.source.items(), self.record.counts["tried"], None)
        in_time = takewhile(lambda _: time.time() < end, items)
        is_whole = True
        if self._has_failed_fast():
            return
        for step in self.pool.map(partial(_unless_late, end, self.source.task), in_time):
            # A journal counts the items from the first one on, with no gap.
            is_whole &= step.value is not _TooLate
            if step.value is _TooLate:
                self._enter(step)
                continue
            if self.journal and not is_whole:
                step.record = step.record.uncounted()
            self._enter(step)
            self.on_step(step, self.source.take(step, self.record))
            for finding in step.record.findings:
                if not finding.aside and finding.identity in self._unshrunk:
                    self._shrink(finding.identity)
            if self._has_failed_fast():
                return
        self.stopped_early = False

    def _settle_gates(self, seconds_an_item: float) -> None:
        """The gates try their own items. Then, while one is not shown, the source gives more."""
        end = time.time() + _SETTLING_SECONDS
        for gate in GATES:
            self._gather_evidence(gate.try_own, gate.own_items(self._plan), end)
        batches = self.source.more(self.record)
        while (
            any(each.more for each in shortfalls(self._plan, self.record)) and not self._is_lost()
        ):
            task, items = next(batches)
            if not items or time.time() + seconds_an_item * len(items) > end:
                return
            self._gather_evidence(task, items, end)

    def _gather_evidence(self, task: Task[Any], items: Iterable[Any], end: float) -> None:
        if self._is_lost():
            return
        for step in self.pool.map(partial(_unless_late, end, task), items):
            self._enter(replace(step, record=step.record.as_evidence()))

    def _is_lost(self) -> bool:
        return verdict_of(self._plan, self.record).is_final

    def _has_failed_fast(self) -> bool:
        return self.fail_fast and self._is_lost()

    def _enter(self, step: Step[Any]) -> None:
        """A step that was cut short is tried again after ``--resume``, but its faults stay."""
        entered = self._add(step.record)
        if self.journal:
            self.journal.add(entered.uncounted() if step.error else entered)
        if step.error:
            raise step.error
        if time.monotonic() - self._written > _JOURNAL_SECONDS:
            self._write_journal()

    def _resume(self, journal: Journal) -> None:
        self.record.add(journal.record)
        for finding in journal.record.findings:
            if finding.unshrunk == NOT_YET_SHRUNK:
                self._unshrunk[finding.identity] = replace(finding, unshrunk="")

    def _add(self, seen: Record) -> Record:
        """Add it to the record, where its findings wait to be shrunk."""
        for finding in seen.findings:
            alike = self.record.alike(finding)
            if alike is None:
                self.on_finding(finding)
            if alike is None or finding.rank < alike.rank:
                self._unshrunk[finding.identity] = finding
        unshrunk = NOT_YET_SHRUNK if self.source.shrinks else ""
        findings = [replace(finding, earlier=(), unshrunk=unshrunk) for finding in seen.findings]
        entered = replace(seen, findings=findings) if findings else seen
        self.record.add(entered)
        return entered

    def _shrink(self, identity: Identity) -> None:
        self._write_journal()
        finding = self._unshrunk.pop(identity)
        finding = (
            self._revise(_shrunk, finding) if self.source.shrinks else replace(finding, earlier=())
        )
        if self._diagnoses < _MOST_DIAGNOSES and not finding.is_known(self._plan.known):
            self._diagnoses += 1
            self._revise(_diagnosed, finding)

    def _revise(self, task: Task[Finding], finding: Finding) -> Finding:
        step = self.pool.call(task, finding)
        if step.value:
            self.record.revise(step.value)
        if step.value and self.journal:
            self.journal.revise(step.value)
        self._enter(step)
        return step.result()

    def _take_leftovers(self) -> None:
        """The jobs run ahead of the steps that were taken.

        Once ``--fail-fast`` has its finding, they can change no verdict. They are then dropped, so
        that the report is the same for any number of jobs.
        """
        is_cut_short = self.record.interrupted or bool(self.record.failures)
        is_settled = verdict_of(self._plan, self.record).code is Exit.WRONG
        self.stop.set()
        for step in self.pool.leftovers():
            if not is_settled:
                entered = self._add(step.record if is_cut_short else step.record.uncounted())
                if self.journal:
                    self.journal.add(entered.uncounted())

    def _note_build(self) -> Build:
        build = self.pool.build()
        self.build = self.journal.going_on_with(build) if self.journal else build
        return self.build

    def _write_journal(self) -> None:
        self._written = time.monotonic()
        if self.build is not None:
            build = self._note_build()
            if self.journal:
                self.journal.write(build)


class _TooLate:
    """The value of a step that did not start, since the run's time was up."""


def _unless_late(end: float, task: Task[Any], worker: Worker, item: Any) -> Any:
    return task(worker, item) if time.time() < end else _TooLate


def _shrunk(worker: Worker, finding: Finding) -> Finding:
    for gate in GATES:
        if gate.owns(worker.plan, finding):
            return gate.shrunk(worker, finding)
    return shrinking.shrunk(worker, finding)


def _diagnosed(worker: Worker, finding: Finding) -> Finding:
    from crosscheck.diagnosis.neighbours import diagnosed

    is_of_a_gate = any(gate.owns(worker.plan, finding) for gate in GATES)
    return finding if is_of_a_gate else diagnosed(worker, finding)
