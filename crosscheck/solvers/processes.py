"""Start a process in a group of its own, hold it to limits, and leave nothing of it behind."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
import uuid
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

import psutil

from crosscheck.errors import StoppedError
from crosscheck.solvers import memory, orphans
from crosscheck.solvers.guardian import MARK, kill_marked
from crosscheck.solvers.result import Ending, Result

Process: TypeAlias = "subprocess.Popen[bytes]"

#: The low bits of the number that Linux's ``clock_getcpuclockid`` gives.
_PROCESS_CLOCK = 2
#: SIGHUP, SIGINT and SIGTERM, as a process's own return code and as a shell passes them on.
_TOLD_TO_END = {code for n in (1, signal.SIGINT, signal.SIGTERM) for code in (-n, 128 + n)}
#: What this platform cannot enforce, for the campaign to say.
PLATFORM_GAPS = (
    ["Windows has no process groups: a solver's children may live until the campaign ends"]
    if sys.platform == "win32"
    else []
)


def python_running(module: str, *flags: str) -> list[str]:
    """The child sees the modules that we see, and runs none of our main program."""
    boot = (
        f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); import {module} as m; m.serve()"
    )
    return [sys.executable, *flags, "-c", boot, json.dumps([*map(str, sys.path), str(Path.cwd())])]


def run_as_a_batch(pid: int = 0) -> None:
    """Tell Linux that a process, or this thread, need not push another aside when it wakes.

    We and a solver wake each other for every question. Without this hint, the one that has just
    written waits for a core while another core is idle.
    """
    if sys.platform == "linux":
        with suppress(OSError):
            if os.sched_getscheduler(pid) == os.SCHED_OTHER:
                os.sched_setscheduler(pid, os.SCHED_BATCH, os.sched_param(0))


def unless_told_to_end(call: Callable[[], Result]) -> Result:
    """A process that was told to end did not crash, unless it happens again."""
    result = call()
    # Python exits with 1 if SIGINT comes while it starts.
    interrupted = result.ending is Ending.CRASHED and "KeyboardInterrupt" in result.output
    return call() if interrupted or result.code in _TOLD_TO_END else result


class Supervisor:
    """Owns one job's processes. Once ``stop`` is set, every wait raises ``StoppedError``."""

    def __init__(
        self, stop: threading.Event, adopts_orphans: bool = False, notes_peaks: bool = False
    ) -> None:
        self.adopts_orphans = adopts_orphans and orphans.start_adopting()
        self.notes_peaks = notes_peaks
        self._peaks: dict[str, int] = defaultdict(int)
        self._stop = stop
        # Inside another supervisor's process, the mark extends that one's, so that it finds ours.
        self._mark = os.environ.get(MARK, "") + uuid.uuid4().hex
        self._guardian: Process | None = None
        #: For each process on the machine that has been looked at, whose it is, if ours.
        self._owners: dict[int, str | None] = {}
        self._started: set[int] = set()
        self._seconds_of_the_dead: dict[str, float] = defaultdict(float)

    def start(self, owner: str, argv: Sequence[str], stdin: Any, env: Mapping[str, str]) -> Process:
        """``owner`` stands for the solver, whose processes share one limit on memory."""
        self.check()
        self._guardian = self._guardian or subprocess.Popen(
            [*python_running("crosscheck.solvers.guardian", "-S"), self._mark],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        process = subprocess.Popen(
            argv,
            bufsize=0,
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, **env, MARK: f"{self._mark}{owner}"},
            start_new_session=True,
        )
        run_as_a_batch(process.pid)
        self._owners[process.pid] = owner
        self._started.add(process.pid)
        self._tell_guardian(process.pid)
        if self.notes_peaks:
            self._peaks[owner] = memory.high_water_mark(process.pid)
        return process

    def check(self, seconds: float = 0) -> None:
        """Raise if the order to stop has come, or comes within so many seconds."""
        if self._stop.is_set() or (seconds and self._stop.wait(seconds)):
            raise StoppedError

    def exceeds(self, owner: str, megabytes: int) -> bool:
        members = self.processes_of(owner)
        if self.notes_peaks:
            self._peaks[owner] = max(self._peaks[owner], memory.peak(members))
        return memory.exceeds(members, megabytes << 20)

    def take_peak(self, owner: str) -> float:
        """The most megabytes that an owner's processes have held since the last call."""
        return max(self._peaks.pop(owner, 0), memory.peak(self.processes_of(owner))) / 2**20

    def processor_seconds(self, owner: str) -> float:
        """All that an owner's processes have used so far. It needs ``adopts_orphans``."""
        alive = 0.0
        for member in self.processes_of(owner):
            with suppress(psutil.Error, OSError):
                if not self._reaped_orphan(owner, member.pid):
                    times = member.cpu_times()
                    # The clock of a process is finer than its statistics.
                    own = time.clock_gettime(~member.pid << 3 | _PROCESS_CLOCK)
                    alive += own + times.children_user + times.children_system
        return self._seconds_of_the_dead[owner] + alive

    def has_ended(self, owner: str, process: Process, wait: bool = False) -> bool:
        if process.returncode is not None or not hasattr(os, "wait4"):
            return (process.wait() if wait else process.poll()) is not None
        status = self._reap(owner, process.pid, wait)
        if status is not None:
            process.returncode = os.waitstatus_to_exitcode(status)
        return status is not None

    def _reap(self, owner: str, pid: int, wait: bool = False) -> int | None:
        """The status of a child that has ended."""
        found, status, usage = os.wait4(pid, 0 if wait else os.WNOHANG)
        if not found:
            return None
        self._seconds_of_the_dead[owner] += usage.ru_utime + usage.ru_stime
        if self.notes_peaks:
            self._peaks[owner] = max(self._peaks[owner], memory.peak_of_the_dead(usage.ru_maxrss))
        return status

    def _reaped_orphan(self, owner: str, pid: int) -> bool:
        with suppress(ChildProcessError):
            return pid not in self._started and self._reap(owner, pid) is not None
        return False

    def processes_of(self, owner: str) -> list[Any]:
        """Also those whose parent has gone, and those that left the group."""
        self._owners = {pid: self._owner_of(pid) for pid in psutil.pids()}
        members = []
        for pid in (pid for pid in self._owners if self._owners[pid] == owner):
            with suppress(psutil.Error):
                members.append(psutil.Process(pid))
        return members

    def kill(self, owner: str, process: Process) -> None:
        """The process and its group; and if it still runs, all else of its owner's."""
        is_running = process.returncode is None
        # Orphans are known by their session only while its leader is.
        members = self.processes_of(owner) if is_running or self.adopts_orphans else []
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)
        if is_running:
            for member in members:
                with suppress(psutil.Error):
                    member.kill()
        self.has_ended(owner, process, wait=True)
        self._started.discard(process.pid)
        self._owners.pop(process.pid, None)
        self._tell_guardian(-process.pid)

    def close(self) -> None:
        if self._guardian:
            kill_marked(self._mark)
            self._guardian.kill()
            self._guardian.communicate()
            self._guardian = None
        if self.adopts_orphans:
            self.adopts_orphans = False
            orphans.stop_adopting()
            for pid, owner in self._owners.items():
                if owner:
                    self._reaped_orphan(owner, pid)

    def _owner_of(self, pid: int) -> str | None:
        if pid not in self._owners:
            self._owners[pid] = None
            with suppress(psutil.Error, OSError):
                process = psutil.Process(pid)
                leader = os.getsid(pid) if hasattr(os, "getsid") else 0
                self._owners[pid] = self._owners.get(leader) or self._owners.get(process.ppid())
                if (mark := process.environ().get(MARK, "")).startswith(self._mark):
                    self._owners[pid] = mark.removeprefix(self._mark)
        return self._owners[pid]

    def _tell_guardian(self, group: int) -> None:
        if self._guardian and self._guardian.stdin:
            with suppress(OSError):
                self._guardian.stdin.write(b"%d\n" % group)
