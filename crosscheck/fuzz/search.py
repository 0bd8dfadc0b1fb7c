"""A search as a source. Each item is a round of one job, and the jobs share what they keep."""

import queue
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from crosscheck.campaign.pool import usable_cores
from crosscheck.campaign.source import Source
from crosscheck.coverage.counters import Counters
from crosscheck.coverage.reading import code_behind
from crosscheck.errors import SuiteError
from crosscheck.fuzz import job
from crosscheck.fuzz.corpus import Corpus, Entry
from crosscheck.fuzz.folder import Folder
from crosscheck.instances.question import Case, Question
from crosscheck.judging.conjecture import BEST, Conjecture, spelled
from crosscheck.judging.judge import Hearing
from crosscheck.judging.parts.presenting import presented_plainly
from crosscheck.judging.ruling import Extreme
from crosscheck.solvers.processes import Supervisor
from crosscheck.solvers.result import Ending, Limits
from crosscheck.solvers.sandbox import Sandbox
from crosscheck.trial.admission import Admitted
from crosscheck.trial.record import Progress, Record, Searched
from crosscheck.trial.shrinking import Descent, readmitted
from crosscheck.trial.worker import Step, Task, Worker
from crosscheck.wording import counted
from dmwc_ref import INF
from dmwc_ref.formats.source import Source as Text

#: A round lasts so long. Of a set number of instances, it takes at most so many.
_ROUND_SECONDS = 0.5
_ROUND = 200
_MOST_IN_A_ROUND = 20_000
#: A job keeps the solvers' limits itself. Once it is told to stop, it has so long to do so.
_JOB_LIMITS = Limits(seconds=INF, megabytes=8192)
_SECONDS_TO_STOP = 3
#: The corpus on disk is brought up to date so often.
_SAVE_SECONDS = 3
#: A curve has a new point once the time has grown by this share.
_CURVE_GROWTH = 1.05


@dataclass
class _JobProcess:
    sandbox: Sandbox
    #: What the other jobs have kept since its last round.
    shared: list[Entry] = field(default_factory=list)


@dataclass
class Search(Source):
    #: The files of the corpus. They come first, and count towards no ``--n``.
    given: Sequence[Case]
    folder: Path | None
    jobs: int | None

    def __post_init__(self) -> None:
        self._corpus = job.new_keeper(self.plan)
        self._given = [self._as_asked(case) for case in self.given]
        texts = (case.question.plain().with_budget(None).text for case in self._given)
        self._folder = Folder(self.folder, texts) if self.folder else None
        self._processes: list[_JobProcess] = []
        self._idle: queue.SimpleQueue[_JobProcess] = queue.SimpleQueue()
        self._lock = threading.Lock()
        #: Of the new instances that are due: those that no round has taken on, and those tried.
        self._unclaimed = sys.maxsize if self.plan.due is None else self.plan.due
        self._new_tried = 0
        self._covered: set[str] = set()
        self._curve: list[Progress] = []
        self._started = self._saved = time.monotonic()

    @property
    def task(self) -> Task[Any]:
        return self._play

    def items(self) -> Iterator[Case | None]:
        self._started = time.monotonic()
        yield from self._given
        while self.plan.due is None or self._new_tried < self.plan.due:
            yield None

    @contextmanager
    def opened(self, record: Record, stop: threading.Event) -> Iterator[None]:
        jobs = self.jobs or usable_cores()
        abandon = threading.Event()
        supervisors = [Supervisor(abandon) for _ in range(jobs)]
        with tempfile.TemporaryDirectory(prefix="crosscheck-") as name:
            scratch = Path(name)
            for number, supervisor in enumerate(supervisors):
                sandbox = Sandbox(supervisor, job.start, self.plan, number, jobs, scratch)
                self._processes.append(_JobProcess(sandbox))
                self._idle.put(self._processes[-1])
            relay = threading.Thread(target=_pass_on, args=(stop, scratch, abandon))
            relay.start()
            try:
                yield
            finally:
                stop.set()
                abandon.set()
                relay.join()
                for process, supervisor in zip(self._processes, supervisors, strict=True):
                    process.sandbox.close()
                    supervisor.close()
                self._finish(record, scratch)

    def take(self, step: Step[job.Round | None], record: Record) -> str:
        if step.value:
            self._new_tried += step.value.count
            self._covered |= step.value.covered
            for entry in step.value.kept:
                self._corpus.offer(entry)
            self._note_progress(record)
        return _status(self._curve[-1], record) if self._curve else "starting"

    def last_tasks(self, record: Record) -> Iterable[tuple[Task[Any], Any]]:
        return [(_shrink_best, record.best)] if record.best else []

    def unasked(self, record: Record) -> int:
        given_tried = record.counts["tried"] - self._new_tried
        new_due = 0 if self.plan.duration else self.plan.due or 0
        return max(0, len(self._given) - given_tried) + max(0, new_due - self._new_tried)

    def _as_asked(self, case: Case) -> Case:
        """A plain instance serves a part too. Names and fractions are the run's, not the file's."""
        question = presented_plainly(case.question, self.plan.features)
        if self.plan.part and not question.part:
            question = replace(question, part=self.plan.part, verbatim=None)
        return replace(case, question=question, family="corpus")

    def _play(self, worker: Worker, given: Case | None) -> job.Round | None:
        with self._lock:
            most = _ROUND if self.plan.due else _MOST_IN_A_ROUND
            share = 0 if given else min(self._unclaimed, most)
            self._unclaimed -= share
        if not (given or share):
            return None
        process = self._idle.get()
        try:
            with self._lock:
                orders = job.Orders(share, _ROUND_SECONDS, given, process.shared)
                process.shared = []
            result = process.sandbox.call(_JOB_LIMITS, job.play, orders)
        finally:
            self._idle.put(process)
        if result.ending is not Ending.RETURNED:
            worker.supervisor.check(1)  # a signal to stop may have reached the job first
            cause = f"{result.ending}: {result.cause}\n{result.output}"
            raise SuiteError(f"a job of the search {cause}")
        step: Step[job.Round] = result.value
        worker.record.add(step.record)
        played = step.result()
        with self._lock:
            self._unclaimed += share - played.count
            for other in self._processes:
                if other is not process:
                    other.shared += played.kept
        return played

    def _note_progress(self, record: Record) -> None:
        now = time.monotonic()
        entries = self._corpus.entries()
        branches = self._corpus.branches if isinstance(self._corpus, Corpus) else 0
        curve = self._curve
        if len(curve) > 1 and curve[-1].seconds < _CURVE_GROWTH * curve[-2].seconds:
            curve.pop()
        seconds = round(now - self._started, 3)
        curve.append(Progress(seconds, record.counts["tried"], branches, len(entries)))
        if self._folder and (now - self._saved > _SAVE_SECONDS or len(curve) == 1):
            self._folder.keep(entries)
            self._saved = time.monotonic()

    def _finish(self, record: Record, scratch: Path) -> None:
        search = record.search = record.search or Searched()
        search.curves = [self._curve]
        for place, solver in enumerate(self.plan.solvers):
            files = (job.counters_file(scratch, n, place) for n in range(len(self._processes)))
            if solver.name in self._covered and not record.interrupted:
                reach = code_behind([Counters(file) for file in files]).reach()
                search.add_reach(solver.name, reach)
        if self._curve and self.plan.part != Conjecture.part:
            search.blind = [s.name for s in self.plan.solvers if s.name not in self._covered]
        if self._folder and self._curve:
            self._folder.keep(self._corpus.entries())


def _pass_on(stop: threading.Event, scratch: Path, abandon: threading.Event) -> None:
    """Tell the jobs of the order to stop, and give them up if they do not heed it."""
    stop.wait()
    with suppress(OSError):
        (scratch / job.STOP_FILE).touch()
    abandon.wait(_SECONDS_TO_STOP)
    abandon.set()


def _status(progress: Progress, record: Record) -> str:
    facts = [
        f"{progress.seconds:.0f} s",
        f"{progress.instances:,} instances",
        f"{progress.instances / max(progress.seconds, 1e-3):,.0f} a second",
        f"corpus {progress.corpus:,}",
    ]
    if record.best:
        facts.append(f"best {spelled(record.best.number)}")
    else:
        facts.append(f"{progress.branches:,} branches" if progress.branches else "no coverage")
    facts.append(counted(len(record.findings), "finding"))
    return ", ".join(facts)


def _shrink_best(worker: Worker, best: Extreme) -> None:
    """Each smaller instance that scores as high takes its place in the record."""
    (solver,) = worker.plan.solvers

    def scores_as_high(admitted: Admitted) -> Hearing | None:
        hearing = worker.ask(solver, admitted)
        score = hearing.ruling.extremes.get(BEST)
        return hearing if score and score.merit[0] >= best.merit[0] else None

    question = Question.parse(Text("the best instance", best.instance))
    if start := readmitted(worker, Case(0, "the best instance", question)):
        Descent(worker, start).simplify(scores_as_high)
