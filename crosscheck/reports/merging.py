"""Join the reports of shards into the report that one run would have given."""

from collections.abc import Sequence
from dataclasses import replace

from crosscheck.plan import first_difference
from crosscheck.reports.report import Report
from crosscheck.tally import Tally
from dmwc_ref import InputError


def merge(named: Sequence[tuple[str, Report]]) -> Report:
    first_name, first = named[0]
    holder: dict[int, str] = {}
    tally, shards = Tally(), 0
    for name, report in named:
        if not report.options.get("shard"):
            raise InputError(f"{name}: not the report of a shard; it was run without --shard")
        if difference := first_difference(_common(report), _common(first)):
            raise InputError(f"{name}: not from the same run as {first_name}: its {difference}")
        number, shards = report.options["shard"]
        if number in holder:
            raise InputError(
                f"{name}: shard {number}/{shards} is repeated; {holder[number]} has it"
            )
        if not report.complete:
            raise InputError(f"{name}: shard {number}/{shards} stopped early; run it to its end")
        holder[number] = name
        tally.add(report.tally)
    if missing := [f"{i}/{shards}" for i in range(1, shards + 1) if i not in holder]:
        raise InputError(f"{len(missing)} of the shards missing: {', '.join(missing[:10])}")
    wall = sum(report.wall for _, report in named)
    return replace(first, options=first.options | {"shard": None}, tally=tally, wall=wall)


def _common(report: Report) -> dict[str, object]:
    return report.options | {"shard": f"one of {report.options['shard'][1]}"}
