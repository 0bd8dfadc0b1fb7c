"""A feature's part of a report, as data. Each view of the report draws it in its own way."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from crosscheck.check.system import Rows


class Table(NamedTuple):
    #: The first row is the head. The first column is text, and the others are figures.
    cells: list[list[str]]
    caption: str


class Exhibit(NamedTuple):
    """An instance that is shown and saved, though it is no finding."""

    title: str
    instance: str
    file: Path
    comment: str = ""


class Curve(NamedTuple):
    name: str
    points: Sequence[tuple[float, float]]
    is_joined: bool = True
    #: Those of its points that are drawn hollow.
    hollow: Sequence[tuple[float, float]] = ()


class Axis(NamedTuple):
    label: str
    is_log: bool = False


@dataclass(frozen=True)
class Plot:
    name: str
    caption: str
    across: Axis
    up: Axis
    curves: Sequence[Curve]
    #: Whether the line x = y is drawn.
    has_diagonal: bool = False

    @property
    def file_name(self) -> str:
        return re.sub(r"[^\w-]+", "-", self.name) + ".pdf"


@dataclass(frozen=True, kw_only=True)
class Section:
    tables: Sequence[Table] = ()
    #: Texts whose columns are lined up already, by their titles.
    listings: Mapping[str, str] = field(default_factory=dict)
    plots: Sequence[Plot] = ()
    exhibits: Sequence[Exhibit] = ()
    #: Rows of the summary; and those that only ``--verbose`` shows.
    rows: Rows = field(default_factory=list)
    details: Rows = field(default_factory=list)
    #: Members of the JSON that are worked out from the record.
    members: Mapping[str, Any] = field(default_factory=dict)
