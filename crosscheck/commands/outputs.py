"""The files that a command writes."""

import os
from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from crosscheck.errors import SuiteError
from crosscheck.options.choices import Choices
from crosscheck.options.option import Option
from dmwc_ref import InputError

#: As a file, this stands for standard output, or for standard input.
STDOUT = Path("-")


def of(choices: Choices) -> dict[Option, Path]:
    """The paths that the command is to write."""
    writing = (option for option in choices.options.values() if option.writes)
    return {option: path for option in writing if (path := choices[option.field])}


def read_by(choices: Choices) -> list[Path]:
    """The paths that its options name for reading."""
    values = (value for field, value in choices.given.items() if not choices.options[field].writes)
    return [value for value in values if isinstance(value, Path)]


@contextmanager
def claimed(outputs: Mapping[Option, Path], *inputs: Path | None) -> Iterator[Callable[[], None]]:
    """Around a command. One that is refused touches no file, and any other leaves no old report.

    It gives the function that removes the old reports, for the moment at which the command has
    checked all that it was given.
    """
    named = {option.flag: path for option, path in outputs.items()}
    folders = [option.flag for option in outputs if option.value.metavar == "DIR"]
    check(named, *inputs, folders=folders)
    reports = [path for option, path in outputs.items() if option.is_a_report and path != STDOUT]
    old = {path: path.stat().st_mtime_ns for path in reports if path.is_file()}

    def clear() -> None:
        for path, written in old.items():
            if path.is_file() and path.stat().st_mtime_ns == written:
                _clear(path)
        old.clear()

    try:
        yield clear
    except BaseException as error:
        if not isinstance(error, InputError):
            clear()
        raise


def _clear(path: Path) -> None:
    if str(path).startswith(("/dev/std", "/dev/fd/", "/proc/")):  # a stream, sent to a log
        return
    with suppress(OSError):
        path.write_bytes(b"")  # all that can be done behind a link, or in a read-only folder
    with suppress(OSError):
        if not path.is_symlink():
            path.unlink()


def check(outputs: Mapping[str, Path], *inputs: Path | None, folders: Container[str] = ()) -> None:
    """Each option's file can be written, and harms no other."""
    taken = {path.resolve(): "an input" for path in inputs if path and path != STDOUT}
    for option, path in outputs.items():
        if path == STDOUT and option == "--json":
            continue
        if path == STDOUT:
            raise InputError(f"{option}: only --json can be '-'; name a file")
        if not path.is_char_device() and taken.setdefault(path.resolve(), option) != option:
            raise InputError(f"{option} {path}: this file is also {taken[path.resolve()]}")
        nearest = next(place for place in (path, *path.absolute().parents) if place.exists())
        if nearest.is_dir() != (nearest != path or option in folders):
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
