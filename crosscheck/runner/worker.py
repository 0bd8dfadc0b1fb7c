"""One job of a run. It draws, solves, asks and checks, and returns only what the record needs."""

import threading
import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from random import Random
from typing import Any, Generic, TypeVar

from crosscheck.check.checker import Checker
from crosscheck.errors import StoppedError, SuiteError
from crosscheck.execute.helpers import Oracles, SandboxedUserCode
from crosscheck.execute.hosting import Tracing
from crosscheck.execute.processes import Supervisor
from crosscheck.runner.executor import Executor
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Filter
from crosscheck.runner.record import Record
from dmwc_ref import InputError

T = TypeVar("T")
#: A function of a worker and an item. It has to be picklable.
Task = Callable[["Worker", Any], T]

#: What may end a task, or a run, with no bug of ours.
ENDINGS = (StoppedError, InputError, SuiteError, OSError)
#: A worker reports at least this often, unless one item takes longer.
_STEP_SECONDS = 0.25


@dataclass
class Step(Generic[T]):
    """What came of some items in a row. The record has all that was seen, even after an error."""

    record: Record
    #: One for each item that was finished.
    values: list[T] = field(default_factory=list)
    error: Exception | None = None

    def result(self) -> T:
        if self.error:
            raise self.error
        return self.values[-1]


class Worker:
    """``number`` is its own among all the workers that the run has had, from 1 up."""

    def __init__(
        self, plan: Plan, stop: threading.Event, number: int = 1, oracles_apart: bool = False
    ) -> None:
        self.plan = plan
        self.number = number
        self.record = Record()
        #: For the order in which solvers are timed. No instance depends on it.
        self.random = Random()
        self.supervisor = Supervisor(stop, samples_often=plan.running.is_measured)
        # A user's own family may draw what would exhaust this process.
        self.oracles = Oracles(self.supervisor, oracles_apart or bool(plan.instances.users_code))
        self.users = SandboxedUserCode(self.supervisor, plan.running.limits)
        self.checker = Checker(plan.system, self.oracles, plan.terms, plan.running)
        self.filter = Filter(plan, self.users, self.checker, self.record)
        self._executors: list[Executor] = []
        self.use(self.new_executor({}))
        self.accept = self.filter.accept
        self._memory: dict[object, Any] = {}
        self._tests = count(1)

    def perform(self, task: Task[T], items: Sequence[Any], is_lost: bool = False) -> Step[T]:
        """The first few items. A step ends with any item that has news, so that none waits."""
        self.executor.is_lost |= is_lost
        end = time.monotonic() + _STEP_SECONDS
        values = []
        error: Exception | None = None
        try:
            for item in items:
                self.supervisor.check()
                values.append(task(self, item))
                if self.record.has_news or time.monotonic() > end:
                    break
        except ENDINGS as ending:
            error = ending
        except Exception:
            error = SuiteError(f"a bug in crosscheck; please report it:\n{traceback.format_exc()}")
        return Step(self.record.emptied(), values, error)

    def new_executor(self, tracing: Mapping[str, Tracing]) -> Executor:
        """With processes of its own, in which the named solvers are traced."""
        executor = Executor(self.plan, self.checker, self.record, self.supervisor, tracing)
        self._executors.append(executor)
        return executor

    def use(self, executor: Executor) -> None:
        """From now on its questions go through this one."""
        self.executor = executor
        self.ask = executor.ask

    def remembered(self, key: object, make: Callable[[], T]) -> T:
        """What tasks work out once, or keep from one to the next."""
        if key not in self._memory:
            self._memory[key] = make()
        value: T = self._memory[key]
        return value

    def next_share_of_errors(self) -> float:
        """For one more statistical test. Over all tests, workers and shards these sum to under 1.

        That is since 1/(j(j + 1)) sums to 1 over all j from 1 up.
        """
        test = next(self._tests)
        shards = self.plan.extent.share.step
        return float(1 / (test * (test + 1) * self.number * (self.number + 1) * shards))

    def close(self) -> None:
        for executor in self._executors:
            executor.close()
        self.oracles.close()
        self.users.sandbox.close()
        self.supervisor.close()
