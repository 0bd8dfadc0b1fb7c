"""A process that we talk to. One loop serves all its pipes, so that it cannot block us."""

import os
import selectors
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from crosscheck.execute.processes import Supervisor
from crosscheck.execute.result import STDERR_KEPT, Ending, Limits

#: How often the limits and the order to stop are looked at.
_TICK_SECONDS = 0.03
#: For the peak of memory of a quick program, the first looks come sooner.
_FIRST_TICK_FOR_PEAKS = 0.001
_TICK_GROWTH = 1.3
#: A process that has closed its pipes mostly ends within this time.
_MOMENT_SECONDS = 0.0001
#: A process that has replied is given this long to go back to waiting.
_IDLE_SECONDS = 0.02
#: What a dead process left in its pipes is read for this long at most.
_DRAIN_SECONDS = 0.3
_CHUNKS_IN_A_PIPE = 4

#: The length of the first whole reply in the output so far, or None. The second argument is how
#: much of the output was there at the last call.
Framing = Callable[[bytearray, int], int | None]
#: Windows can wait only for sockets, so there a thread relays each pipe to one.
NEEDS_RELAY = sys.platform == "win32"
CHUNK = 1 << 16


class Child:
    """After an exchange, ``heard`` has its standard output and ``printed`` its standard error."""

    def __init__(
        self,
        supervisor: Supervisor,
        owner: str,
        argv: Sequence[str],
        stdin: Any = subprocess.PIPE,
        env: Mapping[str, str] | None = None,
    ) -> None:
        self._supervisor = supervisor
        self._owner = owner
        self.process = supervisor.start(owner, argv, stdin, env or {})
        self._stdin: Any = selectable(self.process.stdin) if self.process.stdin else None
        self._stdout = selectable(self.process.stdout)
        self._stderr = selectable(self.process.stderr)
        self._selector = selectors.DefaultSelector()
        self._selector.register(self._stdout, selectors.EVENT_READ)
        self._selector.register(self._stderr, selectors.EVENT_READ)
        self._outputs_open = 2
        self._unsent = memoryview(b"")
        self._reply_length = 0
        self.heard = bytearray()
        self.printed = bytearray()
        self.alive = True

    @property
    def took_its_input(self) -> bool:
        return not self._unsent

    @property
    def has_closed_its_output(self) -> bool:
        return self._stdout not in self._selector.get_map()

    @property
    def reply(self) -> bytes:
        return bytes(self.heard[: self._reply_length or None])

    def exchange(
        self, request: bytes, framing: Framing | None, limits: Limits, most_output: float
    ) -> Ending:
        """Send a request, and wait for a reply; or with no framing, for the process to end.

        The ending is ``EXITED`` if the process ended first. After any ending but ``RETURNED``, the
        caller has to close the child.
        """
        del self.heard[: self._reply_length]
        self._reply_length = 0
        self.printed.clear()
        self._unsent = memoryview(request)
        self._write()
        if self._unsent:
            self._selector.register(self._stdin, selectors.EVENT_WRITE)
        return self._wait(framing, limits, most_output)

    def replies_once_closed(self, framing: Framing, limits: Limits, most_output: float) -> bool:
        """Whether the end of its input brings the reply that it owes."""
        assert self._stdin and self.took_its_input
        self._stdin.close()
        return self._wait(framing, limits, most_output) is Ending.RETURNED

    def wait_until_idle(self) -> None:
        """What it runs between its reply and its next read belongs to this question's coverage."""
        end = time.monotonic() + _IDLE_SECONDS
        with suppress(OSError), Path(f"/proc/{self.process.pid}/stat").open("rb", 0) as stat:
            while b") R " in os.pread(stat.fileno(), CHUNK, 0) and time.monotonic() < end:
                os.sched_yield()

    def close(self) -> None:
        if not self.alive:
            return
        self.alive = False
        self._supervisor.kill(self._owner, self.process)
        self._selector.close()
        for pipe in filter(None, (self._stdin, self._stdout, self._stderr)):
            pipe.close()

    def _wait(self, framing: Framing | None, limits: Limits, most_output: float) -> Ending:
        started = time.monotonic()
        end = started + limits.seconds
        tick = _FIRST_TICK_FOR_PEAKS if self._supervisor.samples_often else _TICK_SECONDS
        next_tick = min(end, started + tick)
        scanned = 0
        exited = False
        while True:
            if framing and not self._reply_length and len(self.heard) > scanned:
                self._reply_length = framing(self.heard, scanned) or 0
                scanned = len(self.heard)
            self._supervisor.check()  # the signal that stops us may be what ended it
            if self._reply_length and self.took_its_input:
                self._read_what_was_printed()
                return Ending.RETURNED
            if len(self.heard) > most_output:
                return Ending.FLOODED
            if exited:
                return Ending.EXITED

            if self._has_open_pipes():
                self._serve_pipes(next_tick - time.monotonic())
            else:
                time.sleep(_MOMENT_SECONDS)
            now = time.monotonic()
            is_tick = now >= next_tick
            # A child of its own may hold the pipes open after it has died.
            if (is_tick or not self._has_open_pipes()) and self._has_exited():
                exited = True
                self._drain(most_output)
            elif is_tick:
                if now >= end:
                    return Ending.OUT_OF_TIME
                if exceeded := self._supervisor.exceeded(self._owner, limits):
                    return exceeded
                tick = min(_TICK_SECONDS, _TICK_GROWTH * tick)
                next_tick = min(end, time.monotonic() + tick)

    def _has_open_pipes(self) -> bool:
        return bool(self._outputs_open or self._unsent)

    def _has_exited(self) -> bool:
        return self._supervisor.has_ended(self._owner, self.process)

    def _serve_pipes(self, seconds: float) -> bool:
        """Wait at most the given time, and move what can be moved. False if nothing could."""
        ready = self._selector.select(seconds)
        for key, _ in ready:
            if key.fileobj is not self._stdin:
                self._read(key.fileobj)
                continue
            self._write()
            if not self._unsent:
                self._selector.unregister(self._stdin)
        return bool(ready)

    def _read_what_was_printed(self) -> None:
        """What it printed before its reply belongs to this question, and not to the next."""
        for _ in range(_CHUNKS_IN_A_PIPE):
            if not (self._has_open_pipes() and self._serve_pipes(0)):
                return

    def _drain(self, most_output: float) -> None:
        """Its children may go on writing for ever."""
        end = time.monotonic() + _DRAIN_SECONDS
        while self._has_open_pipes() and len(self.heard) <= most_output:
            if not self._serve_pipes(_TICK_SECONDS) or time.monotonic() > end:
                return

    def _write(self) -> None:
        try:
            if self._stdin and self._unsent:
                self._unsent = self._unsent[self._stdin.write(self._unsent) or 0 :]
        except OSError:  # it has closed its input, and its output will show why
            self._unsent = memoryview(b"")

    def _read(self, pipe: Any) -> None:
        chunk = pipe.read(CHUNK)
        if chunk == b"":
            self._selector.unregister(pipe)
            self._outputs_open -= 1
        elif chunk and pipe is self._stdout:
            self.heard += chunk
        elif chunk:
            self.printed += chunk
            del self.printed[STDERR_KEPT:-STDERR_KEPT]


def selectable(pipe: IO[bytes] | None) -> Any:
    """A raw stream. Where it would block, ``read`` and ``write`` return None."""
    assert pipe
    if not NEEDS_RELAY:
        os.set_blocking(pipe.fileno(), False)
        return pipe
    ours, theirs = socket.socketpair()
    with ours, theirs:  # each stays open until its file is closed too
        ours.setblocking(False)
        near = ours.makefile("rwb", buffering=0)
        far = theirs.makefile("rwb", buffering=0)
    source, sink = (pipe, far) if pipe.readable() else (far, pipe)
    threading.Thread(target=_relay, args=(source, sink), daemon=True).start()
    return near


def _relay(source: Any, sink: Any) -> None:
    with suppress(OSError), source, sink:
        while chunk := source.read(CHUNK):
            while chunk:
                chunk = chunk[sink.write(chunk) :]
