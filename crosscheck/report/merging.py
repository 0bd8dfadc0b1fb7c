"""Join the reports of shards into the report that one run would have given."""

from collections.abc import Sequence
from dataclasses import replace

from crosscheck import schema
from crosscheck.execute.builds import Build, OtherBuildError
from crosscheck.report.report import Report
from crosscheck.runner import storing
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record
from dmwc_ref import InputError


def merge(named: Sequence[tuple[str, Report]]) -> Report:
    first_name, first = named[0]
    holder: dict[int, str] = {}
    record = Record()
    build = first.build or Build()
    shards = 0
    for name, report in named:
        plan = report.plan
        if not plan.extent.shard:
            raise InputError(f"{name}: not the report of a shard; it was run without --shard")
        if difference := storing.difference(_common(plan), _common(first.plan)):
            raise InputError(f"{name}: not from the same run as {first_name}: its {difference}")
        number, shards = plan.extent.shard
        if number in holder:
            raise InputError(
                f"{name}: shard {number}/{shards} is repeated; {holder[number]} has it"
            )
        due = 0 if plan.extent.duration else plan.extent.due or 0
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
    known = tuple(dict.fromkeys(text for _, report in named for text in report.plan.terms.known))
    wall = sum(report.wall for _, report in named)
    plan = first.plan.changed(shard=None, known=known)
    processors = dict.fromkeys(report.provenance.processor for _, report in named)
    provenance = replace(first.provenance, processor="; ".join(processors))
    return replace(first, plan=plan, record=record, build=build, wall=wall, provenance=provenance)


def _common(plan: Plan) -> schema.Options:
    shards = plan.extent.share.step
    return storing.stored_options(plan.changed(shard=(shards, shards)))
