"""Findings and unanswered questions as files."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from crosscheck.check.finding import Finding
from crosscheck.errors import SuiteError
from crosscheck.generate.question import in_one_stream
from crosscheck.generate.saved import AS_IS, PROGRAMS_INPUT, UNANSWERED, remarks
from crosscheck.generate.settings import LAYOUTS
from crosscheck.report.escaping import printable
from crosscheck.report.report import Report
from crosscheck.runner.probe import TRIVIAL
from crosscheck.runner.record import Inconclusive

_UNANSWERED_SAVED = 5


def file_of(report: Report, finding: Finding) -> Path:
    """Named by its content, so that a corpus of findings is never overwritten."""
    is_as_replayed = finding.evidence.instance == finding.origin.original and not (
        finding.earlier or finding.fresh
    )
    if finding.origin.replayed and is_as_replayed and not finding.origin.converted:
        return Path(finding.origin.replayed)
    text = in_one_stream([*finding.earlier, finding.evidence.instance])
    as_is = bool(
        finding.evidence.layout or (finding.earlier and LAYOUTS in report.plan.instances.features)
    )
    return report.out / file_name(finding.fault, text, as_is)


def original_of(report: Report, finding: Finding) -> Path:
    name = file_name(
        finding.fault, finding.origin.original, LAYOUTS in report.plan.instances.features
    )
    return Path(finding.origin.replayed or report.out / "originals" / name)


def saved_unanswered(report: Report) -> list[Inconclusive]:
    """The questions that got no verdict, the first few with their files."""
    return [
        replace(each, file=str(_file_of_unanswered(report, each)))
        if place < _UNANSWERED_SAVED and not _has_its_file(report, each)
        else each
        for place, each in enumerate(report.record.unanswered)
    ]


def _has_its_file(report: Report, unanswered: Inconclusive) -> bool:
    """Whether it came from a file, and not only got a name in the report of a shard."""
    file = unanswered.file
    is_our_name = file and Path(file).name == _file_of_unanswered(report, unanswered).name
    return bool(file) and (report.plan.mode.reads_files or not is_our_name)


def _file_of_unanswered(report: Report, unanswered: Inconclusive) -> Path:
    as_is = LAYOUTS in report.plan.instances.features
    return report.out / UNANSWERED / file_name("no-verdict", unanswered.instance, as_is)


def programs_input(report: Report, finding: Finding) -> str:
    """The very text that a program got, if that was in another format than ours."""
    plan = report.plan
    is_programs = any(s.is_command and s.name == finding.solver for s in plan.solvers)
    if is_programs and plan.running.io.is_foreign:
        return plan.running.io.written(finding.question).text
    return ""


def input_file(report: Report, finding: Finding) -> Path:
    return (report.out / file_of(report, finding).name).with_suffix(PROGRAMS_INPUT)


def origin_of(report: Report, finding: Finding) -> str:
    if finding.origin.axis:
        return f"the ladder, at {finding.origin.family}"
    if finding.origin.family == TRIVIAL:
        return "a small instance, asked before the run's own"
    if report.plan.extent.set:
        return (
            f"instance {finding.origin.index} of {report.plan.extent.set} ({finding.origin.family})"
        )
    seed = f" of seed {report.plan.instances.seed}" if report.plan.mode.draws else ""
    return (
        finding.origin.replayed
        or f"instance {finding.origin.index}{seed} ({finding.origin.family})"
    )


def files_of(report: Report, finding: Finding) -> Iterator[tuple[Path, str]]:
    origin = finding.origin
    evidence = finding.evidence
    comment = printable(f"{finding.fault} of {finding.solver}, on {origin_of(report, finding)}")
    shrunk = in_one_stream([*finding.earlier, evidence.instance])
    for path, text, construction in (
        (original_of(report, finding), origin.original, origin.original_construction),
        (file_of(report, finding), shrunk, evidence.construction),
    ):
        if path == Path(origin.replayed or ""):
            continue
        if AS_IS not in path.suffixes or construction:
            text = f"c {comment}\n{remarks(finding.repeats, finding.fresh, construction)}{text}"
        yield path, text
    if text := programs_input(report, finding):
        yield input_file(report, finding), text


def files_to_save(report: Report) -> Iterator[tuple[Path, str]]:
    for finding in report.all_findings:
        yield from files_of(report, finding)
    for unanswered in report.record.unanswered[:_UNANSWERED_SAVED]:
        if not _has_its_file(report, unanswered):
            yield _file_of_unanswered(report, unanswered), unanswered.instance
    for section in report.sections:
        for exhibit in section.exhibits:
            yield exhibit.file, exhibit.comment + exhibit.instance


def save(path: Path, content: str | bytes) -> None:
    """A file that is there already is replaced by a whole one, or not at all."""
    unfinished = path.with_name(f".{path.stem}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished.write_bytes(content.encode() if isinstance(content, str) else content)
        unfinished.replace(path)
    except OSError as error:
        with suppress(OSError):
            unfinished.unlink()
        raise SuiteError(f"{path}: cannot be written: {error.strerror}") from None


def file_name(prefix: str, text: str, as_is: bool = False) -> str:
    """A text in another layout must reach the solver as it is, and its name says so."""
    digest = hashlib.sha256(text.encode()).hexdigest()[:8]
    return f"{prefix}-{digest}{AS_IS if as_is else ''}.dmwc"
