"""A program under test: started anew for each question, or kept alive for a stream of them."""

import json
import re
import shutil
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from typing import Any, Protocol

from crosscheck.execute.child import Child
from crosscheck.execute.crashes import crashed, excerpt
from crosscheck.execute.io_formats import ANSWER, FILE, AmbiguousMatchError, IOFormat
from crosscheck.execute.processes import Supervisor
from crosscheck.execute.result import Ending, Limits, Result
from crosscheck.execute.solver import split_command
from crosscheck.generate.question import END, Question, closed
from dmwc_ref import InputError
from dmwc_ref.errors import quoted
from dmwc_ref.formats.source import Source

#: A program may print this many bytes.
_BASE_OUTPUT = 1 << 20
#: It may print this many more for each vertex, edge and byte of the question.
_OUTPUT_PER_ITEM = 16
#: This much of an output that is no answer is shown.
_OUTPUT_SHOWN = 500
#: A stream that is out of time gets this long to react to the end of its input.
_DIAGNOSIS_SECONDS = 0.5
_END_LINE = re.compile(rb"(?mi)^[ \t]*" + END.encode() + rb"[ \t\r]*\n")
_COMMENT = re.compile(rb"(?m)^c(?: .*)?\n")
_STATUS_LINE = re.compile(rb"(?mi)^s ")
_LAST_WORD = re.compile(rb"(?mi)^s +(NO|YES|VALUE)\b")
_ELEMENTS_LINE = re.compile(rb"(?mi)^[vlae]\b")


class Parsing(Protocol):
    def parse(self, source: Source, question: Question) -> Any:
        """The answer in a text. Raises ``InputError`` if there is none."""


class Command:
    """The question is on standard input, or in the file that replaces ``{}``."""

    def __init__(
        self,
        line: str,
        supervisor: Supervisor,
        parsing: Parsing,
        io: IOFormat,
        env: Mapping[str, str],
    ) -> None:
        self._io = io
        self._argv = split_command(line)
        self._writes_a_file = bool(io.input) and self._holds(ANSWER)
        self._supervisor = supervisor
        self._parsing = parsing
        self._env = env
        self.owner = str(id(self))
        self._child: Child | None = None
        self._is_whole = False

    @property
    def running(self) -> bool:
        return self._child is not None and self._child.alive

    def ask(self, question: Question, limits: Limits) -> Result:
        written = self._io.written(question)
        self._is_whole = False
        result = self._run(question, written.text, limits)
        printed = self._printed()
        has_returned = result.ending is Ending.RETURNED
        answer = None
        try:
            if has_returned or self._is_whole:
                source = self._io.as_our_answer(_as_text(result.value))
                answer = self._io.renumbered(
                    self._parsing.parse(source, question), question, written
                )
        except AmbiguousMatchError:
            if has_returned:
                raise
        except InputError as error:
            if has_returned:
                result = replace(result, ending=Ending.MALFORMED, cause=str(error))
        if result.ending is Ending.RETURNED:
            return replace(result, value=answer, printed=printed)
        shown = result.value[:_OUTPUT_SHOWN].decode(errors="replace")
        return replace(result, value=answer, printed=printed, output=shown + result.output)

    def _note_whether_whole(self, child: Child, ending: Ending) -> None:
        """Whether a program that did not end well had printed all that it was going to.

        More lines of a cut may follow for as long as the program is working.
        """
        heard = child.reply
        if ending in (Ending.RETURNED, Ending.FLOODED) or not heard.endswith(b"\n"):
            return
        is_ours = self._io.output == "dmwc" and not self._io.match
        if child.has_closed_its_output or (is_ours and _LAST_WORD.search(heard)):
            self._is_whole = True
        elif _ELEMENTS_LINE.search(heard) or not is_ours:
            self._is_whole = not self._supervisor.is_busy(self.owner)

    def code(self, limits: Limits) -> dict[str, list[Path]]:
        """Whatever may be a file: the program, its arguments, and the words and values in them."""
        program, *arguments = self._argv
        words = (w for argument in arguments for w in (argument, *re.split(r"[\s=;]+", argument)))
        return {program: [Path(shutil.which(program) or program)]} | {w: [Path(w)] for w in words}

    def close(self) -> None:
        if self._child:
            self._child.close()

    def _run(self, question: Question, text: str, limits: Limits) -> Result:
        """The value of the result is the program's output."""
        most_output = _most_output(question, text)
        with ExitStack() as files:
            # Each question gets a new folder, so that no program finds what it left in the last.
            folder = Path()
            if self._holds(FILE) or self._writes_a_file:
                scratch = TemporaryDirectory(prefix="crosscheck-", ignore_cleanup_errors=True)
                folder = Path(files.enter_context(scratch))
            path = folder / f"instance{self._io.format.suffix}"
            stdin = files.enter_context(TemporaryFile())
            if self._holds(FILE):
                path.write_bytes(text.encode())
            else:
                stdin.write(text.encode())
                stdin.seek(0)
            argv = self._io.arguments(self._argv, question, path, folder / "answer")
            result = self._run_once(argv, stdin, limits, most_output)
            if result.ending is Ending.RETURNED and self._writes_a_file:
                return _from_file(folder / "answer", result, most_output)
        return result

    def _run_once(
        self, argv: Sequence[str], stdin: Any, limits: Limits, most_output: int
    ) -> Result:
        started = time.perf_counter()
        with closing(self._start(argv, stdin)) as child:
            ending = child.exchange(b"", None, limits, most_output)
            if ending is Ending.EXITED and child.process.returncode == 0:
                ending = Ending.RETURNED
            if not self._writes_a_file:
                self._note_whether_whole(child, ending)
        return _result(child, ending, time.perf_counter() - started)

    def _printed(self) -> str:
        """The comments in its output, and its standard error."""
        assert self._child
        comments = b"".join(_COMMENT.findall(self._child.reply))
        return (comments + self._child.printed).decode(errors="replace")

    def _holds(self, placeholder: str) -> bool:
        return any(placeholder in argument for argument in self._argv)

    def _start(self, argv: Sequence[str], stdin: Any) -> Child:
        try:
            self._child = Child(self._supervisor, self.owner, argv, stdin, self._env)
        except OSError as error:
            if error.filename not in (argv[0], None):
                raise
            cause = f"{quoted(argv[0], 200)} cannot start: {error.strerror}"
            raise InputError(f"--command: {cause}") from None
        return self._child


class Stream(Command):
    """Each question and each answer is followed by a line ``end``."""

    def _run(self, question: Question, text: str, limits: Limits) -> Result:
        started = time.perf_counter()
        child = self._child
        if child is None or not child.alive:
            child = self._start(self._argv, subprocess.PIPE)
        most_output = _most_output(question, text)
        ending = child.exchange(closed(text).encode(), _up_to_end, limits, most_output)
        seconds = time.perf_counter() - started
        if ending is Ending.RETURNED:
            if self._env:  # it is traced
                child.wait_until_idle()
            answer = child.reply[:-1].rpartition(b"\n")[0] + b"\n"
            return Result(ending, answer, output=excerpt(child.printed), seconds=seconds)

        self._note_whether_whole(child, ending)
        cause = self._diagnose(child, limits, most_output) if ending is Ending.OUT_OF_TIME else ""
        child.close()
        if ending is Ending.EXITED and child.process.returncode == 0:
            ending = Ending.MALFORMED
            cause = f"it exited before its input did, or before a line '{END}' after its answer"
        return _result(child, ending, seconds, cause)

    def _diagnose(self, child: Child, limits: Limits, most_output: int) -> str:
        """A program that is idle at its time limit may be waiting for us, as we are for it."""
        if self._supervisor.is_busy(self.owner) or not child.took_its_input:
            return ""
        briefly = replace(limits, seconds=_DIAGNOSIS_SECONDS)
        if child.replies_once_closed(_up_to_end, briefly, most_output):
            return (
                "it answered only when its input was closed: it must flush its output after the "
                f"line '{END}', and must not wait for more input"
            )
        if _STATUS_LINE.search(child.heard):
            return f"it gave no line '{END}' after its answer; does it take a stream, and flush?"
        return ""


def _as_text(output: bytes) -> Source:
    """A program's comments may be in any encoding."""
    text = output.decode(json.detect_encoding(output), errors="replace")
    return Source("its output", text.replace("\r\n", "\n").replace("\r", "\n"))


def _from_file(path: Path, result: Result, most_output: int) -> Result:
    if not path.is_file():
        return replace(result, ending=Ending.MALFORMED, cause=f"it wrote no file at {ANSWER}")
    with path.open("rb") as file:
        return replace(result, value=file.read(most_output))


def _most_output(question: Question, text: str) -> int:
    instance = question.instance
    return _BASE_OUTPUT + _OUTPUT_PER_ITEM * (instance.n + instance.m + len(text))


def _up_to_end(heard: bytearray, scanned: int) -> int | None:
    if heard.find(b"\n", scanned) < 0:
        return None
    line = _END_LINE.search(heard, heard.rfind(b"\n", 0, scanned) + 1)
    return line.end() if line else None


def _result(child: Child, ending: Ending, seconds: float, cause: str = "") -> Result:
    if ending is Ending.EXITED:
        return replace(crashed(child.process.returncode, child.printed, seconds), value=child.reply)
    if ending is Ending.FLOODED:
        cause = f"over {len(child.heard) >> 20} MiB of output, which is more than any answer needs"
    return Result(ending, child.reply, cause, excerpt(child.printed), seconds)
