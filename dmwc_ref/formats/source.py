"""The one place where bytes become text, and where fields become numbers."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import compress
from os import PathLike
from pathlib import Path
from typing import IO

from dmwc_ref.errors import InputError, quoted
from dmwc_ref.formats.archives import MAX_BYTES, unpack
from dmwc_ref.formats.foreign import refuse_bytes
from dmwc_ref.instance import INF
from dmwc_ref.scaling import Amount

#: A line's number and its fields.
Row = tuple[int, list[str]]

MAX_VERTICES = 20_000_000
MAX_EDGES = 100_000_000
#: Any decimal that we read still fits this once it has been made whole.
MAX_DIGITS = 1000
#: With more vertices than this on no edge, a header could cost gigabytes that no data stand for.
MOST_IDLE = 1 << 20

_DECIMAL = re.compile(r"[+-]?(\d{1,40}\.?\d{0,40}|\.\d{1,40})(e[+-]?[0-3]?\d?\d)?", re.ASCII)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+")
_THOUSANDS_POINT = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_INFINITE = {"inf", "+inf", "infinity", "∞"}


@dataclass(frozen=True)
class Source:
    """A decoded file. Its lines end in ``\\n`` whatever they ended in."""

    name: str
    text: str
    #: Of the file's name, without that of its packing.
    suffix: str = ""
    #: The first number with a decimal comma, and the first whose point may mark thousands.
    _marks: dict[str, str] = field(default_factory=dict, compare=False, repr=False)

    @staticmethod
    def read(
        path: str | PathLike[str], encoding: str | None = None, sheet: str | None = None
    ) -> Source:
        try:
            with Path(path).open("rb") as stream:
                _check_size(os.fstat(stream.fileno()).st_size, str(path))
                return Source.from_stream(stream, str(path), encoding, sheet)
        except OSError as error:
            raise InputError(f"{path}: cannot be read: {error.strerror or error}") from None

    @staticmethod
    def from_stream(
        stream: IO[bytes], name: str, encoding: str | None = None, sheet: str | None = None
    ) -> Source:
        data = bytearray()
        while chunk := stream.read(1 << 20):
            data += chunk
            _check_size(len(data), name)
        return Source.from_bytes(bytes(data), name, encoding, sheet)

    @staticmethod
    def from_bytes(
        data: bytes, name: str, encoding: str | None = None, sheet: str | None = None
    ) -> Source:
        data, suffix = unpack(data, name, sheet)
        refuse_bytes(data, name)
        text = _decode(data, name, encoding)
        text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n")
        source = Source(name, text.replace("\r\n", "\n").replace("\r", "\n"), suffix)
        if (position := source.text.find("\0")) >= 0:
            raise source.error("a NUL byte: this is not a text file", source.line_at(position))
        return source

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{f':{line}' if line else ''}: {cause}")

    def line_at(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    @property
    def last_line(self) -> int:
        return self.line_at(len(self.text.rstrip()))

    def lines(self, empty: bool = True) -> Iterator[tuple[int, str]]:
        """The numbered lines, a block at a time, so that a large file is not held twice."""
        start = 0
        number = 1
        while start < len(self.text):
            end = self.text.find("\n", start + (1 << 16))
            end = len(self.text) - self.text.endswith("\n") if end < 0 else end
            block = self.text[start:end].split("\n")
            numbered = enumerate(block, number)
            yield from numbered if empty else compress(numbered, block)
            start = end + 1
            number = number + len(block)

    def rows(self) -> Iterator[Row]:
        """The fields of each line that has any. Spreadsheets put semicolons between them."""
        for number, line in self.lines(empty=False):
            if fields := line.replace(";", " ").split():
                yield number, fields

    def whole(self, field: str, what: str, line: int | None) -> int:
        """A whole number from 0 up, which may be written ``3.0``."""
        if field.isascii() and field.isdigit():
            if len(field) > MAX_DIGITS:
                raise self.error(f"{what} has more than {MAX_DIGITS:,} digits, the limit", line)
            return int(field)
        if _DECIMAL.fullmatch(field.lower()) and not re.fullmatch(r"[1-9]\d{0,2}\.000", field):
            value = Fraction(field)
            if value.denominator == 1 and value >= 0:
                return int(value)
        elif re.fullmatch(r"[\d.]+e\+?\d{3,}", field.lower()):
            raise self.error(f"{what} has an exponent above the limit of 399", line)
        raise self.error(f"{what} must be a whole number from 0 up, not {quoted(field)}", line)

    def vertex(self, field: str, n: int, line: int) -> int:
        v = self.whole(field, "a vertex", line)
        if not 1 <= v <= n:
            raise self.error(f"vertex {v} is out of range: the vertices are 1..{n}", line)
        return v

    def sizes(self, vertices: str, edges: str, line: int) -> tuple[int, int]:
        """The two counts of a header, checked before anything of that size is made."""
        n = self.whole(vertices, "the number of vertices", line)
        m = self.whole(edges, "the number of edges", line)
        for size, limit, what in ((n, MAX_VERTICES, "vertices"), (m, MAX_EDGES, "edges")):
            if size > limit:
                raise self.error(f"{size:,} {what} are over the limit of {limit:,}", line)
        return n, m

    def check_count(self, what: str, declared: int, found: int, line: int) -> None:
        if declared != found:
            hint = "; is the file truncated?" if found < declared else ""
            raise self.error(
                f"the header says {declared} {what}, but there are {found}{hint}", line
            )

    def amount(self, field: str, line: int | None, owner: str = "") -> Amount:
        """A weight: a decimal from 0 up, read exactly, or ``inf``."""
        text = field.strip().lower()
        if text.isascii() and text.isdigit():
            return self.whole(text, f"the weight{owner}", line)
        if text in _INFINITE:
            return INF
        weight = f"the weight {quoted(field)}{owner}"
        if _THOUSANDS.fullmatch(text):
            raise self.error(f"in {weight} the comma may mark thousands or decimals; use '.'", line)
        self.watch_marks(text, line)
        if not _DECIMAL.fullmatch(text := text.replace(",", ".")):
            limits = "up to 40 places, with an exponent within the limit of 399"
            raise self.error(f"{weight} is not a decimal number of {limits}", line)
        if (value := Fraction(text)) < 0:
            raise self.error(f"{weight} is negative, and a cut's weights are 0 or more", line)
        return value

    def watch_marks(self, number: str, line: int | None) -> None:
        """Where one number is 2,5, another that is 1.200 may well be 1200."""
        if "," in number or _THOUSANDS_POINT.fullmatch(number):
            self._marks.setdefault("," if "," in number else ".", quoted(number))
            if len(self._marks) == 2:
                cause = (
                    f"beside {self._marks[',']}, the point in {self._marks['.']} may mark thousands"
                )
                raise self.error(
                    f"{cause}; write decimals with '.', and thousands with no mark", line
                )


def _check_size(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{name}: larger than the limit of {MAX_BYTES >> 20} MiB")


def is_number(field: str) -> bool:
    return bool(_DECIMAL.fullmatch(field.lower().replace(",", "."))) or field.lower() in _INFINITE


def _decode(data: bytes, name: str, encoding: str | None) -> str:
    """The standard library tells UTF-8, UTF-16 and UTF-32 apart by a text's first bytes."""
    encoding = encoding or json.detect_encoding(data)
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"{name}: unknown encoding {quoted(encoding)}") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        advice = "if it is whole, name its encoding, as in --encoding cp1252"
        raise InputError(f"{name}:{line}: not valid {encoding}; {advice}") from None
