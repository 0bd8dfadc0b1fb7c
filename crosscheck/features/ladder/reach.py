"""How far a ladder got, and how the solver's time grew on the way."""

import math
import statistics
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from crosscheck.features.ladder.climbing import RIGHT, Rung
from crosscheck.report.section import Axis, Curve, Plot, Section
from crosscheck.runner.plan import Plan
from crosscheck.wording import short_name

#: Growth is fitted to rungs that took a multiple of the quickest one's time, and long enough.
_ABOVE_START = 3
_MEASURABLE_SECONDS = 0.005
_FEWEST_RUNGS = 3
_QUICKEST_DRAWN = 1e-4
_LONGEST_OUTCOME = 80
#: Growth is exponential only if a power would need this degree, and fits worse by this factor.
_HIGHEST_LIKELY_DEGREE = 4
_CLEARLY_BETTER = 3


def section(plan: Plan, axes: Sequence[str], rungs: list[Rung]) -> Section:
    names = [solver.name for solver in plan.solvers]
    #: By solver and axis, and then by series. The main series has no name.
    climbs: dict[tuple[str, str], dict[str, list[Rung]]] = defaultdict(dict)
    for rung in rungs:
        climbs[rung.solver, rung.axis].setdefault(rung.series, []).append(rung)
    lines = []
    for name in names:
        lines.append(f"reach of {name}")
        for axis in axes:
            lines += _lines(axis, climbs[name, axis], plan.running.counters)
    main = {key: by_series.get("", []) for key, by_series in climbs.items()}
    reach = {name: {axis: _highest(main[name, axis]) for axis in axes} for name in names}
    plots = [_plot(axis, {name: main[name, axis] for name in names}) for axis in axes]
    return Section(listings={"Reach": "\n".join(lines)}, plots=plots, members={"reach": reach})


def _highest(rungs: list[Rung]) -> int:
    return max((rung.value for rung in rungs if rung.outcome == RIGHT), default=0)


def _lines(axis: str, by_series: dict[str, list[Rung]], counters: Sequence[str]) -> list[str]:
    lines = [] if "" in by_series else [f"  {axis:<26}{0:>26}   no instance was asked"]
    for series, rungs in sorted(by_series.items()):
        name = f"  {series}" if series else axis
        remarks = "; ".join(filter(None, [_end(rungs[-1]), growth(rungs, *counters)]))
        lines.append(f"  {name:<26}{_highest(rungs):>26,}   {remarks}")
    return lines


def _plot(axis: str, by_solver: dict[str, list[Rung]]) -> Plot:
    curves = []
    for name, rungs in by_solver.items():
        points = {rung: (rung.value, max(rung.seconds, _QUICKEST_DRAWN)) for rung in rungs}
        ends = [point for rung, point in points.items() if rung.outcome != RIGHT]
        curves.append(Curve(short_name(name), list(points.values()), hollow=ends))
    caption = f"The slowest answer at each size of {axis}. A hollow point was not answered rightly."
    return Plot(f"ladder-{axis}", caption, Axis(axis, True), Axis("seconds", True), curves)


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
