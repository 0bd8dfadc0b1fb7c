"""Instances on disk: saved ones to replay, and a campaign's own, written with their optima."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from crosscheck.bench import Bench
from crosscheck.errors import SuiteError
from crosscheck.generators import Case
from crosscheck.tally import Tally
from crosscheck.trial import establish
from dmwc_ref import InputError, format_instance, read_instance


def saved_cases(paths: Iterable[Path]) -> list[Case]:
    """Every file is read at the start, so that a bad one is told before any work is done."""
    files = dict.fromkeys(file for path in paths for file in _files(path))
    return [
        Case(index, "saved", read_instance(file, format="dmwc"), file=str(file))
        for index, file in enumerate(files)
    ]


def _files(path: Path) -> Iterator[Path]:
    if path.is_dir():
        yield from sorted(
            file for file in path.rglob("*") if file.name.endswith((".dmwc", ".dmwc.gz"))
        )
    else:
        yield path


def solved(bench: Bench, index: int) -> tuple[dict[str, Any], str]:
    """A row of the index of ``generate``, and the text of the instance's file."""
    tally = Tally()
    if (established := establish(bench, index, tally)) is None:
        reasons = [f.reason for f in tally.findings.values()] + [d.reason for d in tally.doubts]
        raise SuiteError(f"instance {index} has no trusted optimum: {reasons[0]}")
    case, truth = established
    optimum = "none" if truth.optimum is None else truth.optimum
    comment = (
        f"instance {index} of seed {bench.plan.recipe.seed} ({case.family})\noptimum {optimum}"
    )
    row = {
        "file": f"{index:06}.dmwc",
        "family": case.family,
        "kind": case.instance.kind,
        "optimum": truth.optimum,
    }
    return row, format_instance(case.instance, comment)


def write_new(path: Path, text: str) -> None:
    """Writing the same again is fine; writing over something else is not."""
    if path.exists() and path.read_bytes() != text.encode():
        raise InputError(f"{path}: already there, with other content; choose another --out")
    path.write_bytes(text.encode())


def write_index(folder: Path, rows: Iterable[dict[str, Any]]) -> None:
    lines = ["file\tfamily\tkind\toptimum"]
    lines += ["\t".join("none" if v is None else str(v) for v in row.values()) for row in rows]
    (folder / "optima.tsv").write_text("\n".join(lines) + "\n")
