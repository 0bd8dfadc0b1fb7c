"""A pool of Dask workers. Each batch runs in processes of its own, with the usual limits."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, wait
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any

from crosscheck.background import in_background
from crosscheck.errors import StoppedError, SuiteError
from crosscheck.execute.builds import Build, OtherBuildError, dmwc_digest
from crosscheck.generate.question import Case
from crosscheck.runner.plan import Plan
from crosscheck.runner.pool import LocalPool
from crosscheck.runner.worker import Step, T, Task, Worker
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

#: A batch starts fresh processes, which takes about as long as 30 instances.
_FIRST_BATCH = 25
_LARGEST_BATCH = 400
_CONNECT_SECONDS = 10
_FETCH_SECONDS = 2
_SILENT_SECONDS = 120
_NO_WORKER_SECONDS = 600
#: The dmwc that this process has loaded, whatever is on the disk by now.
LOADED = dmwc_digest()
#: These are evaluated where there may be no dmwc at all.
_ITS_DMWC = "__import__('importlib').import_module('crosscheck.features.dask.pool').LOADED"
_ITS_DASK = "__import__('distributed').__version__"


class ClusterPool:
    def __init__(
        self, plan: Plan, address: str, stop: threading.Event, earlier_workers: int
    ) -> None:
        self.workers = earlier_workers
        self.is_lost = False
        self._is_cancelled = False
        self._plan = plan
        self._stop = stop
        self._place = f"--scheduler {quoted(address)}"
        self._build = Build(LOADED, plan.build_id)
        self._sample: int | Case | None = None
        self._pending: deque[Any] = deque()
        self._untaken: deque[Step[Any]] = deque()
        self._client: Any = None
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs Dask: install dmwc's extra 'cluster'") from None
        for name in ("distributed", "distributed.client"):  # each has a level of its own
            logging.getLogger(name).setLevel(logging.CRITICAL)
        connect = partial(
            distributed.Client, address, timeout=_CONNECT_SECONDS, set_as_default=False
        )
        try:
            self._client = self._patiently(connect)
            self._check(distributed.__version__)
        except BaseException as error:
            self.close()
            if isinstance(error, InputError | SuiteError | StoppedError | KeyboardInterrupt):
                raise
            same = f"does it run Dask {distributed.__version__}, as this does?"
            raise InputError(f"{self._place}: cannot be reached: {error}; {same}") from None

    def probe(self, sample: int | Case | None) -> Step[Any]:
        """Workers must have the code that is here, as far as it is here at all."""
        self._sample = sample
        with closing(LocalPool(self._plan, 1, threading.Event())) as here:
            local = here.probe(sample)
            self._build = self._build if local.error else here.build()
        (remote,) = self._result(self._submit(_nothing, [None]))
        if not local.error:
            remote.record.add(local.record)
        return remote

    def build(self) -> Build:
        return self._build

    def map(self, task: Task[T], items: Iterable[Any]) -> Iterator[Step[T]]:
        source = iter(items)
        size = _FIRST_BATCH
        self._is_cancelled = False
        while not self._is_cancelled and (batch := list(islice(source, size))):
            self._pending.append(self._submit(task, batch))
            size = min(_LARGEST_BATCH, size + _FIRST_BATCH)
            while len(self._pending) > 3 * max(1, self._threads()) and not self._is_cancelled:
                yield from self._next_batch()
        while self._pending and not self._is_cancelled:
            yield from self._next_batch()

    def call(self, task: Task[T], item: Any) -> Step[T]:
        return self._result(self._submit(task, [item], priority=1))[0]

    def cancel(self) -> None:
        self._is_cancelled = True

    def leftovers(self) -> list[Step[Any]]:
        """Of the batches that have come back. Dask cannot hand over part of one."""
        for future in self._pending:
            if future.status == "finished":
                fetched = in_background(future.result)
                if wait([fetched], timeout=_FETCH_SECONDS).done and not fetched.exception():
                    self._untaken += fetched.result()[2]
                else:
                    break
        steps = list(self._untaken)
        self._untaken.clear()
        self._pending.clear()  # Dask drops a task that nobody waits for
        return steps

    def _next_batch(self) -> Iterator[Step[Any]]:
        self._untaken += self._result(self._pending[0])
        self._pending.popleft()
        while self._untaken:
            yield self._untaken.popleft()

    def close(self) -> None:
        """A frozen scheduler never agrees to it, and must not hold up the reports."""
        if self._client:
            wait([in_background(partial(self._client.close, timeout=2))], timeout=3)

    def _check(self, dask: str) -> None:
        """Workers that join later are checked by each of their batches."""
        client = self._client
        for what, probe, ours in (("Dask", _ITS_DASK, dask), ("dmwc", _ITS_DMWC, LOADED)):
            found = self._patiently(partial(client.run, eval, probe, on_error="return"))
            found = {f"worker {address}": value for address, value in found.items()}
            try:
                found["the scheduler"] = self._patiently(
                    partial(client.run_on_scheduler, eval, probe)
                )
            except (ImportError, AttributeError) as error:
                found["the scheduler"] = error
            for who, theirs in found.items():
                if isinstance(theirs, Exception):
                    raise InputError(f"{self._place}: {who} lacks this {what}: {theirs!r}")
                if theirs != ours:
                    raise InputError(
                        f"{self._place}: {who} has another {what}: {theirs}, not {ours}"
                    )

    def _threads(self) -> int:
        return sum(self._asking(self._client.nthreads).values())

    def _submit(self, task: Task[T], batch: list[Any], priority: int = 0) -> Any:
        work = _Batch(self._plan, self._sample, task, batch, self.workers, self.is_lost)
        self.workers += 1
        return self._asking(
            partial(self._client.submit, work.perform, pure=False, priority=priority)
        )

    def _result(self, future: Any) -> list[Step[Any]]:
        staffed = time.monotonic()
        while (outcome := self._asking(partial(_within_a_second, future))) is None:
            staffed = time.monotonic() if self._threads() else staffed
            if time.monotonic() - staffed > _NO_WORKER_SECONDS:
                raise SuiteError(f"{self._place}: no worker for ten minutes")
        worker, build, results = outcome
        known = self._build
        if build.dmwc != LOADED:
            raise InputError(f"{self._place}: worker {worker} has another dmwc")
        try:  # a file that only one side has is no change
            files = {**build.files, **known.files}, {**known.files, **build.files}
            self._build = replace(known, files=files[0]).joined(replace(build, files=files[1]))
        except OtherBuildError as error:
            advice = "if it is a copy of the same code, name the build with --build-id"
            raise InputError(f"{self._place}: on worker {worker}, {error}; {advice}") from None
        return list(results)

    def _asking(self, call: Callable[[], T]) -> T:
        """Dask's failures, in words that name the cause."""
        from distributed import KilledWorker

        try:
            return self._patiently(call)
        except (InputError, SuiteError, StoppedError):
            raise
        except KilledWorker as error:
            cause = f"{error.allowed_failures + 1} workers died on one batch; out of memory?"
        except (Exception, CancelledError) as error:
            lost = isinstance(error, CancelledError | OSError) or self._client.status != "running"
            cause = "the scheduler was lost" if lost else f"a batch failed: {error!r}"
        raise SuiteError(f"{self._place}: {cause}")

    def _patiently(self, call: Callable[[], T]) -> T:
        """Dask's calls wait for ever on a frozen scheduler, and hear no signal."""
        future = in_background(call)
        end = time.monotonic() + _SILENT_SECONDS
        while not wait([future], timeout=0.1).done and not self._stop.is_set():
            if time.monotonic() > end:
                raise SuiteError(f"{self._place}: no reply for {_SILENT_SECONDS} seconds")
        if self._stop.is_set():
            raise StoppedError
        return future.result()


def _within_a_second(future: Any) -> Any:
    with suppress(TimeoutError):
        return future.result(timeout=1)
    return None


@dataclass
class _Batch:
    plan: Plan
    sample: int | Case | None
    task: Task[Any]
    items: list[Any]
    earlier_workers: int
    is_lost: bool

    def perform(self) -> tuple[str, Build, list[Step[Any]]]:
        from distributed import get_worker
        from distributed.worker import thread_state

        worker = get_worker()
        stop = threading.Event()
        threading.Thread(target=_stop_if_dropped, args=(worker, thread_state.key, stop)).start()
        with closing(LocalPool(self.plan, 1, stop, self.earlier_workers)) as pool:
            pool.is_lost = self.is_lost
            probe = pool.probe(self.sample)
            if probe.error:
                raise type(probe.error)(f"worker {worker.address}: {probe.error}")
            if pool.build().dmwc != LOADED:
                cause = "its dmwc has changed since it started; restart it"
                raise InputError(f"worker {worker.address}: {cause}")
            steps = []
            for step in pool.map(self.task, self.items):
                steps.append(step)
                if step.error:
                    break
            steps[0].record.add(probe.record)
            return worker.address, pool.build(), steps


def _nothing(worker: Worker, item: None) -> None:
    """The task of the first batch, which only probes."""


def _stop_if_dropped(worker: Any, key: Any, stop: threading.Event) -> None:
    """Dask cannot end a running task, but it marks one that nobody waits for any more."""
    while not stop.wait(0.2):
        if getattr(worker.state.tasks.get(key), "state", None) == "cancelled":
            stop.set()
