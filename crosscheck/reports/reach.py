"""How far a ladder got, and how the solver's time grew on the way."""

import math
import statistics
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from crosscheck.reports.report import Report
from crosscheck.trial.record import RIGHT, Rung

#: Growth is fitted to rungs that took so many times the quickest one's time, and so long at least.
_ABOVE_START = 3
_MEASURABLE_SECONDS = 0.005
_FEWEST_RUNGS = 3
_LONGEST_OUTCOME = 80
#: Growth is exponential only if a power would need this degree, and fits so many times worse.
_HIGHEST_LIKELY_DEGREE = 4
_CLEARLY_BETTER = 3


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
    if report.plan.axes:
        for solver in report.plan.solvers:
            lines.append(f"reach of {solver.name}")
            for axis in report.plan.axes:
                by_series = climbs(report, solver.name, axis)
                if "" not in by_series:
                    lines.append(f"  {axis:<26}{0:>26}   no instance was asked")
                for series, rungs in by_series.items():
                    name = f"  {series}" if series else axis
                    best = max((rung.value for rung in rungs if rung.outcome == RIGHT), default=0)
                    remarks = "; ".join(
                        filter(None, [_end(rungs[-1]), growth(rungs, *report.plan.counters)])
                    )
                    lines.append(f"  {name:<26}{best:>26,}   {remarks}")
    return "\n".join(lines)


def _end(last: Rung) -> str:
    if last.outcome == RIGHT:
        return "no higher rung"
    return f"at {last.value:,}: {last.outcome[:_LONGEST_OUTCOME]}"


def growth(rungs: list[Rung], counter: str = "") -> str:
    """A least-squares fit of x^c, or for the optimum of c^x, less the cost of starting."""
    right = [
        rung for rung in rungs if rung.outcome == RIGHT and not (counter and rung.count is None)
    ]
    costs = {rung.value: (rung.count or 0) if counter else rung.seconds for rung in right}
    what = f"its count of {counter}" if counter else "its time"
    if len(costs) < _FEWEST_RUNGS:
        return ""
    start = min(costs.values())
    least = max(_ABOVE_START * start, 1 if counter else _MEASURABLE_SECONDS)
    logs = {x: math.log(cost - start) for x, cost in costs.items() if cost >= least}
    if len(logs) < _FEWEST_RUNGS:
        return "" if logs else f"{what} does not grow"
    axis = rungs[0].axis
    power = _Line.through([math.log(x) for x in logs], list(logs.values()))
    polynomial = f"{axis}^{power.slope:.1f} (95% interval {power.low:.1f} to {power.high:.1f})"
    if axis != "optimum" or power.slope < _HIGHEST_LIKELY_DEGREE:
        return f"{what} grows like {polynomial}"
    line = _Line.through(list(logs), list(logs.values()))
    base, low, high = (math.exp(min(100, each)) for each in (line.slope, line.low, line.high))
    exponential = f"{base:.2f}^optimum (95% interval {low:.2f} to {high:.2f})"
    if _CLEARLY_BETTER * line.squares < power.squares:
        return f"{what} grows like {exponential}"
    if _CLEARLY_BETTER * power.squares < line.squares:
        return f"{what} grows like {polynomial}"
    return f"{what} grows like {polynomial}, or like {exponential}"


class _Line(NamedTuple):
    """Its slope has Student's interval, and ``squares`` is the sum of the squared residuals."""

    slope: float
    low: float
    high: float
    squares: float

    @staticmethod
    def through(xs: Sequence[float], ys: Sequence[float]) -> "_Line":
        from scipy.special import stdtrit

        slope, intercept = statistics.linear_regression(xs, ys)
        squares = sum((y - slope * x - intercept) ** 2 for x, y in zip(xs, ys, strict=True))
        freedom = len(xs) - 2
        error = math.sqrt(squares / freedom / (len(xs) * statistics.pvariance(xs)))
        margin = float(stdtrit(freedom, 0.975)) * error
        return _Line(slope, slope - margin, slope + margin, squares)
