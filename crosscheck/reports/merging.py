"""Read the reports of shards, and join them into the report that one run would have given."""

import json
from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter
from pathlib import Path
from typing import Any

from crosscheck.plan import first_difference
from crosscheck.reports.report import SCHEMA, Report
from crosscheck.tally import Tally
from dmwc_ref import InputError
from dmwc_ref.formats.source import Source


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


def parse_report(source: Source, out: Path) -> Report:
    try:
        data = json.loads(source.text)
        if data["schema"] != SCHEMA:
            raise source.error(f"a report of schema {data['schema']!r}, and not {SCHEMA}")
        tally = Tally.from_json(
            data | {"findings": data["discrepancies"] + data["oracle_failures"]}
        )
        wall, options = tally.seconds.pop("wall"), _checked(data["options"])
        return Report(options, tally, wall, out, int(data["allow_inconclusive"]), data["complete"])
    except json.JSONDecodeError as error:
        raise source.error(f"not a whole JSON report: {error.msg}", error.lineno) from None
    except InputError:
        raise
    except (KeyError, ValueError, TypeError, AttributeError, RecursionError) as error:
        raise source.error(f"not a report of crosscheck: {error!r}") from None


def _checked(options: dict[str, Any]) -> dict[str, Any]:
    """Raises if the options lack anything that the reports will ask of them."""
    itemgetter("mode", "n", "seed", "features", "question", "timeout", "memory", "certify")(options)
    itemgetter("max_vertices", "max_terminals", "max_optimum")(options)
    for solver in options["solvers"]:
        itemgetter("name", "is_command", "expect")(solver)
    if options["shard"] is None:
        return options
    number, shards = map(int, options["shard"])
    return options | {"shard": [number, shards]}


def _common(report: Report) -> dict[str, object]:
    return report.options | {"shard": f"one of {report.options['shard'][1]}"}
