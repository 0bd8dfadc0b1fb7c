"""A crew of Dask workers. Each batch runs on a bench of its own, with the usual limits."""

import logging
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from crosscheck.crew import LocalCrew, T, Task
from crosscheck.errors import SuiteError
from crosscheck.generators import VERSION
from crosscheck.isolation.processes import StoppedError
from crosscheck.plan import Plan
from crosscheck.probe import probe
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

#: A batch starts fresh processes, which takes about as long as 30 instances.
_FIRST_BATCH, _LARGEST_BATCH = 25, 400
_CONNECT_SECONDS, _NO_WORKER_SECONDS = 10, 600


class ClusterCrew:
    def __init__(self, plan: Plan, address: str, stop: threading.Event) -> None:
        self._plan, self._stop = plan, stop
        self._place = f"--scheduler {quoted(address)}"
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs Dask: install dmwc's extra 'cluster'") from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"{self._place}: cannot be reached: {error}") from None
        try:
            self._check_workers()
        except BaseException:
            self.close()
            raise

    def map(self, task: Task[T], items: Iterable[Any]) -> Iterator[T]:
        source, size = iter(items), _FIRST_BATCH
        pending: deque[Any] = deque()
        while batch := list(islice(source, size)):
            pending.append(self._submit(task, batch))
            size = min(_LARGEST_BATCH, size + _FIRST_BATCH)
            while len(pending) > 3 * max(1, sum(self._client.nthreads().values())):
                yield from self._result(pending.popleft())
        while pending:
            yield from self._result(pending.popleft())

    def call(self, task: Task[T], item: Any) -> T:
        result: T = self._result(self._submit(task, [item], priority=1))[0]
        return result

    def close(self) -> None:
        self._client.close(timeout=2)

    def _submit(self, task: Task[T], batch: list[Any], priority: int = 0) -> Any:
        work = _Batch(self._plan, task, batch)
        return self._client.submit(work, pure=False, priority=priority)

    def _check_workers(self) -> None:
        """Those that join later are checked by their first batch."""
        check = "__import__('crosscheck.generators').generators.VERSION"  # needs nothing of ours
        for worker, version in self._client.run(eval, check, on_error="return").items():
            if version != VERSION:
                raise InputError(f"{self._place}: worker {worker} lacks this dmwc: {version!r}")

    def _result(self, future: Any) -> list[Any]:
        staffed = time.monotonic()
        while not self._stop.is_set():
            try:
                return list(future.result(timeout=0.5))
            except TimeoutError:
                if self._client.status != "running":
                    raise SuiteError(f"{self._place}: the connection was lost") from None
                staffed = time.monotonic() if self._client.nthreads() else staffed
                if time.monotonic() - staffed > _NO_WORKER_SECONDS:
                    raise SuiteError(f"{self._place}: no worker for ten minutes") from None
            except InputError:
                raise
            except Exception as error:
                raise SuiteError(f"{self._place}: a batch was lost: {error!r}") from None
        raise StoppedError


class _Batch:
    """An object and not arguments, which Dask would take apart in search of tasks."""

    def __init__(self, plan: Plan, task: Task[Any], items: list[Any]) -> None:
        self.plan, self.task, self.items, self.version = plan, task, items, VERSION

    def __call__(self) -> list[Any]:
        from distributed import get_worker
        from distributed.worker import thread_state

        worker, stop = get_worker(), threading.Event()
        if self.version != VERSION:
            raise InputError(f"worker {worker.address} has another version of the generators")
        crew = LocalCrew(self.plan, 1, stop)
        threading.Thread(target=_stop_if_dropped, args=(worker, thread_state.key, stop)).start()
        try:
            crew.call(probe, None)
            return [crew.call(self.task, item) for item in self.items]
        except InputError as error:
            raise InputError(f"worker {worker.address}: {error}") from None
        finally:
            crew.close()


def _stop_if_dropped(worker: Any, key: Any, stop: threading.Event) -> None:
    """Dask cannot end a running task, but it marks one that nobody waits for any more."""
    while not stop.wait(0.2):
        if getattr(worker.state.tasks.get(key), "state", None) == "cancelled":
            stop.set()
