"""A campaign's progress on disk: a header line, then a line for each stretch of instances.

A line holds the stretch's whole tally, so it counts entirely or not at all. What a crash leaves
unwritten is simply tried again.
"""

import json
import os
import zlib
from pathlib import Path
from typing import Any

from crosscheck.errors import SuiteError
from crosscheck.plan import first_difference
from crosscheck.tally import Tally
from dmwc_ref import InputError

_STAMP = {"format": "dmwc-journal", "version": 1}


class Journal:
    """Opens a journal, or starts one. ``tally`` is what it held."""

    def __init__(self, path: Path, options: dict[str, Any]) -> None:
        self._path, self.tally = path, Tally()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            sound = self._read(options) if path.exists() else 0
            self._file = path.open("ab", buffering=0)
            self._file.truncate(sound)
        except OSError as error:
            raise InputError(f"--resume {path}: {error.strerror}") from None
        if not sound:
            self._write({**_STAMP, "options": options})

    def append(self, start: int, stretch: Tally) -> None:
        self._write({"start": start, "tally": stretch.to_json()})

    def close(self) -> None:
        self._file.close()

    def _write(self, entry: dict[str, Any]) -> None:
        line = memoryview(json.dumps({**entry, "crc": _checksum(entry)}).encode() + b"\n")
        try:
            while line:
                line = line[self._file.write(line) :]
            os.fsync(self._file.fileno())
        except OSError as error:
            advice = "make room, and run the same command to go on"
            raise SuiteError(
                f"{self._path}: cannot be written: {error.strerror}; {advice}"
            ) from None

    def _read(self, options: dict[str, Any]) -> int:
        """Take in the whole lines, and return their length in bytes."""
        sound, opening = 0, json.dumps(_STAMP)[:-1].encode()
        with self._path.open("rb") as file:
            for number, line in enumerate(file, 1):
                if number == 1 and not (line.startswith(opening) or opening.startswith(line)):
                    raise InputError(f"{self._path}:1: not a crosscheck journal of version 1")
                if line.isspace():
                    sound += len(line)
                    continue
                if (entry := _parse(line)) is None:
                    if file.read(1) or line.count(b'"crc"') > 1:  # a crash tears one line only
                        advice = "delete it and all after it to go on from there"
                        raise InputError(f"{self._path}:{number}: this line is damaged; {advice}")
                    break
                if number == 1 and (difference := first_difference(entry["options"], options)):
                    raise InputError(f"{self._path}:1: a journal of another run: its {difference}")
                # A stretch that starts elsewhere comes from a second run on the same file.
                if number > 1 and entry["start"] == self.tally.counts["tried"]:
                    self.tally.add(Tally.from_json(entry["tally"]))
                sound += len(line)
        return sound


def recorded_seed(path: Path) -> int | None:
    try:
        with path.open("rb") as file:
            return int((_parse(file.readline()) or {})["options"]["seed"])
    except (OSError, KeyError):
        return None


def _parse(line: bytes) -> dict[str, Any] | None:
    try:
        entry = dict(json.loads(line))
    except (ValueError, TypeError):
        return None
    return entry if line.endswith(b"\n") and entry.pop("crc", None) == _checksum(entry) else None


def _checksum(entry: dict[str, Any]) -> int:
    return zlib.crc32(json.dumps(entry).encode())
