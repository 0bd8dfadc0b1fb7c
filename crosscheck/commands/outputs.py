"""The files that a command writes."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from crosscheck.errors import SuiteError
from dmwc_ref import InputError

#: As a file, this stands for standard output, or for standard input.
STDOUT = Path("-")
_REPORTS = ("--json", "--junit", "--html", "--csv", "--tex", "--draw")


def claim(outputs: Mapping[str, Path | None], *inputs: Path | None) -> None:
    """A command's first step. However it ends, no earlier verdict is left at a report's path."""
    kept = (*inputs, *(path for option, path in outputs.items() if option not in _REPORTS))
    spared = {path.resolve() for path in kept if path}
    for path in map(outputs.get, _REPORTS):
        if path and path != STDOUT and path.is_file() and path.resolve() not in spared:
            _clear(path)
    _check(outputs, *inputs)


def _clear(path: Path) -> None:
    if str(path).startswith(("/dev/std", "/dev/fd/", "/proc/")):  # a stream, sent to a log
        return
    with suppress(OSError):
        path.write_bytes(b"")  # all that can be done behind a link, or in a read-only folder
    with suppress(OSError):
        if not path.is_symlink():
            path.unlink()


def _check(outputs: Mapping[str, Path | None], *inputs: Path | None) -> None:
    """Each option's file can be written, and harms no other."""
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
