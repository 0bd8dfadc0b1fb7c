"""Python calls in a process that stays alive between them, and is replaced when one goes wrong."""

import math
import os
import pickle
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from crosscheck.execute import crashes
from crosscheck.execute.child import Child
from crosscheck.execute.processes import Supervisor, python_running
from crosscheck.execute.result import Ending, Limits, Result
from crosscheck.execute.sandbox_main import HEADER, framed

#: Importing a solver is not counted against its time for a question.
START_LIMITS = Limits(seconds=300, megabytes=1 << 14)
#: At this interval of calls its children are counted, and with too many it is replaced.
_CENSUS_EVERY = 256
_MOST_CHILDREN = 64


class Sandbox:
    """``prepare`` is a function and its arguments, called first in each new process."""

    def __init__(self, supervisor: Supervisor, *prepare: Any) -> None:
        self._supervisor = supervisor
        self._prepare = prepare
        self.owner = str(id(self))
        self._child: Child | None = None
        self._calls = 0

    @property
    def running(self) -> bool:
        return self._child is not None and self._child.alive

    def start(self) -> Result:
        if self.running:
            return Result(Ending.RETURNED)
        argv = python_running("crosscheck.execute.sandbox_main", "-X", "faulthandler")
        env = {"OPENBLAS_NUM_THREADS": os.environ.get("OPENBLAS_NUM_THREADS", "1")}
        self._child = Child(self._supervisor, self.owner, argv, env=env)
        result = self._exchange(self._prepare, START_LIMITS)
        if result.ending is not Ending.RETURNED:
            self.close()
        return result

    def call(self, limits: Limits, function: Callable[..., Any], *arguments: Any) -> Result:
        self._calls += 1
        due = self._calls % _CENSUS_EVERY == 0
        if due and len(self._supervisor.processes_of(self.owner)) > _MOST_CHILDREN:
            self.close()
        if not self.running and (started := self.start()).ending is not Ending.RETURNED:
            return started
        return self._exchange((function, *arguments), limits)

    def close(self) -> None:
        if self._child:
            self._child.close()

    def _exchange(self, request: tuple[Any, ...], limits: Limits) -> Result:
        child = self._child
        assert child
        started = time.perf_counter()
        ending = child.exchange(framed(request), _whole_message, limits, math.inf)
        seconds = time.perf_counter() - started
        if ending is Ending.RETURNED:
            result = _result_in(child)
        else:
            child.close()
            result = Result(ending, output=crashes.excerpt(child.printed), seconds=seconds)
        if ending is Ending.EXITED:
            result = crashes.crashed(child.process.returncode, child.printed, seconds)
        if child.printed:
            result = replace(result, printed=child.printed.decode(errors="replace"))
        return result


def _result_in(child: Child) -> Result:
    value, failure, seconds = pickle.loads(child.reply[HEADER.size :])
    if failure is None:
        return Result(Ending.RETURNED, value, seconds=seconds)
    result: Result = replace(failure, seconds=seconds)
    if result.ending is Ending.CRASHED:
        return crashes.with_printed(result, child.printed)
    return result


def _whole_message(heard: bytearray, _: int) -> int | None:
    if len(heard) < HEADER.size:
        return None
    length: int = HEADER.size + HEADER.unpack_from(heard)[0]
    return length if len(heard) >= length else None
