"""Python calls in a process that stays alive between them, and is replaced when one goes wrong."""

import json
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from crosscheck.isolation.processes import (
    Capture,
    Ending,
    Limits,
    Nursery,
    Result,
    describe_exit,
    family_of,
    kill,
)

#: Importing a solver is not counted against its time for a question.
_START_LIMITS = Limits(seconds=300, megabytes=1 << 14)
#: The child sees the modules that its parent sees, and runs none of its parent's main program.
_BOOT = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]);"
    "from crosscheck.isolation.worker import serve; serve()"
)
_CENSUS_EVERY, _MOST_CHILDREN = 64, 64


class Sandbox:
    """``prepare`` is a function and its arguments, called first in each new process."""

    def __init__(self, nursery: Nursery, *prepare: Any) -> None:
        self._nursery, self._prepare = nursery, prepare
        self._child: _Child | None = None
        self._calls = 0

    def start(self) -> Result:
        if self._child:
            return Result(Ending.RETURNED)
        self._child = _Child(self._nursery)
        result = self._exchange(self._prepare, _START_LIMITS)
        if result.ending is not Ending.RETURNED:
            self.close()
        return result

    def call(self, limits: Limits, function: Callable[..., Any], *arguments: Any) -> Result:
        self._calls += 1
        crowded = self._child and self._calls % _CENSUS_EVERY == 0 and self._child.is_crowded()
        if crowded:
            self.close()
        if (started := self.start()).ending is not Ending.RETURNED:
            return started
        return self._exchange((function, *arguments), limits)

    def close(self) -> None:
        if self._child:
            self._child.close()
            self._child = None

    def _exchange(self, request: tuple[Any, ...], limits: Limits) -> Result:
        child, started = self._child, time.perf_counter()
        assert child
        child.send(request)
        ending = self._nursery.watch(child.process.pid, child.answered, limits)
        if ending is Ending.RETURNED and child.result:
            return child.result
        if ending is Ending.RETURNED:  # the pipe closed: let the process end in its own way
            with suppress(subprocess.TimeoutExpired):
                child.process.wait(1)
        self.close()
        output = child.printed.finish().decode(errors="replace")
        result = Result(ending, output=output, seconds=time.perf_counter() - started)
        if ending is Ending.RETURNED:
            return replace(result, ending=Ending.CRASHED, cause=describe_exit(child.process.wait()))
        return result


class _Child:
    def __init__(self, nursery: Nursery) -> None:
        paths = json.dumps([*map(str, sys.path), str(Path.cwd())])
        argv = [sys.executable, "-X", "faulthandler", "-c", _BOOT, paths]
        self.process = nursery.start(argv, subprocess.PIPE, OPENBLAS_NUM_THREADS="1")
        self.printed = Capture(self.process.stderr, 2000)
        self.answered = threading.Event()
        self.result: Result | None = None
        self._silent = False
        threading.Thread(target=self._listen, args=(self.process.stdout,), daemon=True).start()

    def send(self, request: tuple[Any, ...]) -> None:
        self.result, self.printed.data = None, b""
        self.answered.clear()
        if self._silent:
            self.answered.set()
        assert self.process.stdin
        with suppress(OSError):  # it has died, which the listener reports
            pickle.dump(pickle.dumps(request), self.process.stdin)
            self.process.stdin.flush()

    def is_crowded(self) -> bool:
        return len(family_of(self.process.pid)) > _MOST_CHILDREN

    def close(self) -> None:
        kill(self.process)
        assert self.process.stdin
        with suppress(OSError):
            self.process.stdin.close()

    def _listen(self, pipe: IO[bytes]) -> None:
        with pipe, suppress(Exception):
            while True:
                self.result = pickle.load(pipe)
                self.answered.set()
        self._silent = True
        self.answered.set()
