"""A campaign's instances as files, with a table of their optima."""

from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple

from crosscheck.errors import SuiteError
from crosscheck.generate.layouts import laid_out, some_layout
from crosscheck.generate.question import Case
from crosscheck.generate.saved import OPTIMA
from crosscheck.generate.settings import LAYOUTS
from crosscheck.report.saving import save
from crosscheck.runner.examining import accept_item
from crosscheck.runner.record import Purpose
from crosscheck.runner.worker import Worker
from dmwc_ref import InputError, format_instance
from dmwc_ref.formats.source import Source


class Row(NamedTuple):
    file: str
    family: str
    kind: str
    optimum: int | None
    vertices: int
    edges: int
    terminals: int


def solved(worker: Worker, item: int | Case) -> tuple[Row, bytes]:
    """Its row in the table, and the content of its file."""
    record = worker.record
    settings = worker.plan.instances
    index = item if isinstance(item, int) else item.index
    if not (accepted := accept_item(worker, item, Purpose.CHECK)):
        reasons = [finding.evidence.reason for finding in record.findings]
        reasons += [unanswered.reason for unanswered in record.unanswered]
        raise SuiteError(f"instance {index} has no trusted optimum: {'; '.join(reasons[:1])}")
    case = accepted.case
    optimum = accepted.expected.optimum
    instance = case.instance
    sizes = instance.n, instance.m, len(instance.terminals)
    row = Row(f"{case.name or f'{index:06}'}.dmwc", case.family, instance.kind, optimum, *sizes)
    if case.name:  # its text has a checksum, and gives nothing away
        return row, case.question.text.encode()
    if LAYOUTS in settings.features:
        layout = some_layout(Random(f"{settings.seed}/{index}"), "weights" in settings.features)
        return row, laid_out(case.question.text, layout).encode()
    comment = f"instance {index} of seed {settings.seed} ({case.family})\noptimum {_cell(optimum)}"
    return row, format_instance(instance, comment).encode()


def write_all(folder: Path, files: Sequence[tuple[Row, bytes]]) -> None:
    """Writing the same again is fine. Where it would replace anything else, nothing is written."""
    for row, content in files:
        path = folder / row.file
        if path.exists() and path.read_bytes() != content:
            raise InputError(f"{path}: already there, with other content; choose another --out")
    table = _earlier_rows(folder / OPTIMA)
    for row, content in files:
        save(folder / row.file, content)
        table[row.file] = "\t".join(map(_cell, row))
    save(folder / OPTIMA, "\n".join(["\t".join(Row._fields), *table.values()]) + "\n")


def _earlier_rows(path: Path) -> dict[str, str]:
    """By their files. Those of an earlier release lack the last columns."""
    if not path.exists():
        return {}
    header, *lines = Source.read(path).text.splitlines() or [""]
    if header.split("\t")[:4] != list(Row._fields[:4]):
        raise InputError(f"{path}: already there, with other content; choose another --out")
    return {line.partition("\t")[0]: line for line in lines if line.strip()}


def _cell(value: object) -> str:
    return "none" if value is None else str(value)
