"""Printing, progress, output files and Ctrl-C."""

import json
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import click

from crosscheck.errors import SuiteError
from crosscheck.reports.escaping import printable, printable_lines
from dmwc_ref import InputError

STDOUT = Path("-")
_PLAIN_PROGRESS_SECONDS = 10


def say(text: str = "", *, aside: bool = False, colour: str | None = None) -> None:
    """Print to standard output; or aside, to standard error."""
    stream = sys.stderr if aside else sys.stdout
    encoding = stream.encoding or "utf-8"
    text = printable_lines(text).encode(encoding, "backslashreplace").decode(encoding)
    try:
        click.echo(click.style(text, fg=colour, bold=True) if colour else text, stream)
    except BrokenPipeError:  # nobody reads on, but the verdict and the reports still count
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def beside(json_file: Path | None) -> Callable[..., None]:
    """``say`` for a command with ``--json``: standard output holds either its JSON or its words."""
    return partial(say, aside=json_file == STDOUT)


def complain(message: str) -> None:
    say(f"crosscheck: {printable(message)}", aside=True)


def check_outputs(outputs: Mapping[str, Path | None], *inputs: Path | None) -> None:
    """Before any work is done: each option's file can be written, and harms no other."""
    taken = {path.resolve(): "an input" for path in inputs if path and path != STDOUT}
    for option, path in outputs.items():
        if path is None or (path == STDOUT and option == "--json"):
            continue
        if path == STDOUT:
            raise InputError(f"{option}: only --json can be '-'; name a file")
        if not path.is_char_device() and taken.setdefault(path.resolve(), option) != option:
            raise InputError(f"{option} {path}: this file is also {taken[path.resolve()]}")
        nearest = next(place for place in (path, *path.absolute().parents) if place.exists())
        if nearest.is_dir() != (nearest != path or option == "--out"):
            what = "a folder" if nearest.is_dir() else "not a folder"
            raise InputError(f"{option} {path}: {nearest} is {what}")
        if not os.access(nearest, os.W_OK):
            raise InputError(f"{option} {path}: {nearest} cannot be written to")


def write(path: Path, text: str) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise SuiteError(f"{path}: cannot be written: {error.strerror}") from None


def write_json(path: Path | None, data: Any) -> None:
    if path == STDOUT:
        say(json.dumps(data, indent=2))
    elif path:
        write(path, json.dumps(data, indent=2) + "\n")


@contextmanager
def progress(
    total: int | None, done: int = 0, unit: str = "instances"
) -> Iterator[Callable[[], None]]:
    """A function to call after each step: a bar on a terminal, and else a line now and then."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        columns = [*Progress.get_default_columns(), MofNCompleteColumn()]
        console = Console(stderr=True)
        with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
            task = bar.add_task(unit, total=total, completed=done)
            yield lambda: bar.advance(task)
        return
    started = shown = time.monotonic()

    def advance() -> None:
        nonlocal done, shown
        done += 1
        # Ever less often, so that a run of days does not fill a log.
        if time.monotonic() - shown >= max(_PLAIN_PROGRESS_SECONDS, (shown - started) / 30):
            shown = time.monotonic()
            of_total = f" of {total:,}" if total else ""
            say(f"{done:,}{of_total} {unit}, {shown - started:.0f} s", aside=True)

    yield advance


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
