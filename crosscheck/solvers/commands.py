"""A program on trial: started anew for each question, or kept alive for a stream of them."""

import re
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, Protocol

import psutil

from crosscheck.instances.question import END, Question, closed
from crosscheck.solvers.child import Child
from crosscheck.solvers.crashes import STDERR_KEPT, crashed, excerpt
from crosscheck.solvers.processes import Capture, Supervisor
from crosscheck.solvers.result import MAX_OUTPUT, Ending, Limits, Result
from crosscheck.solvers.solver import split_command
from dmwc_ref import InputError
from dmwc_ref.errors import quoted
from dmwc_ref.formats.source import Source


class Parsing(Protocol):
    def parse(self, source: Source, question: Question) -> Any:
        """The answer in a text. Raises ``InputError`` if there is none."""


class Command:
    """The question is on standard input, or in the file that replaces ``{}``."""

    running = False

    def __init__(self, line: str, supervisor: Supervisor, parsing: Parsing) -> None:
        self._argv, self._supervisor, self._parsing = split_command(line), supervisor, parsing
        self._owner = str(id(self))

    def ask(self, question: Question, limits: Limits) -> Result:
        result = self._run(question.text, limits)
        if result.ending is Ending.RETURNED:
            try:
                source = Source.from_bytes(result.value, "its output")
                return replace(result, value=self._parsing.parse(source, question))
            except InputError as error:
                result = replace(result, ending=Ending.MALFORMED, cause=str(error))
        shown = (result.value or b"")[:500].decode(errors="replace")
        return replace(result, value=None, output=shown + result.output)

    def code(self, limits: Limits) -> dict[str, list[Path]]:
        """Whatever may be a file: the program, its arguments, and the words and values in them."""
        program, *arguments = self._argv
        words = (w for argument in arguments for w in (argument, *re.split(r"[\s=;]+", argument)))
        return {program: [Path(shutil.which(program) or program)]} | {w: [Path(w)] for w in words}

    def close(self) -> None:
        pass

    def _run(self, text: str, limits: Limits) -> Result:
        with tempfile.TemporaryDirectory(
            prefix="crosscheck-", ignore_cleanup_errors=True
        ) as folder:
            path = Path(folder, "instance.dmwc")
            path.write_bytes(text.encode())
            argv = [argument.replace("{}", str(path)) for argument in self._argv]
            started = time.perf_counter()
            with path.open("rb") as file, self._starting():
                stdin = file if argv == self._argv else subprocess.DEVNULL
                process = self._supervisor.start(self._owner, argv, stdin)
            stdout, stderr = (
                Capture(process.stdout, MAX_OUTPUT),
                Capture(process.stderr, STDERR_KEPT),
            )
            try:
                ending = self._supervisor.watch(
                    self._owner,
                    _when_done(process.wait),
                    limits,
                    lambda: Ending.FLOODED if stdout.overflowed else None,
                )
            finally:
                self._supervisor.kill(self._owner, process)
        seconds, value, printed = time.perf_counter() - started, stdout.finish(), stderr.finish()
        ending = Ending.FLOODED if stdout.overflowed else ending
        if ending is Ending.RETURNED and process.returncode != 0:
            return replace(crashed(process.returncode, printed, seconds), value=value)
        return Result(ending, value, "", excerpt(printed.decode(errors="replace")), seconds)

    @contextmanager
    def _starting(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if error.filename not in (self._argv[0], None):
                raise
            cause = f"{quoted(self._argv[0], 200)} cannot start: {error.strerror}"
            raise InputError(f"--command: {cause}") from None


class Stream(Command):
    """Each question and each answer is followed by a line ``end``."""

    _child: Child | None = None

    @property
    def running(self) -> bool:  # type: ignore[override]
        return self._child is not None and self._child.alive

    def close(self) -> None:
        if self._child:
            self._child.close()

    def _run(self, text: str, limits: Limits) -> Result:
        started, self._heard = time.perf_counter(), bytearray()
        if not (self._child and self._child.alive):
            with self._starting():
                self._child = Child(self._supervisor, self._owner, self._argv, self._read)
        result = self._child.exchange(closed(text).encode(), limits, self._diagnose)
        if result.ending is Ending.FLOODED:
            self.close()
        if result.ending is Ending.CRASHED and result.code == 0:
            cause = f"it exited before its input did, or before a line '{END}' after its answer"
            result = replace(result, ending=Ending.MALFORMED, cause=cause)
        return replace(result, value=bytes(self._heard), seconds=time.perf_counter() - started)

    def _read(self, pipe: IO[bytes]) -> Result:
        heard = self._heard
        while line := pipe.readline(MAX_OUTPUT):
            if line.strip().lower() == END.encode():
                return Result(Ending.RETURNED)
            heard += line
            if len(heard) > MAX_OUTPUT:
                return Result(Ending.FLOODED)
        raise EOFError

    def _diagnose(self) -> str:
        """A program that is idle at its time limit may be waiting for us, as we are for it."""
        assert self._child
        try:
            members = self._supervisor.processes_of(self._owner)
            if any(member.status() == psutil.STATUS_RUNNING for member in members):
                return ""
        except psutil.Error:
            return ""
        answered = re.search(rb"(?mi)^s ", self._heard)
        if self._child.replies_once_closed(0.5):
            return (
                "it answered only when its input was closed: it must flush its output after the "
                f"line '{END}', and must not wait for more input"
            )
        if answered or re.search(rb"(?mi)^s ", self._heard):
            return f"it gave no line '{END}' after its answer; does it take a stream, and flush?"
        return ""


def _when_done(wait: Callable[[], object]) -> threading.Event:
    done = threading.Event()

    def await_it() -> None:
        wait()
        done.set()

    threading.Thread(target=await_it, daemon=True).start()
    return done
