"""Work that cannot be interrupted, done in a process of its own so that it can be ended.

The child is a fork, and so has the arguments at no cost. It runs only library code that starts no
threads and takes no locks. Where there is no ``fork``, the work is simply done here.
"""

import ctypes
import math
import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Pipe
from types import TracebackType
from typing import Generic, Self, TypeVar

from dmwc_ref.deadline import Deadline

T = TypeVar("T")

CAN_FORK = hasattr(os, "fork")
#: A wait looks at its deadline this often.
_POLL_SECONDS = 0.05
_PR_SET_PDEATHSIG = 1


class Apart(Generic[T]):
    """Starts the work. Leaving the ``with`` block ends it.

    On Linux so does the end of the thread that started it, and elsewhere an alarm at its limit.
    """

    def __init__(self, work: Callable[[], T], most_seconds: float | None) -> None:
        self._reader, writer = Pipe(duplex=False)
        parent = os.getpid()
        prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            self._pid = os.fork()
        if self._pid:
            writer.close()
            return
        try:
            if prctl:
                prctl(_PR_SET_PDEATHSIG, signal.SIGKILL, 0, 0, 0)
            if os.getppid() != parent:
                return
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGALRM):
                signal.signal(number, signal.SIG_DFL)
            signal.alarm(0 if most_seconds is None else math.ceil(min(most_seconds, 2**30)) + 1)
            writer.send_bytes(pickle.dumps(work()))
        finally:
            os._exit(0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: type[BaseException] | BaseException | TracebackType | None) -> None:
        self._reader.close()
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(self._pid, signal.SIGKILL)
            os.waitpid(self._pid, 0)

    def is_ready(self, seconds: float = 0) -> bool:
        return self._reader.poll(seconds)

    def result(self) -> T:
        """Raises ``EOFError`` if the child has failed."""
        value: T = pickle.loads(self._reader.recv_bytes())
        return value


def within(deadline: Deadline, work: Callable[[], T]) -> T:
    """Raises ``OutOfTimeError`` at the deadline, whatever the work is doing."""
    if not CAN_FORK or deadline.remaining() is None:
        return work()
    with suppress(OSError, EOFError), Apart(work, deadline.remaining()) as child:
        while not child.is_ready(_POLL_SECONDS):
            deadline.check()
        return child.result()
    deadline.check()
    return work()  # there was no child, or it failed; here its error is raised as usual
