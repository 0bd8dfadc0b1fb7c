"""Start a process in a group of its own, hold it to limits, and leave nothing of it behind."""

import os
import signal
import subprocess
import sys
import threading
import time
import uuid
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from typing import IO, Any

import psutil

_POLL_SECONDS = 0.03
#: Inherited by every descendant, so that one that left its group can still be found.
_MARK = "CROSSCHECK_RUN"

#: What this platform cannot enforce, for the campaign to say.
PLATFORM_GAPS = (
    ["Windows has no process groups: a solver's children may live until the campaign ends"]
    if sys.platform == "win32"
    else []
)


class StoppedError(Exception):
    """The campaign is ending, and the call was abandoned."""


class Ending(StrEnum):
    RETURNED = "returned"
    CRASHED = "crashed"
    FLOODED = "flooded"
    OUT_OF_TIME = "out of time"
    OUT_OF_MEMORY = "out of memory"


@dataclass(frozen=True)
class Limits:
    seconds: float
    megabytes: int


@dataclass(frozen=True)
class Result:
    """How a call ended. ``cause`` tells one crash from another; ``output`` is what it printed."""

    ending: Ending
    value: Any = None
    cause: str = ""
    output: str = ""
    seconds: float = 0.0


class Capture:
    """Drains a pipe, and keeps no more than its last ``limit`` bytes."""

    def __init__(self, pipe: IO[bytes] | None, limit: int) -> None:
        self.data, self.overflowed = b"", False
        self._thread = threading.Thread(target=self._drain, args=(pipe, limit), daemon=True)
        self._thread.start()

    def _drain(self, pipe: IO[bytes], limit: int) -> None:
        with pipe:
            while chunk := os.read(pipe.fileno(), 1 << 18):
                self.overflowed |= len(self.data) + len(chunk) > limit
                self.data = (self.data + chunk)[-limit:]

    def finish(self) -> bytes:
        self._thread.join(0.5)  # a child that left the group may hold the pipe open
        return self.data


class Nursery:
    """Owns processes. Setting ``stop`` makes every wait for them raise ``StoppedError``."""

    def __init__(self, stop: threading.Event) -> None:
        self._stop, self._mark = stop, uuid.uuid4().hex
        self._born = time.time()

    def start(self, argv: Sequence[str], stdin: Any, **env: str) -> "subprocess.Popen[bytes]":
        if self._stop.is_set():
            raise StoppedError
        return subprocess.Popen(
            argv,
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**env, **os.environ, _MARK: self._mark},
            start_new_session=True,
        )

    def watch(
        self, pid: int, done: threading.Event, limits: Limits, stdout: Capture | None = None
    ) -> Ending:
        """Wait until ``done`` is set, or a limit is broken."""
        end = time.monotonic() + limits.seconds
        while not done.wait(min(_POLL_SECONDS, limits.seconds)):
            if self._stop.is_set():
                raise StoppedError
            if stdout and stdout.overflowed:
                return Ending.FLOODED
            if time.monotonic() >= end:
                return Ending.OUT_OF_TIME
            if _resident_bytes(pid) > limits.megabytes << 20:
                return Ending.OUT_OF_MEMORY
        return Ending.RETURNED

    def kill_strays(self) -> None:
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                recent = process.create_time() > self._born - 60
                if recent and process.environ().get(_MARK) == self._mark:
                    process.kill()


def kill(process: "subprocess.Popen[bytes]") -> None:
    """The process, its group, and its descendants in other groups."""
    family = family_of(process.pid) if process.returncode is None else []
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    for member in family:
        with suppress(psutil.Error):
            member.kill()
    process.wait()


def family_of(pid: int) -> list[Any]:
    try:
        root = psutil.Process(pid)
        return [root, *root.children(recursive=True)]
    except psutil.Error:
        return []


def describe_exit(code: int) -> str:
    """A return code in words.

    >>> describe_exit(-11), describe_exit(3)
    ('killed by SIGSEGV', 'exit code 3')
    """
    with suppress(ValueError):
        if code < 0:
            return f"killed by {signal.Signals(-code).name}"
    return f"exit code {code}"


def _resident_bytes(pid: int) -> int:
    total = 0
    for member in family_of(pid):
        with suppress(psutil.Error):
            total += member.memory_info().rss
    return total
