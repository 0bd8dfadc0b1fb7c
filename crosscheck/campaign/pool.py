"""Where a campaign's work is done. This pool is the machine's own cores."""

import os
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, Protocol

from crosscheck.campaign.probe import probe
from crosscheck.instances.question import Case
from crosscheck.solvers.builds import Build, Watch
from crosscheck.solvers.processes import run_as_a_batch
from crosscheck.trial.plan import Plan
from crosscheck.trial.worker import Step, T, Task, Worker

#: So far ahead may the others get while one instance is slow.
_AHEAD_PER_JOB = 128


class Pool(Protocol):
    def probe(self, sample: int | Case | None) -> Step[Any]:
        """The first call."""

    def build(self) -> Build:
        """The code on trial, so far."""

    def map(self, task: Task[T], items: Iterable[Any]) -> Iterator[Step[T]]:
        """The steps in the items' order. Items are drawn only a little ahead of them."""

    def call(self, task: Task[T], item: Any) -> Step[T]:
        """One task, ahead of all that wait."""

    def leftovers(self) -> list[Step[Any]]:
        """After a stop: the steps of ``map`` that were not taken, as far as they got."""

    def close(self) -> None: ...


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalPool:
    """A thread for each job, which spends its time waiting for a worker's processes."""

    def __init__(self, plan: Plan, jobs: int | None, stop: threading.Event) -> None:
        self._plan = plan
        self._jobs = jobs or usable_cores()
        self._stop = stop
        self._pending: deque[Future[Step[Any]]] = deque()
        self._threads = ThreadPoolExecutor(self._jobs, initializer=run_as_a_batch)
        self._workers: list[Worker] = []
        self._idle: deque[Worker] = deque()
        self._common: dict[object, Any] = {}
        self._watch: Watch | None = None

    def probe(self, sample: int | Case | None) -> Step[Watch]:
        step = self.call(probe, sample)
        self._watch = step.value
        return step

    def build(self) -> Build:
        assert self._watch, "the probe comes first"
        return self._watch.build()

    def map(self, task: Task[T], items: Iterable[Any]) -> Iterator[Step[T]]:
        for item in items:
            self._pending.append(self._threads.submit(self.call, task, item))
            if len(self._pending) >= self._jobs * _AHEAD_PER_JOB:
                yield self._next_step()
        while self._pending:
            yield self._next_step()

    def call(self, task: Task[T], item: Any) -> Step[T]:
        try:
            worker = self._idle.pop()
        except IndexError:
            self._workers.append(worker := Worker(self._plan, self._stop, common=self._common))
        try:
            return worker.perform(task, item)
        finally:
            self._idle.append(worker)

    def leftovers(self) -> list[Step[Any]]:
        return [self._next_step() for _ in range(len(self._pending))]

    def close(self) -> None:
        self._stop.set()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.close()

    def _next_step(self) -> Step[Any]:
        while not self._pending[0].done():
            wait([self._pending[0]], timeout=0.2)  # on Windows an endless wait ignores Ctrl-C
        return self._pending.popleft().result()
