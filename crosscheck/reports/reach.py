"""How far a ladder got, and how the solver's time grew on the way."""

import math
import statistics
from collections import defaultdict

from crosscheck.reports.report import Report
from crosscheck.trial.record import RIGHT, Rung

#: Growth is fitted to rungs that took so many times the quickest one's time, and so long at least.
_ABOVE_START = 3
_MEASURABLE_SECONDS = 0.005
_FEWEST_RUNGS = 3
_LONGEST_OUTCOME = 80


def reach(report: Report) -> dict[str, dict[str, int]]:
    """For each solver and axis, the highest rung of the main series that it got right, or 0."""
    plan = report.plan
    highest = {solver.name: dict.fromkeys(plan.axes, 0) for solver in plan.solvers if plan.axes}
    for rung in report.record.rungs:
        if rung.outcome == RIGHT and not rung.series:
            highest[rung.solver][rung.axis] = rung.value
    return highest


def climbs(report: Report, solver: str, axis: str) -> dict[str, list[Rung]]:
    """A solver's rungs on an axis, by series. The main one, which has no name, comes first."""
    by_series = defaultdict(list)
    for rung in report.record.rungs:
        if (rung.solver, rung.axis) == (solver, axis):
            by_series[rung.series].append(rung)
    return dict(sorted(by_series.items()))


def reach_table(report: Report) -> str:
    lines = []
    for solver in report.plan.solvers if report.plan.axes else ():
        lines.append(f"reach of {solver.name}")
        for axis in report.plan.axes:
            by_series = climbs(report, solver.name, axis)
            if "" not in by_series:
                lines.append(f"  {axis:<26}{0:>26}   no instance was asked")
            for series, rungs in by_series.items():
                name = f"  {series}" if series else axis
                best = max((rung.value for rung in rungs if rung.outcome == RIGHT), default=0)
                remarks = "; ".join(filter(None, [_end(rungs[-1]), growth(rungs)]))
                lines.append(f"  {name:<26}{best:>26,}   {remarks}")
    return "\n".join(lines)


def _end(last: Rung) -> str:
    if last.outcome == RIGHT:
        return "no higher rung"
    return f"at {last.value:,}: {last.outcome[:_LONGEST_OUTCOME]}"


def growth(rungs: list[Rung]) -> str:
    """The least-squares fit of c^p for the optimum, or x^c for a size, less the time to start."""
    right = [rung for rung in rungs if rung.outcome == RIGHT]
    if len(right) < _FEWEST_RUNGS:
        return ""
    start = min(rung.seconds for rung in right)
    slow = [r for r in right if r.seconds >= max(_ABOVE_START * start, _MEASURABLE_SECONDS)]
    if len(slow) < _FEWEST_RUNGS:
        return "" if slow else "its time does not grow"
    times = [math.log(rung.seconds - start) for rung in slow]
    axis = rungs[0].axis
    if axis == "optimum":
        slope, _ = statistics.linear_regression([rung.value for rung in slow], times)
        return f"its time grows like {math.exp(slope):.2f}^optimum"
    slope, _ = statistics.linear_regression([math.log(rung.value) for rung in slow], times)
    return f"its time grows like {axis}^{slope:.1f}"
