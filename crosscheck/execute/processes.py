"""Start a process in a group of its own, hold it to limits, and leave nothing of it behind."""

import ctypes
import json
import os
import signal
import subprocess
import sys
import threading
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import psutil

from crosscheck.errors import StoppedError
from crosscheck.execute import usage
from crosscheck.execute.result import Ending, Limits, Result
from crosscheck.execute.usage import Clock
from crosscheck.execute.watchdog import kill_descendants, kill_group
from dmwc_ref import INF

_PR_SET_CHILD_SUBREAPER = 36
_is_adopting = False
Process: TypeAlias = "subprocess.Popen[bytes]"

#: Inherited by a solver's descendants. It tells whose an orphan is, once we have adopted it.
_OWNER_VARIABLE = "CROSSCHECK_OWNER"
#: SIGHUP, SIGINT and SIGTERM, as a process's own return code and as a shell passes them on.
_TOLD_TO_END = {code for n in (1, signal.SIGINT, signal.SIGTERM) for code in (-n, 128 + n)}

#: What this platform cannot enforce, for the campaign to say.
PLATFORM_GAPS = (
    ["Windows has no process groups: a solver's children may outlive it"]
    if sys.platform == "win32"
    else []
)


def adopt_orphans() -> None:
    """So that no child of a solver escapes its limits or outlives it.

    Only Linux can do that: see PR_SET_CHILD_SUBREAPER in prctl(2). It is a setting of the whole
    process, so only a worker calls this.
    """
    global _is_adopting
    if sys.platform == "linux":
        _is_adopting = ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) == 0


def is_adopting() -> bool:
    return _is_adopting


def python_running(module: str, *flags: str) -> list[str]:
    """The child sees the modules that we see, and runs none of our main program."""
    boot = (
        f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); import {module} as m; m.serve()"
    )
    return [sys.executable, *flags, "-c", boot, json.dumps([*map(str, sys.path), str(Path.cwd())])]


def _run_as_a_batch(pid: int) -> None:
    """Tell Linux that a process need not push another aside when it wakes.

    A worker and its solver wake each other for every question. Without this hint, the one that has
    just written waits for a core while another core is idle.
    """
    if sys.platform == "linux":
        with suppress(OSError):
            if os.sched_getscheduler(pid) == os.SCHED_OTHER:
                os.sched_setscheduler(pid, os.SCHED_BATCH, os.sched_param(0))


def was_told_to_end(result: Result) -> bool:
    # Python exits with 1 if SIGINT comes while it starts.
    is_interrupted = result.ending is Ending.CRASHED and "KeyboardInterrupt" in result.output
    return is_interrupted or result.code in _TOLD_TO_END


def unless_told_to_end(call: Callable[[], Result]) -> Result:
    """A helper that was told to end did not crash, unless it happens again."""
    result = call()
    return call() if was_told_to_end(result) else result


class Supervisor:
    """Owns one job's processes. Once ``stop`` is set, every wait raises ``StoppedError``."""

    def __init__(
        self, stop: threading.Event, samples_often: bool = False, has_watchdog: bool = True
    ) -> None:
        self.samples_often = samples_often
        self._stop = stop
        self._environment = dict(os.environ)
        self._has_watchdog = has_watchdog
        self._watchdog: Process | None = None
        #: For each process on the machine that has been looked at, whose it is, if ours.
        self._owners: dict[int, str | None] = {}
        self._started: set[int] = set()
        self._clocks: dict[str, Clock] = defaultdict(Clock)
        self._peaks: dict[str, int] = defaultdict(int)

    def start(self, owner: str, argv: Sequence[str], stdin: Any, env: Mapping[str, str]) -> Process:
        """``owner`` stands for the solver, whose processes share its limits."""
        self.check()
        if self._has_watchdog and not self._watchdog:
            self._watchdog = subprocess.Popen(
                python_running("crosscheck.execute.watchdog", "-S"),
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
            self._owners[self._watchdog.pid] = None
            self._started.add(self._watchdog.pid)
        process = subprocess.Popen(
            argv,
            bufsize=0,
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**self._environment, **env, _OWNER_VARIABLE: owner},
            start_new_session=True,
        )
        _run_as_a_batch(process.pid)
        self._owners[process.pid] = owner
        self._started.add(process.pid)
        self._tell_watchdog(process.pid)
        if self.samples_often:
            self._peaks[owner] = usage.high_water_mark(process.pid)
        return process

    def check(self, seconds: float = 0) -> None:
        """Raise if the order to stop has come, or comes within some seconds."""
        if self._stop.is_set() or (seconds and self._stop.wait(seconds)):
            raise StoppedError

    def exceeded(self, owner: str, limits: Limits) -> Ending | None:
        """The limit that the owner's processes are over, but for that on the wall clock."""
        if limits.megabytes == INF:
            return None
        members = self.processes_of(owner)
        if self.samples_often:
            self._peaks[owner] = max(self._peaks[owner], usage.peak(members))
        if limits.clock is not None and self.processor_seconds(owner) > limits.clock:
            return Ending.OUT_OF_TIME
        return Ending.OUT_OF_MEMORY if usage.exceeds(members, int(limits.megabytes) << 20) else None

    def take_peak(self, owner: str) -> float:
        """The most megabytes that an owner's processes have held since the last call."""
        return max(self._peaks.pop(owner, 0), usage.peak(self.processes_of(owner))) / 2**20

    def processor_seconds(self, owner: str) -> float:
        """All that an owner's processes have used so far.

        It needs this process to adopt orphans.
        """
        self._reap_orphans(owner)
        return self._clocks[owner].read(partial(self.processes_of, owner))

    def has_ended(self, owner: str, process: Process, wait: bool = False) -> bool:
        if process.returncode is not None or not hasattr(os, "wait4"):
            return (process.wait() if wait else process.poll()) is not None
        status = self._reap(owner, process.pid, wait)
        if status is not None:
            process.returncode = os.waitstatus_to_exitcode(status)
        return status is not None

    def processes_of(self, owner: str) -> list[Any]:
        """Also those whose parent has gone, and those that left the group."""
        self._owners = {pid: self._owner_of(pid, owner) for pid in psutil.pids()}
        members = []
        for pid in (pid for pid in self._owners if self._owners[pid] == owner):
            with suppress(psutil.Error):
                members.append(psutil.Process(pid))
        return members

    def is_busy(self, owner: str) -> bool:
        try:
            return any(each.status() == psutil.STATUS_RUNNING for each in self.processes_of(owner))
        except psutil.Error:
            return True

    def kill(self, owner: str, process: Process) -> None:
        """The process and its group; and if it still runs, all else of its owner's."""
        is_running = process.returncode is None
        members = self.processes_of(owner) if is_running and self._has_watchdog else []
        if is_running or sys.platform != "win32":
            kill_group(process.pid)
        for member in members:
            with suppress(psutil.Error):
                member.kill()
        self.has_ended(owner, process, wait=True)
        self._started.discard(process.pid)
        self._owners.pop(process.pid, None)
        self._tell_watchdog(-process.pid)
        self._reap_orphans(owner)

    def close(self) -> None:
        if self._watchdog:
            self._watchdog.kill()
            self._watchdog.communicate()
            self._watchdog = None
        if is_adopting():
            kill_descendants()

    def _reap(self, owner: str, pid: int, wait: bool = False) -> int | None:
        """The status of a child that has ended."""
        found, status, used = os.wait4(pid, 0 if wait else os.WNOHANG)
        if not found:
            return None
        self._clocks[owner].of_the_dead += used.ru_utime + used.ru_stime
        if self.samples_often:
            self._peaks[owner] = max(self._peaks[owner], usage.peak_of_the_dead(used.ru_maxrss))
        return status

    def _reap_orphans(self, asked: str) -> None:
        if sys.platform != "linux" or not is_adopting():
            return
        with suppress(ChildProcessError):
            while dead := os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT):
                if dead.si_pid in self._started:
                    return
                self._reap(self._owner_of(dead.si_pid, asked) or asked, dead.si_pid)

    def _owner_of(self, pid: int, asked: str) -> str | None:
        """An orphan that bears no sign of its owner goes to the one who is being asked."""
        if pid not in self._owners:
            self._owners[pid] = None
            with suppress(psutil.Error, OSError):
                process = psutil.Process(pid)
                parent = process.ppid()
                leader = os.getsid(pid) if hasattr(os, "getsid") else 0
                self._owners[pid] = self._owners.get(leader) or self._owner_of(parent, asked)
                if parent == os.getpid() and is_adopting() and not self._owners[pid]:
                    self._owners[pid] = asked
                    self._owners[pid] = process.environ().get(_OWNER_VARIABLE, asked)
        return self._owners[pid]

    def _tell_watchdog(self, group: int) -> None:
        if self._watchdog and self._watchdog.stdin:
            with suppress(OSError):
                self._watchdog.stdin.write(b"%d\n" % group)
