"""Findings and unanswered questions as files."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from crosscheck.errors import SuiteError
from crosscheck.instances.question import in_one_stream
from crosscheck.instances.recipe import LAYOUTS
from crosscheck.instances.saved import AS_IS, MISSES, PROGRAMS_INPUT, UNANSWERED, remarks
from crosscheck.judging.finding import Finding
from crosscheck.judging.ruling import Extreme
from crosscheck.reports.escaping import printable
from crosscheck.reports.report import Report
from crosscheck.trial.record import STUBBORN, Doubt
from crosscheck.trial.trivial import TRIVIAL

#: So many of the questions that got no verdict are saved.
_DOUBTS_SAVED = 5


def file_of(report: Report, finding: Finding) -> Path:
    """Named by its content, so that a corpus of findings is never overwritten."""
    is_as_replayed = finding.instance == finding.original and not (finding.earlier or finding.fresh)
    if finding.replayed and is_as_replayed and not finding.converted:
        return Path(finding.replayed)
    text = in_one_stream([*finding.earlier, finding.instance])
    as_is = bool(finding.layout or (finding.earlier and LAYOUTS in report.plan.features))
    return report.out / _name(finding.fault, text, as_is)


def original_of(report: Report, finding: Finding) -> Path:
    name = _name(finding.fault, finding.original, LAYOUTS in report.plan.features)
    return Path(finding.replayed or report.out / "originals" / name)


def best_file(report: Report) -> Path | None:
    return (
        report.out / _name("best", report.record.best.instance, as_is=False)
        if report.record.best
        else None
    )


def stubborn_misses(report: Report) -> Iterator[tuple[str, Extreme, Path]]:
    """For each one-sided solver that has one: its name, its smallest, and the file."""
    for solver, extremes in sorted(report.record.records.items()):
        if miss := extremes.get(STUBBORN):
            yield solver, miss, report.out / MISSES / _name("miss", miss.instance, as_is=False)


def saved_doubts(report: Report) -> list[Doubt]:
    """The doubts, the first few with their files. A replay has its files already."""
    doubts = list(report.record.doubts)
    if report.plan.mode == "replay":
        return doubts
    for place, doubt in enumerate(doubts[:_DOUBTS_SAVED]):
        if doubt.file not in report.record.retried:
            name = _name("no-verdict", doubt.instance, LAYOUTS in report.plan.features)
            doubts[place] = replace(doubt, file=str(report.out / UNANSWERED / name))
    return doubts


def programs_input(report: Report, finding: Finding) -> str:
    """The very text that a program got, if that was in another format than ours."""
    plan = report.plan
    is_programs = any(s.is_command and s.name == finding.solver for s in plan.solvers)
    if is_programs and plan.dialect.is_foreign:
        return plan.dialect.written(finding.question).text
    return ""


def input_file(report: Report, finding: Finding) -> Path:
    return (report.out / file_of(report, finding).name).with_suffix(PROGRAMS_INPUT)


def origin_of(report: Report, finding: Finding) -> str:
    if finding.axis:
        return f"the ladder, at {finding.family}"
    if finding.family == TRIVIAL:
        return "a small instance, asked before the run's own"
    if report.plan.set:
        return f"instance {finding.index} of {report.plan.set} ({finding.family})"
    seed = f" of seed {report.plan.seed}" if report.plan.mode in ("campaign", "fuzz") else ""
    return finding.replayed or f"instance {finding.index}{seed} ({finding.family})"


def files_to_save(report: Report) -> Iterator[tuple[Path, str]]:
    for finding in report.all_findings:
        comment = printable(f"{finding.fault} of {finding.solver}, on {origin_of(report, finding)}")
        shrunk = in_one_stream([*finding.earlier, finding.instance])
        for path, text, construction in (
            (original_of(report, finding), finding.original, finding.original_construction),
            (file_of(report, finding), shrunk, finding.construction),
        ):
            if path == Path(finding.replayed or ""):
                continue
            if AS_IS not in path.suffixes or construction:
                text = f"c {comment}\n{remarks(finding.repeats, finding.fresh, construction)}{text}"
            yield path, text
        if text := programs_input(report, finding):
            yield input_file(report, finding), text
    for _, miss, path in stubborn_misses(report):
        yield path, miss.instance
    for doubt in saved_doubts(report):
        if doubt.file and doubt.file not in report.record.retried:
            yield Path(doubt.file), doubt.instance
    if (best := report.record.best) and (file := best_file(report)):
        yield file, f"c score {best.value}\n{best.instance}"


def save(path: Path, text: str) -> None:
    """A file that is there already is replaced by a whole one, or not at all."""
    unfinished = path.with_name(f".{path.stem}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished.write_bytes(text.encode())
        unfinished.replace(path)
    except OSError as error:
        with suppress(OSError):
            unfinished.unlink()
        raise SuiteError(f"{path}: cannot be written: {error.strerror}") from None


def _name(prefix: str, text: str, as_is: bool) -> str:
    """A text in another layout must reach the solver as it is, and its name says so."""
    digest = hashlib.sha256(text.encode()).hexdigest()[:8]
    return f"{prefix}-{digest}{AS_IS if as_is else ''}.dmwc"
