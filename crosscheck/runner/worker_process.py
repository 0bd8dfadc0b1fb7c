"""A worker in a process of its own: the pool's side of it, and then the inside."""

import signal
import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from crosscheck.errors import StoppedError, SuiteError
from crosscheck.execute.hosting import preload
from crosscheck.execute.processes import Supervisor, adopt_orphans, was_told_to_end
from crosscheck.execute.result import Ending, Limits, Result
from crosscheck.execute.sandbox import Sandbox
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record
from crosscheck.runner.worker import Step, T, Task, Worker
from dmwc_ref import INF

#: A worker holds the solvers and the oracles to their limits itself.
_NO_LIMITS = Limits(INF, INF)
_CLOSING_LIMITS = Limits(5, INF)
_LOOK_FOR_STOP_SECONDS = 0.05


class WorkerProcess:
    """Once ``stop_file`` exists it hands over what it has seen. After ``abandon`` it is killed."""

    def __init__(self, plan: Plan, number: int, stop_file: Path, abandon: threading.Event) -> None:
        self._arguments = plan, number, stop_file
        self._supervisor = Supervisor(abandon, has_watchdog=False)
        self._prepare(oracles_apart=False)

    def _prepare(self, oracles_apart: bool) -> None:
        self._oracles_apart = oracles_apart
        self._sandbox = Sandbox(self._supervisor, _open, *self._arguments, oracles_apart)

    def start(self) -> None:
        self._sandbox.start()

    def perform(self, task: Task[T], items: Sequence[Any], is_lost: bool) -> Step[T]:
        result = self._sandbox.call(_NO_LIMITS, _perform, task, items, is_lost)
        if result.ending is not Ending.RETURNED:
            return self._after_death(result, task, items)
        step: Step[T] = result.value
        return step

    def _after_death(self, result: Result, task: Task[T], items: Sequence[Any]) -> Step[T]:
        """Most likely an oracle has crashed.

        In a process of its own, it shows on which instance.
        """
        if was_told_to_end(result):
            return Step(Record(), error=StoppedError())
        failure = f"a worker process, which runs the oracles, died: {result.cause or result.ending}"
        if self._oracles_apart or "SIGKILL" in result.cause:  # the latter is no fault of its own
            return Step(Record(), error=SuiteError(f"{failure}\n{result.output}".rstrip()))
        self._sandbox.close()
        self._prepare(oracles_apart=True)
        step = self.perform(task, items, is_lost=True)
        step.record.failures.append(failure)
        return step

    def close(self) -> None:
        try:
            if self._sandbox.running:
                self._sandbox.call(_CLOSING_LIMITS, _close)
        finally:
            self._sandbox.close()


_WORKER: list[Worker] = []


def _open(plan: Plan, number: int, stop_file: Path, oracles_apart: bool) -> None:
    stop = threading.Event()
    # A batch system signals every process of a job.
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        signal.signal(getattr(signal, name, signal.SIGTERM), lambda *_: stop.set())
    threading.Thread(target=_stop_at, args=(stop_file, stop), daemon=True).start()
    adopt_orphans()
    _WORKER.append(Worker(plan, stop, number, oracles_apart))
    preload()


def _stop_at(file: Path, stop: threading.Event) -> None:
    while not file.exists():
        time.sleep(_LOOK_FOR_STOP_SECONDS)
    stop.set()


def _perform(task: Task[T], items: Sequence[Any], is_lost: bool) -> Step[T]:
    return _WORKER[0].perform(task, items, is_lost)


def _close() -> None:
    _WORKER[0].close()
