"""How far a ladder got: as numbers, as a table, and as curves of time against size."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from crosscheck.campaign.ladder import RIGHT
from crosscheck.campaign.tally import Rung
from crosscheck.reports.report import Report
from crosscheck.reports.templating import render
from crosscheck.reports.wording import short_name

_COLOURS = ("#1f6fc5", "#d9730d", "#0a7d3c", "#8e44ad", "#c4122f", "#555")
_WIDTH, _HEIGHT, _LEFT, _BOTTOM, _QUICKEST = 320, 190, 46, 22, 1e-3


def reach(report: Report) -> dict[str, dict[str, int]]:
    """For each solver and axis, the highest rung of the main series that it got right, or 0."""
    plan = report.plan
    highest = {solver.name: dict.fromkeys(plan.axes, 0) for solver in plan.solvers if plan.axes}
    for rung in report.tally.rungs:
        if rung.outcome == RIGHT and not rung.series:
            highest[rung.solver][rung.axis] = rung.value
    return highest


def reach_table(report: Report) -> str:
    lines = []
    for solver in report.plan.solvers if report.plan.axes else ():
        lines.append(f"reach of {solver.name}")
        for axis in report.plan.axes:
            climbs = _climbs(report, axis)
            if (solver.name, "") not in climbs:
                lines.append(f"  {axis:<26}{0:>26}   no instance was asked")
            for (_, series), rungs in sorted(
                row for row in climbs.items() if row[0][0] == solver.name
            ):
                best = max((rung.value for rung in rungs if rung.outcome == RIGHT), default=0)
                last, name = rungs[-1], f"  {series}" if series else axis
                end = (
                    "no higher rung"
                    if last.outcome == RIGHT
                    else f"at {last.value:,}: {last.outcome[:80]}"
                )
                lines.append(f"  {name:<26}{best:>26,}   {end}")
    return "\n".join(lines)


def plots(report: Report) -> list[tuple[str, Any]]:
    """One for each axis, with a curve for each solver's main series. Both scales are of logs."""
    names = [solver.name for solver in report.plan.solvers]
    figures = []
    for axis in report.plan.axes:
        climbs = {
            name: rungs for (name, series), rungs in _climbs(report, axis).items() if not series
        }
        if climbs:
            figures.append((f"Seconds against {axis}", _plot(climbs, names, report.plan.timeout)))
    return figures


def _climbs(report: Report, axis: str) -> dict[tuple[str, str], list[Rung]]:
    climbs = defaultdict(list)
    for rung in (rung for rung in report.tally.rungs if rung.axis == axis):
        climbs[rung.solver, rung.series].append(rung)
    return climbs


def _plot(climbs: dict[str, list[Rung]], names: Sequence[str], timeout: float) -> Any:
    sizes = [math.log10(rung.value) for rungs in climbs.values() for rung in rungs]
    left, right = math.floor(min(sizes)), math.floor(max(sizes)) + 1
    low = round(math.log10(_QUICKEST))
    high = max(low + 1, math.ceil(math.log10(timeout * 1.5)))

    def x(power: float) -> float:
        return round(_LEFT + (power - left) / (right - left) * (_WIDTH - _LEFT - 16), 1)

    def y(power: float) -> float:
        return round(8 + (high - min(high, power)) / (high - low) * (_HEIGHT - _BOTTOM - 8), 1)

    curves = [
        {
            "name": f"{names.index(name) + 1}: " * (len(names) > 1) + short_name(name),
            "colour": _COLOURS[names.index(name) % len(_COLOURS)],
            "points": [
                (x(math.log10(r.value)), y(math.log10(max(r.seconds, _QUICKEST))), r) for r in rungs
            ],
        }
        for name, rungs in climbs.items()
    ]
    return render(
        "plot.svg",
        width=_WIDTH,
        height=_HEIGHT,
        across=[(x(power), power) for power in range(left, right + 1, 1 + (right - left) // 7)],
        down=[(y(power), f"{10.0**power:g} s") for power in range(low, high + 1)],
        box=(x(left), x(right), y(high), y(low)),
        curves=curves,
        right=RIGHT,
    )
