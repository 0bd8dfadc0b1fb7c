"""A process that stays alive between questions. A sandbox and a stream are each one of these."""

import queue
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import IO, Any

from crosscheck.solvers.crashes import STDERR_KEPT, crashed, excerpt
from crosscheck.solvers.processes import Capture, Supervisor
from crosscheck.solvers.result import Ending, Limits, Result


class Child:
    """``read`` takes one reply from its output, and raises ``EOFError`` if there is none."""

    def __init__(
        self,
        supervisor: Supervisor,
        owner: str,
        argv: Sequence[str],
        read: Callable[[IO[bytes]], Result],
        **env: str,
    ) -> None:
        self._supervisor, self._owner = supervisor, owner
        self.process = supervisor.start(owner, argv, subprocess.PIPE, **env)
        self._printed = Capture(self.process.stderr, STDERR_KEPT)
        self._requests: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._replied = threading.Event()
        self._reply: Result | None = None
        self.alive = True
        threading.Thread(target=self._converse, args=(read,), daemon=True).start()

    def exchange(
        self, request: bytes, limits: Limits, diagnose: Callable[[], str] = lambda: ""
    ) -> Result:
        """Without a reply the process is ended; after a time-out, ``diagnose`` is called first."""
        started, self._reply = time.perf_counter(), None
        self._printed.clear()
        self._replied.clear()
        self._requests.put(request)
        ending = self._supervisor.watch(self._owner, self._replied, limits, self._gone)
        if ending is Ending.RETURNED and self._reply:
            return self._reply
        seconds = time.perf_counter() - started
        cause = diagnose() if ending is Ending.OUT_OF_TIME else ""
        if ending is Ending.RETURNED:  # the pipe closed: let the process end in its own way
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(1)
        self.close()
        self._supervisor.check()
        printed = self._printed.finish()
        if ending is Ending.RETURNED:
            return crashed(self.process.returncode, printed, seconds)
        return Result(ending, None, cause, excerpt(printed.decode(errors="replace")), seconds)

    def replies_once_closed(self, seconds: float) -> bool:
        """Whether the end of its input brings the reply that it owes."""
        assert self.process.stdin
        with suppress(OSError):
            self.process.stdin.close()
        return self._replied.wait(seconds) and self._reply is not None

    def close(self) -> None:
        if self.alive:
            self.alive = False
            self._supervisor.kill(self._owner, self.process)
            self._requests.put(None)

    def _gone(self) -> Ending | None:
        """A child of its own may hold the pipe open after it has died."""
        if self.process.poll() is None:
            return None
        self._replied.wait(0.5)
        return Ending.RETURNED

    def _converse(self, read: Callable[[IO[bytes]], Any]) -> None:
        """In a thread, since a program that neither reads nor writes would block us."""
        stdin, stdout = self.process.stdin, self.process.stdout
        assert stdin and stdout
        with suppress(OSError), stdin, stdout:
            while (request := self._requests.get()) is not None:
                with suppress(OSError, ValueError):  # it has died, which reading shows
                    stdin.write(request)
                    stdin.flush()
                with suppress(Exception):
                    self._reply = read(stdout)
                self._replied.set()
