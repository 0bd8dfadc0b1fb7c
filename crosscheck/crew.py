"""Where a campaign's work is done. This crew is the machine's own cores."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, Protocol, TypeVar

from crosscheck.bench import Bench
from crosscheck.isolation.processes import StoppedError
from crosscheck.plan import Plan

T = TypeVar("T")
Task = Callable[[Bench, Any], T]
#: So far ahead may the others get while one instance is slow.
_AHEAD_PER_JOB = 64


class Crew(Protocol):
    def map(self, task: Task[T], items: Iterable[Any]) -> Iterator[T]:
        """The results in the items' order. Items are drawn only a little ahead of them."""

    def call(self, task: Task[T], item: Any) -> T:
        """One task, ahead of all that wait."""

    def close(self) -> None: ...


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalCrew:
    """A thread for each job, which spends its time waiting for a bench's processes."""

    def __init__(self, plan: Plan, jobs: int, stop: threading.Event) -> None:
        self._plan, self._jobs, self._stop = plan, jobs, stop
        self._pool = ThreadPoolExecutor(jobs)
        self._benches: list[Bench] = []
        self._idle: deque[Bench] = deque()

    def map(self, task: Task[T], items: Iterable[Any]) -> Iterator[T]:
        pending: deque[Future[T]] = deque()
        for item in items:
            pending.append(self._pool.submit(self.call, task, item))
            if len(pending) >= self._jobs * _AHEAD_PER_JOB:
                yield self._result(pending.popleft())
        while pending:
            yield self._result(pending.popleft())

    def call(self, task: Task[T], item: Any) -> T:
        if self._stop.is_set():
            raise StoppedError
        try:
            bench = self._idle.pop()
        except IndexError:
            self._benches.append(bench := Bench(self._plan, self._stop))
        try:
            return task(bench, item)
        finally:
            self._idle.append(bench)

    def close(self) -> None:
        self._stop.set()
        self._pool.shutdown(cancel_futures=True)
        for bench in self._benches:
            bench.close()

    def _result(self, future: Future[T]) -> T:
        while not wait([future], timeout=0.2).done:  # on Windows an endless wait ignores Ctrl-C
            pass
        return future.result()
