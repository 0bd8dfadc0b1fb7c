"""A campaign's progress on disk: a header line, then a line for each stretch of instances.

A line holds the stretch's whole record, so it counts entirely or not at all. What a crash leaves
unwritten is simply tried again.
"""

import json
import os
import zlib
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from crosscheck.errors import SuiteError
from crosscheck.judging.finding import Finding
from crosscheck.solvers.builds import Build, OtherBuildError
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Record
from crosscheck.trial.stored import Count, T, from_json, to_json
from dmwc_ref import InputError

_STAMP = {"format": "dmwc-journal", "version": 1}


@dataclass(frozen=True)
class Stretch:
    start: Count
    tally: Record
    #: The code behind this stretch and all before it.
    build: Build = field(default_factory=Build)
    #: Findings of this stretch or of earlier ones, now that they have been shrunk.
    shrunk: list[Finding] = field(default_factory=list)


class Journal:
    """Opens a journal, or starts one. ``record`` is what it held."""

    def __init__(self, path: Path, plan: Plan) -> None:
        self._path = path
        self.record = Record()
        self._first_known: tuple[str, ...] = ()
        self._build: Build | None = None
        self._is_torn = False
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            sound = self._read(plan) if path.exists() else 0
            self._file = path.open("ab", buffering=0)
            self._file.truncate(sound)
        except OSError as error:
            raise InputError(f"--resume {path}: {error.strerror}") from None
        self._stretch = Stretch(self.record.counts["tried"], Record())
        if not sound:
            self._write({**_STAMP, "options": to_json(plan)})

    def going_on_with(self, build: Build) -> Build:
        """The build of what it held and what is to come. Another solver's is refused."""
        try:
            return self._build.joined(build) if self._build else build
        except OtherBuildError as error:
            advice = "start another journal, or if the code is the same, give a --build-id"
            raise InputError(
                f"{self._path}: a journal of another build: {error}; {advice}"
            ) from None

    def add(self, record: Record) -> None:
        self._stretch.tally.add(record)

    def revise(self, finding: Finding) -> None:
        self._stretch.shrunk.append(finding)

    def write(self, build: Build) -> None:
        """What has come since the last line."""
        stretch = self._stretch
        self._stretch = Stretch(stretch.start + stretch.tally.counts["tried"], Record())
        if stretch.tally != Record() or stretch.shrunk:
            self._write(to_json(replace(stretch, build=build)))

    def close(self) -> None:
        self._file.close()

    def _write(self, entry: dict[str, Any]) -> None:
        line = memoryview(json.dumps({**entry, "crc": _checksum(entry)}).encode() + b"\n")
        if self._is_torn:  # a line after a torn one would make the journal a damaged one
            return
        try:
            while line:
                line = line[self._file.write(line) :]
            os.fsync(self._file.fileno())
        except OSError as error:
            self._is_torn = True
            advice = "make room, and run the same command to go on"
            raise SuiteError(
                f"{self._path}: cannot be written: {error.strerror}; {advice}"
            ) from None

    def _read(self, plan: Plan) -> int:
        """Take in the whole lines, and return their length in bytes."""
        sound = 0
        opening = json.dumps(_STAMP)[:-1].encode()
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
                self._take(entry, number, plan)
                sound += len(line)
        return sound

    def _take(self, entry: dict[str, Any], number: int, plan: Plan) -> None:
        def typed(data: object, kind: type[T]) -> T:
            try:
                return from_json(data, kind)
            except ValueError as error:
                raise InputError(f"{self._path}:{number}: not a journal's line: {error}") from None

        if number == 1:
            recorded = typed(entry.get("options"), Plan)
            self._first_known = recorded.known
            if difference := recorded.difference(plan):
                raise InputError(f"{self._path}:1: a journal of another run: its {difference}")
        # A stretch that starts elsewhere comes from a second run on the same file.
        elif (stretch := typed(entry, Stretch)).start == self.record.counts["tried"]:
            findings = [each.found_under(self._first_known) for each in stretch.tally.findings]
            self.record.add(replace(stretch.tally, findings=findings))
            for finding in stretch.shrunk:
                self.record.revise(finding)
            self._build = self.going_on_with(stretch.build)


def recorded_plan(path: Path) -> Plan | None:
    try:
        with path.open("rb") as file:
            return from_json((_parse(file.readline()) or {}).get("options"), Plan)
    except (OSError, ValueError):
        return None


def _parse(line: bytes) -> dict[str, Any] | None:
    try:
        entry = dict(json.loads(line))
    except (ValueError, TypeError):
        return None
    return entry if line.endswith(b"\n") and entry.pop("crc", None) == _checksum(entry) else None


def _checksum(entry: dict[str, Any]) -> int:
    return zlib.crc32(json.dumps(entry).encode())
