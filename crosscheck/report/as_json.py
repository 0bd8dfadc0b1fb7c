"""The JSON report, written and read through its schema."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from crosscheck import schema
from crosscheck.check.finding import Finding
from crosscheck.errors import Exit
from crosscheck.execute.builds import Build
from crosscheck.execute.solver import BUILT_IN
from crosscheck.oracle.traits import TRAITS
from crosscheck.report import saving
from crosscheck.report.gaps import not_tried
from crosscheck.report.provenance import Provenance
from crosscheck.report.replaying import stored_replay_command
from crosscheck.report.report import Report
from crosscheck.runner import storing
from crosscheck.runner.census import KERNEL_TRAITS
from crosscheck.runner.plan import Plan
from dmwc_ref.formats.source import Source

#: The members that a reader wants first.
_HEAD = ("schema", "verdict", "exit_code", "seed", "instances", "inconclusive", "complete")


def report_to_json(report: Report) -> dict[str, Any]:
    plan = report.plan
    record = report.record
    code, verdict = report.outcome()
    kernel_traits = KERNEL_TRAITS if report.plan.counts_kernels else {}
    notes = (f"{name}_{note}_{value}" for name, s in BUILT_IN.items() for note, value in s.counted)
    data = storing.totals_of(record)
    data["seconds"] |= {"wall": round(report.wall, 3)}
    data |= {
        "schema": 1,
        "verdict": verdict,
        "exit_code": int(code),
        "seed": plan.instances.seed,
        "instances": record.counts["instances"],
        "inconclusive": record.counts["inconclusive"],
        "allow_inconclusive": plan.terms.allow_inconclusive,
        "complete": report.complete,
        "options": storing.stored_options(plan),
        "build": report.build,
        "provenance": report.provenance,
        "counts": {"retried": 0, "regression": 0, **record.counts},
        "coverage": dict.fromkeys([*TRAITS, *kernel_traits, *notes], 0) | record.census.coverage,
        "doubts": saving.saved_unanswered(report),
        "discrepancies": [_stored(report, f) for f in report.findings if not f.against_oracles],
        "oracle_failures": [_stored(report, f) for f in report.findings if f.against_oracles],
        "known": [_stored(report, finding) for finding in report.known],
        "not_tried": not_tried(report),
    }
    for section in report.sections:
        data |= section.members
    stored = json.loads(json.dumps(storing.plain(storing.converted(data, schema.Report))))
    return {name: stored[name] for name in (*_HEAD, *stored)}


def parse_report(source: Source, out: Path, plan_of: Callable[[Mapping[str, Any]], Plan]) -> Report:
    try:
        stored = storing.converted(storing.parsed(source.text), schema.Report)
        values = storing.option_values(stored.options)
        plan = plan_of(values | {"allow_inconclusive": stored.allow_inconclusive})
        findings = (*stored.discrepancies, *stored.oracle_failures, *stored.known)
        record = storing.record_of(stored, findings, plan)
        for finding in record.findings:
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
        plan=plan,
        record=record,
        build=storing.converted(stored.build, Build) if stored.build else None,
        provenance=storing.converted(stored.provenance, Provenance),
        wall=record.seconds.pop("wall", 0),
        out=out,
        complete=stored.complete,
    )


def _stored(report: Report, finding: Finding) -> dict[str, Any]:
    instance = finding.question.instance
    return finding.flat() | {
        "cause": finding.crash_cause,
        "file": str(saving.file_of(report, finding)),
        "original_file": str(saving.original_of(report, finding)),
        "vertices": instance.n,
        "edges": instance.m,
        "replay": stored_replay_command(report, finding),
    }
