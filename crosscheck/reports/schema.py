"""The JSON report. One typed model writes it, reads it and checks it."""

import json
import shlex
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, Literal

from crosscheck.errors import Exit
from crosscheck.judging.finding import Finding
from crosscheck.reports import saving
from crosscheck.reports.gaps import not_tried
from crosscheck.reports.provenance import Provenance
from crosscheck.reports.reach import reach
from crosscheck.reports.replaying import replay_words
from crosscheck.reports.report import Report
from crosscheck.solvers.builds import Build
from crosscheck.solvers.solver import BUILT_IN
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Record, Totals
from crosscheck.trial.stored import Count, from_json, to_json
from crosscheck.truth.traits import TRAITS
from dmwc_ref.formats.source import Source


@dataclass(frozen=True, kw_only=True)
class StoredFinding(Finding):
    """With what a reader would otherwise have to work out."""

    cause: str = ""
    file: str
    original_file: str
    vertices: Count
    edges: Count
    replay: str


@dataclass(frozen=True)
class StoredBest:
    value: int | float | str
    instance: str
    file: str


@dataclass(kw_only=True)
class _Head:
    schema: Literal[1]
    verdict: str
    exit_code: Count
    seed: int
    instances: Count
    inconclusive: Count
    allow_inconclusive: Count
    complete: bool
    options: Plan
    build: Build | None = field(default_factory=Build)
    provenance: Provenance = field(default_factory=Provenance)


@dataclass(kw_only=True)
class StoredReport(Totals, _Head):
    discrepancies: list[StoredFinding]
    oracle_failures: list[StoredFinding]
    known: list[StoredFinding] = field(default_factory=list)
    reach: dict[str, dict[str, int]] = field(default_factory=dict)
    best: StoredBest | None = None
    not_tried: list[str] = field(default_factory=list)


def report_to_json(report: Report) -> dict[str, Any]:
    record = report.record
    code, verdict = report.outcome()
    best = report.record.best
    notes = (f"{name}_{note}_{value}" for name, s in BUILT_IN.items() for note, value in s.counted)
    totals: dict[str, Any] = _members(record, Totals) | {
        "seconds": record.seconds | {"wall": round(report.wall, 3)},
        "counts": {"retried": 0, **record.counts},
        "doubts": saving.saved_doubts(report),
        "coverage": dict.fromkeys([*TRAITS, *notes], 0) | record.coverage,
    }
    stored = StoredReport(
        schema=1,
        verdict=verdict,
        exit_code=int(code),
        seed=report.plan.seed,
        instances=record.counts["instances"],
        inconclusive=record.counts["inconclusive"],
        allow_inconclusive=report.plan.allow_inconclusive,
        complete=report.complete,
        options=replace(
            report.plan, solvers=tuple(solver.plain() for solver in report.plan.solvers)
        ),
        build=report.build,
        provenance=report.provenance,
        discrepancies=[_stored(report, f) for f in report.findings if not f.against_oracles],
        oracle_failures=[_stored(report, f) for f in report.findings if f.against_oracles],
        known=[_stored(report, finding) for finding in report.known],
        reach=reach(report),
        not_tried=not_tried(report),
        best=StoredBest(best.value, best.instance, str(saving.best_file(report))) if best else None,
        **totals,
    )
    return dict(json.loads(json.dumps(to_json(stored))))  # with lists, and keys that are text


def parse_report(source: Source, out: Path) -> Report:
    try:
        stored = from_json(json.loads(source.text), StoredReport)
        record = Record(**_members(stored, Totals))
        for finding in (*stored.discrepancies, *stored.oracle_failures, *stored.known):
            plain = Finding(**_members(finding, Finding))
            record.add_finding(plain.found_under(stored.options.known))
            _ = finding.question  # it must be readable too
    except json.JSONDecodeError as error:
        raise source.error(f"not a whole JSON report: {error.msg}", error.lineno) from None
    except (ValueError, RecursionError) as error:
        raise source.error(f"not a report of crosscheck, of schema 1: {error}") from None
    counts = record.counts
    if (stored.instances, stored.inconclusive) != (counts["instances"], counts["inconclusive"]):
        raise source.error("its counts contradict each other; was it edited?")
    # An earlier release kept these two in the verdict alone.
    record.interrupted |= stored.exit_code == Exit.INTERRUPTED
    if stored.exit_code == Exit.SUITE_FAILED and not (record.failures or stored.oracle_failures):
        record.failures.append(stored.verdict.removeprefix("SUITE FAILED: "))
    return Report(
        plan=replace(stored.options, allow_inconclusive=stored.allow_inconclusive),
        record=record,
        build=stored.build,
        provenance=stored.provenance,
        wall=record.seconds.pop("wall", 0),
        out=out,
        complete=stored.complete,
    )


def _stored(report: Report, finding: Finding) -> StoredFinding:
    instance = finding.question.instance
    return StoredFinding(
        **_members(finding, Finding),
        cause=finding.crash_cause,
        file=str(saving.file_of(report, finding)),
        original_file=str(saving.original_of(report, finding)),
        vertices=instance.n,
        edges=instance.m,
        replay=shlex.join(replay_words(report, finding)),
    )


def _members(value: object, kind: type) -> dict[str, Any]:
    return {member.name: getattr(value, member.name) for member in fields(kind)}
