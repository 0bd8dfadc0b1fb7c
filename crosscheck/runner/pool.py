"""The one pool: worker processes on this machine, which take items in batches.

This process only hands out batches and takes in steps, so that it is never what limits a run. It
has a thread for each worker, which does nothing but wait for it.
"""

import os
import tempfile
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from itertools import count, islice
from pathlib import Path
from queue import Empty, PriorityQueue, SimpleQueue
from typing import Any, Protocol

from crosscheck.errors import StoppedError, SuiteError
from crosscheck.execute.builds import Build, Watch
from crosscheck.generate.question import Case
from crosscheck.runner.plan import Plan
from crosscheck.runner.probe import probe
from crosscheck.runner.record import Record
from crosscheck.runner.worker import Step, T, Task
from crosscheck.runner.worker_process import WorkerProcess
from dmwc_ref import INF

#: A batch is meant to take this long. Its size at most doubles from one to the next.
_BATCH_SECONDS = 0.15
#: For each worker: how many batches are unfinished, and how many may wait behind a slow one.
_UNFINISHED_BATCHES = 2
_UNTAKEN_BATCHES = 64
#: A worker that is told to stop has this long to hand over what it has seen.
_SECONDS_TO_STOP = 3
_LOOK_FOR_STOP_SECONDS = 0.05


class Pool(Protocol):
    """Each of its waits raises ``StoppedError`` once the run is told to stop."""

    #: How many workers the run has had, in earlier runs on its journal too.
    workers: int
    #: Whether a pass is out of the question, which lets the workers wait less for a solver.
    is_lost: bool

    def probe(self, sample: int | Case | None) -> Step[Any]:
        """The first call."""

    def build(self) -> Build:
        """The code under test, so far."""

    def map(self, task: Task[T], items: Iterable[Any]) -> Iterator[Step[T]]:
        """The steps in the items' order. Items are drawn only a little ahead of them."""

    def call(self, task: Task[T], item: Any) -> Step[T]:
        """One item, ahead of all that wait."""

    def cancel(self) -> None:
        """Start no more of the items of ``map``."""

    def leftovers(self) -> list[Step[Any]]:
        """Cancel, and return the steps that were not taken, as far as they got."""

    def close(self) -> None: ...


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class _Batch:
    task: Task[Any]
    #: Those that are still to do.
    items: list[Any]
    steps: deque[Step[Any]] = field(default_factory=deque)
    is_finished: bool = False
    is_cancelled: bool = False


class LocalPool:
    def __init__(
        self, plan: Plan, jobs: int | None, stop: threading.Event, earlier_workers: int = 0
    ) -> None:
        self._plan = plan
        self._stop = stop
        self._jobs = min(jobs or usable_cores(), max(1, plan.extent.due or usable_cores()))
        self.workers = earlier_workers + self._jobs
        self.is_lost = False
        self._watch: Watch | None = None
        self._folder = tempfile.TemporaryDirectory(prefix="crosscheck-")
        self._stop_file = Path(self._folder.name, "stop")
        self._abandon = threading.Event()
        #: To the threads, by rank. None ends one.
        self._waiting: PriorityQueue[tuple[float, int, _Batch | None]] = PriorityQueue()
        self._numbers = count()
        #: From the threads: a batch, its next step, the seconds of that, and whether it is the
        #: last.
        self._done: SimpleQueue[tuple[_Batch, Step[Any] | None, float, bool]] = SimpleQueue()
        self._untaken: deque[_Batch] = deque()
        self._unfinished = 0
        self._supply: Iterator[_Batch] = iter(())
        self._size = 1
        numbers = range(earlier_workers + 1, self.workers + 1)
        self._threads = [threading.Thread(target=self._serve, args=(each,)) for each in numbers]
        for thread in self._threads:
            thread.start()

    def probe(self, sample: int | Case | None) -> Step[Watch]:
        step = self.call(probe, sample)
        self._watch = next(iter(step.values), None)
        return step

    def build(self) -> Build:
        assert self._watch, "the probe comes first"
        return self._watch.build()

    def map(self, task: Task[T], items: Iterable[Any]) -> Iterator[Step[T]]:
        self._size = 1
        source = iter(items)
        batches = iter(lambda: list(islice(source, self._size)), [])
        self._supply = (_Batch(task, batch) for batch in batches)
        self._top_up()
        while self._untaken:
            first = self._untaken[0]
            if first.steps:
                yield first.steps.popleft()
            elif first.is_finished:
                self._untaken.popleft()
            else:
                self._receive()
            self._top_up()

    def call(self, task: Task[T], item: Any) -> Step[T]:
        batch = _Batch(task, [item])
        self._untaken.appendleft(batch)
        self._submit(batch, rank=0)
        while not batch.is_finished:
            self._receive()
            self._top_up()
        return self._untaken.popleft().steps[0]

    def cancel(self) -> None:
        self._supply = iter(())
        for batch in self._untaken:
            batch.is_cancelled = True

    def leftovers(self) -> list[Step[Any]]:
        self.cancel()
        end = INF
        while self._unfinished and time.monotonic() < end:
            if self._stop.is_set() and end == INF:
                self._stop_file.touch()
                end = time.monotonic() + _SECONDS_TO_STOP
            self._take_in()
        steps = [step for batch in self._untaken for step in batch.steps]
        self._untaken.clear()
        return steps

    def close(self) -> None:
        self._stop.set()
        self.leftovers()
        if self._unfinished:
            self._abandon.set()
        for _ in self._threads:
            self._waiting.put((INF, next(self._numbers), None))
        for thread in self._threads:
            thread.join()
        self._folder.cleanup()

    def _top_up(self) -> None:
        while self._unfinished < _UNFINISHED_BATCHES * self._jobs:
            is_far_ahead = len(self._untaken) >= _UNTAKEN_BATCHES * self._jobs
            if is_far_ahead or not (batch := next(self._supply, None)):
                return
            self._untaken.append(batch)
            self._submit(batch, rank=1)

    def _submit(self, batch: _Batch, rank: int) -> None:
        self._unfinished += 1
        self._waiting.put((rank, next(self._numbers), batch))

    def _receive(self) -> None:
        if self._stop.is_set():
            raise StoppedError
        self._take_in()

    def _take_in(self) -> None:
        with suppress(Empty):
            batch, step, seconds, is_last = self._done.get(timeout=_LOOK_FOR_STOP_SECONDS)
            batch.is_finished = is_last
            self._unfinished -= is_last
            if step:
                batch.steps.append(step)
                fitting = int(_BATCH_SECONDS * len(step.values) / max(seconds, 1e-6))
                self._size = max(1, min(2 * self._size, fitting))

    def _serve(self, number: int) -> None:
        """A worker's thread. It answers every batch that it takes, whatever happens."""
        process = WorkerProcess(self._plan, number, self._stop_file, self._abandon)
        with suppress(StoppedError), closing(process):
            with suppress(Exception):  # it comes again with the first batch
                process.start()
            while batch := (entry := self._waiting.get())[2]:
                started = time.monotonic()
                step = None if batch.is_cancelled else self._perform(process, batch)
                batch.items = batch.items[len(step.values) :] if step and not step.error else []
                self._done.put((batch, step, time.monotonic() - started, not batch.items))
                if batch.items:
                    self._waiting.put(entry)

    def _perform(self, process: WorkerProcess, batch: _Batch) -> Step[Any]:
        try:
            return process.perform(batch.task, batch.items, self.is_lost)
        except StoppedError as error:
            return Step(Record(), error=error)
        except Exception as error:
            return Step(Record(), error=SuiteError(f"a worker cannot be run: {error!r}"))
