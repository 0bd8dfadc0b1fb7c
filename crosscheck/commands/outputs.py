"""The files that a command writes."""

import os
from collections.abc import Container, Mapping
from contextlib import suppress
from pathlib import Path

from crosscheck.errors import SuiteError
from crosscheck.options.choices import Choices
from crosscheck.options.table import Option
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


class Claim:
    """Around a command. If it is refused, every file is as it was. Else no old report is left."""

    def __init__(self, outputs: Mapping[Option, Path], *inputs: Path | None) -> None:
        named = {option.flag: path for option, path in outputs.items()}
        folders = [option.flag for option in outputs if option.value.metavar == "DIR"]
        check(named, *inputs, folders=folders)
        reports = (path for option, path in outputs.items() if option.is_a_report)
        self._old = [path for path in reports if path != STDOUT and _is_a_file(path)]
        self._aside: dict[Path, Path] = {}

    def __enter__(self) -> "Claim":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, InputError):
            for path, aside in self._aside.items():
                aside.replace(path)
        elif error:
            self.accept()
        else:
            self._drop_those_aside()

    def set_aside(self) -> None:
        """Before any long work, so that a command which is killed leaves no old verdict either."""
        for path in [each for each in self._old if not each.is_symlink()]:
            with suppress(OSError):
                self._aside[path] = path.replace(path.with_name(f".{path.name}.{os.getpid()}"))
                self._old.remove(path)

    def accept(self) -> None:
        """The command has checked all that it was given."""
        self._drop_those_aside()
        while self._old:
            path = self._old.pop()
            with suppress(OSError):
                # All that can be done behind a link, or in a read-only folder.
                path.write_bytes(b"")
                if not path.is_symlink():
                    path.unlink()

    def _drop_those_aside(self) -> None:
        while self._aside:
            _, aside = self._aside.popitem()
            aside.unlink(missing_ok=True)


def _is_a_file(path: Path) -> bool:
    """A stream that is sent to a log looks like one too."""
    return path.is_file() and not str(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))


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
