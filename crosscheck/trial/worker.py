"""One job of a run. A task is a function of a worker and an item."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from typing import Any, Generic, TypeVar, cast

from crosscheck.errors import StoppedError, SuiteError
from crosscheck.judging.judge import Judge
from crosscheck.solvers.helpers import SandboxedOracles, SandboxedUserCode
from crosscheck.solvers.processes import Supervisor
from crosscheck.trial.admission import Admission
from crosscheck.trial.asking import Asker
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Record
from crosscheck.truth.truth import Checks
from dmwc_ref import InputError

T = TypeVar("T")
Task = Callable[["Worker", Any], T]
#: What may end a task, or a run, with no bug of ours.
ENDINGS = (StoppedError, InputError, SuiteError, OSError)


@dataclass
class Step(Generic[T]):
    """What came of a task. The record has all that it saw, even if an error ended it."""

    record: Record
    value: T | None = None
    error: Exception | None = None

    def result(self) -> T:
        if self.error:
            raise self.error
        return cast(T, self.value)


class Worker:
    """With files for its solvers' ``coverage``, it is one of ``fuzz``, and lives in a sandbox."""

    def __init__(
        self,
        plan: Plan,
        stop: threading.Event,
        coverage: dict[str, Path] | None = None,
        common: dict[object, Any] | None = None,
    ) -> None:
        self.plan = plan
        self.record = Record()
        #: For the order in which solvers are timed. No instance depends on it.
        self.random = Random()
        self.supervisor = Supervisor(stop, plan.is_timed, notes_peaks=plan.is_a_benchmark)
        self.oracles = SandboxedOracles(self.supervisor)
        self.users = SandboxedUserCode(self.supervisor, plan.limits)
        terms = replace(plan.terms, screen=Checks(screen=True, in_process=coverage is not None))
        self.judge = Judge(plan.subject, self.oracles, terms)
        self.admission = Admission(plan, self.users, self.judge, self.record)
        self.asker = self.traced_asker(coverage or {})
        self.admit = self.admission.admit
        self.ask = self.asker.ask
        self._memory: dict[object, Any] = {}
        self._common = {} if common is None else common

    def perform(self, task: Task[T], item: Any) -> Step[T]:
        try:
            self.supervisor.check()
            value = task(self, item)
        except KeyboardInterrupt:
            return Step(self.record.emptied(), error=StoppedError())
        except ENDINGS as error:
            return Step(self.record.emptied(), error=error)
        return Step(self.record.emptied(), value)

    def traced_asker(self, coverage: dict[str, Path]) -> Asker:
        """Other processes of the solvers, which leave their coverage. The caller closes it."""
        return Asker(self.plan, self.judge, self.record, self.supervisor, coverage)

    def remembered(self, key: object, make: Callable[[], T]) -> T:
        """What tasks work out once, or keep from one to the next."""
        if key not in self._memory:
            self._memory[key] = make()
        value: T = self._memory[key]
        return value

    def shared(self, key: object, empty: T) -> T:
        """Like ``remembered``, but the other workers in this process see it too."""
        value: T = self._common.setdefault(key, empty)
        return value

    def close(self) -> None:
        self.asker.close()
        self.oracles.sandbox.close()
        self.users.sandbox.close()
        self.supervisor.close()
