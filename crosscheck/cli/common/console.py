"""Printing, progress and Ctrl-C."""

import json
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import wait
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import Any, TextIO, TypeVar

import click

from crosscheck.background import in_background
from crosscheck.commands.outputs import STDOUT, write
from crosscheck.errors import SuiteError
from crosscheck.report.escaping import inert, printable, printable_lines

_PLAIN_PROGRESS_SECONDS = 10
T = TypeVar("T")
_FIRST_TICK = 2.0
#: The gap between two lines of progress doubles, up to this many seconds.
_LONGEST_GAP = 60
_POLL_SECONDS = 0.1


def say(
    text: str = "", *, aside: bool = False, colour: str | None = None, must_arrive: bool = False
) -> None:
    """Print to standard output; or aside, to standard error.

    A closed terminal or a full log changes no verdict. It is an error only for a text that is the
    command's very result, and even then not if the reader has merely stopped reading.
    """
    _print(inert(printable_lines(text)), aside, colour, must_arrive)


def command_the_runner(line: str, *, aside: bool) -> None:
    """Print a command for a CI runner, which ``say`` would make harmless."""
    _print(line, aside, None)


def _print(text: str, aside: bool, colour: str | None, must_arrive: bool = False) -> None:
    stream = sys.stderr if aside else sys.stdout
    if stream is None:  # it was closed before we started
        return
    encoding = stream.encoding or "utf-8"
    text = text.encode(encoding, "backslashreplace").decode(encoding)
    try:
        click.echo(click.style(text, fg=colour, bold=True) if colour else text, stream)
    except OSError as error:
        _discard(stream)
        if must_arrive and not isinstance(error, BrokenPipeError):
            raise SuiteError(f"standard output: cannot be written: {error.strerror}") from None


def _discard(stream: TextIO) -> None:
    """Else what is left in its buffer would fail again at the exit, and change the exit code."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def beside(json_file: Path | None) -> Callable[..., None]:
    """``say`` for a command with ``--json``: standard output holds either its JSON or its words."""
    return partial(say, aside=json_file == STDOUT, must_arrive=json_file != STDOUT)


def complain(message: str) -> None:
    say(f"crosscheck: {printable(message)}", aside=True)


def write_json(path: Path | None, data: Any) -> None:
    if path == STDOUT:
        say(json.dumps(data, indent=2), must_arrive=True)
    elif path:
        write(path, json.dumps(data, indent=2) + "\n")


@contextmanager
def progress(
    total: int | None, done: int = 0, unit: str = "instances"
) -> Iterator[Callable[..., None]]:
    """A function to call with the count of items in each step, and any line of status.

    A terminal shows a bar, or the status, in place. A log gets a line now and then.
    """
    started = shown = time.monotonic()
    is_terminal = sys.stderr and sys.stderr.isatty()
    with _in_place(total, done, unit) if is_terminal else nullcontext() as show:

        def advance(count: int = 1, status: str | None = None) -> None:
            nonlocal done, shown
            done += count
            if show:
                show(done, status)
            elif _is_due(started, shown):
                shown = time.monotonic()
                of_total = f" of {total:,}" if total else ""
                say(status or f"{done:,}{of_total} {unit}, {shown - started:.0f} s", aside=True)

        yield advance


@contextmanager
def _in_place(
    total: int | None, done: int, unit: str
) -> Iterator[Callable[[int, str | None], None]]:
    from rich.console import Console
    from rich.live import Live
    from rich.progress import MofNCompleteColumn, Progress
    from rich.text import Text

    bar = Progress(*Progress.get_default_columns(), MofNCompleteColumn())
    task = bar.add_task(unit, total=total, completed=done)
    terminal = Console(stderr=True, soft_wrap=True)
    live = Live(bar, console=terminal, transient=True, redirect_stdout=sys.stdout.isatty())

    def show(done: int, status: str | None) -> None:
        bar.update(task, completed=done)
        live.update(Text(status) if status else bar)

    streams = sys.stdout, sys.stderr
    try:
        live.start()
        yield show
    finally:
        try:
            live.stop()
        except OSError:  # the terminal has been closed
            _discard(streams[1])
        sys.stdout, sys.stderr = streams


def _is_due(started: float, shown: float) -> bool:
    """Ever less often, so that a run of days does not fill a log."""
    return time.monotonic() - shown >= max(_PLAIN_PROGRESS_SECONDS, (shown - started) / 30)


@contextmanager
def stop_on_signals() -> Iterator[threading.Event]:
    """Ctrl-C and SIGTERM set an event, so that no count is ever left half updated."""
    stop = threading.Event()
    numbers = [signal.SIGINT, signal.SIGTERM]
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup
        numbers.append(signal.SIGHUP)
    previous = {number: signal.signal(number, lambda *_: stop.set()) for number in numbers}
    try:
        yield stop
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def with_ticks(
    work: Callable[[], T], seconds: float | None, state: Callable[[], str], grace: float = 2.0
) -> T:
    """Raises ``TimeoutError`` if the work overruns its seconds by more than the grace."""
    future = in_background(work)
    started = time.monotonic()
    tick = _FIRST_TICK
    while not wait([future], timeout=_POLL_SECONDS).done:
        elapsed = time.monotonic() - started
        if seconds is not None and elapsed > seconds + grace:
            raise TimeoutError
        if elapsed >= tick:
            complain(f"{elapsed:.0f} s: {state()}")
            tick += min(tick, _LONGEST_GAP)
    return future.result()
