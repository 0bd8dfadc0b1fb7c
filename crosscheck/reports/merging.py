"""Join the reports of shards into the report that one run would have given."""

from collections.abc import Sequence
from dataclasses import replace

from crosscheck.reports.report import Report
from crosscheck.solvers.builds import Build, OtherBuildError
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Record
from dmwc_ref import InputError


def merge(named: Sequence[tuple[str, Report]]) -> Report:
    first_name, first = named[0]
    holder: dict[int, str] = {}
    record = Record()
    build = first.build or Build()
    shards = 0
    for name, report in named:
        plan = report.plan
        if not plan.shard:
            raise InputError(f"{name}: not the report of a shard; it was run without --shard")
        if difference := _common(plan).difference(_common(first.plan)):
            raise InputError(f"{name}: not from the same run as {first_name}: its {difference}")
        number, shards = plan.shard
        if number in holder:
            raise InputError(
                f"{name}: shard {number}/{shards} is repeated; {holder[number]} has it"
            )
        due = 0 if plan.duration else plan.due or 0
        if not report.complete or report.record.counts["tried"] < due:
            raise InputError(f"{name}: shard {number}/{shards} stopped early; run it to its end")
        try:
            build = (report.build or Build()).joined(build) if holder else build
        except OtherBuildError as error:
            advice = "shards that each compile their own copy need a common --build-id"
            raise InputError(
                f"{name}: of another build than {first_name}: {error}; {advice}"
            ) from None
        holder[number] = name
        record.add(report.record)
    if missing := [f"{i}/{shards}" for i in range(1, shards + 1) if i not in holder]:
        raise InputError(f"{len(missing)} of the shards missing: {', '.join(missing[:10])}")
    known = tuple(dict.fromkeys(text for _, report in named for text in report.plan.known))
    wall = sum(report.wall for _, report in named)
    plan = replace(first.plan, shard=None, known=known)
    processors = dict.fromkeys(report.provenance.processor for _, report in named)
    provenance = replace(first.provenance, processor="; ".join(processors))
    return replace(first, plan=plan, record=record, build=build, wall=wall, provenance=provenance)


def _common(plan: Plan) -> Plan:
    return replace(plan, shard=plan.shard and (plan.shard[1], plan.shard[1]))
