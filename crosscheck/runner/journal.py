"""A campaign's progress on disk: a header line, then a line for each stretch of instances.

A line holds the stretch's whole record, so it counts entirely or not at all. What a crash leaves
unwritten is simply tried again.
"""

import json
import os
import zlib
from io import FileIO
from pathlib import Path
from typing import Any

from crosscheck import schema
from crosscheck.check.finding import Finding
from crosscheck.errors import SuiteError
from crosscheck.execute.builds import Build, OtherBuildError
from crosscheck.runner import storing
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record
from dmwc_ref import InputError

_STAMP = {"format": "dmwc-journal", "version": 1}


class Journal:
    """``record`` is what it held. The file is not touched until the first ``write``."""

    def __init__(self, path: Path, plan: Plan) -> None:
        self._path = path
        self._plan = plan
        self.record = Record()
        self.workers = 0
        self._build: Build | None = None
        self._file: FileIO | None = None
        self._is_torn = False
        try:
            self._sound_bytes = self._read() if path.exists() else 0
        except OSError as error:
            raise InputError(f"--resume {path}: {error.strerror}") from None
        self._start = self.record.counts["tried"]
        self._unwritten = Record()
        self._shrunk: list[Finding] = []

    def going_on_with(self, build: Build) -> Build:
        """The build of what it held and what is to come. Another solver's is refused."""
        try:
            return self._build.joined(build) if self._build else build
        except OtherBuildError as error:
            advice = "start another journal, or if the code is the same, give a --build-id"
            cause = f"a journal of another build: {error}"
            raise InputError(f"{self._path}: {cause}; {advice}") from None

    def add(self, record: Record) -> None:
        self._unwritten.add(record)

    def revise(self, finding: Finding) -> None:
        self._shrunk.append(finding)

    def write(self, build: Build | None, workers: int) -> None:
        """What has come since the last line."""
        record = self._unwritten.emptied()
        findings = [finding.flat() for finding in record.findings]
        stretch = {
            "start": self._start,
            "tally": storing.totals_of(record) | {"findings": findings},
            "build": build,
            "shrunk": [finding.flat() for finding in self._shrunk],
            "workers": workers,
        }
        entries = []
        if not (self._file or self._sound_bytes):
            entries.append({**_STAMP, "options": storing.plain(storing.stored_options(self._plan))})
        if record != Record() or self._shrunk:
            entries.append(storing.plain(storing.converted(stretch, schema.Stretch)))
        self._start += record.counts["tried"]
        self._shrunk = []
        if entries and not self._is_torn:  # a line after a torn one would damage the journal
            self._append(b"".join(map(_line, entries)))

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _append(self, lines: bytes) -> None:
        try:
            if not self._file:
                self._path.parent.mkdir(parents=True, exist_ok=True)
                self._file = self._path.open("ab", buffering=0)
                self._file.truncate(self._sound_bytes)
            while lines:
                lines = lines[self._file.write(lines) :]
            os.fsync(self._file.fileno())
        except OSError as error:
            self._is_torn = True
            cause = f"cannot be written: {error.strerror}"
            advice = "make room, and run the same command to go on"
            raise SuiteError(f"{self._path}: {cause}; {advice}") from None

    def _read(self) -> int:
        """Take in the whole lines, and return their length in bytes."""
        sound = 0
        opening = json.dumps(_STAMP)[:-1].encode()
        with self._path.open("rb") as file:
            for number, line in enumerate(file, 1):
                place = f"{self._path}:{number}"
                if number == 1 and not (line.startswith(opening) or opening.startswith(line)):
                    raise InputError(f"{place}: not a crosscheck journal of version 1")
                if entry := _parse(line):
                    self._take(entry, place, is_header=number == 1)
                elif not line.isspace():
                    if file.read(1) or line.count(b'"crc"') > 1:  # a crash tears one line only
                        advice = "delete it and all after it to go on from there"
                        raise InputError(f"{place}: this line is damaged; {advice}")
                    break
                sound += len(line)
        return sound

    def _take(self, entry: dict[str, Any], place: str, is_header: bool) -> None:
        try:
            if not is_header:
                self._take_stretch(storing.converted(entry, schema.Stretch))
                return
            recorded = storing.converted(entry.get("options"), schema.Options)
        except InputError:
            raise
        except ValueError as error:
            raise InputError(f"{place}: not a journal's line: {error}") from None
        if difference := storing.difference(recorded, storing.stored_options(self._plan)):
            raise InputError(f"{place}: a journal of another run: its {difference}")
        self._plan = self._plan.changed(known=recorded.known)

    def _take_stretch(self, stretch: schema.Stretch) -> None:
        if stretch.start != self.record.counts["tried"]:  # a second run has used the same file
            return
        self.record.add(storing.record_of(stretch.tally, stretch.tally.findings, self._plan))
        for finding in stretch.shrunk:
            self.record.revise(storing.finding_of(finding))
        if stretch.build:
            self._build = self.going_on_with(storing.converted(stretch.build, Build))
        self.workers = max(self.workers, stretch.workers)


def recorded_options(path: Path) -> schema.Options | None:
    """None if there are none to read. ``Journal`` then says why."""
    try:
        with path.open("rb") as file:
            header = _parse(file.readline()) or {}
        return storing.converted(header.get("options"), schema.Options)
    except (OSError, ValueError):
        return None


def _line(entry: dict[str, Any]) -> bytes:
    return json.dumps({**entry, "crc": _checksum(entry)}).encode() + b"\n"


def _parse(line: bytes) -> dict[str, Any] | None:
    try:
        entry = dict(json.loads(line))
    except (ValueError, TypeError):
        return None
    is_whole = line.endswith(b"\n") and entry.pop("crc", None) == _checksum(entry)
    return storing.parsed(json.dumps(entry)) if is_whole else None


def _checksum(entry: dict[str, Any]) -> int:
    return zlib.crc32(json.dumps(entry).encode())
