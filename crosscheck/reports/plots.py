"""The plots of a report: a ladder, a search's coverage, one build against another, a benchmark."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from crosscheck.reports.ranking import Standing, standings
from crosscheck.reports.reach import climbs
from crosscheck.reports.report import Report
from crosscheck.reports.templating import render
from crosscheck.trial.record import IN_TOTAL, RIGHT, Searched
from crosscheck.wording import short_name

_COLOURS = ("#1f6fc5", "#d9730d", "#0a7d3c", "#8e44ad", "#c4122f", "#555")
#: The size of a plot, and the edges of its grid within that.
_WIDTH = 320
_HEIGHT = 190
_LEFT = 50
_RIGHT = 300
_TOP = 8
_BOTTOM = 168
_MOST_TICKS = 6
#: A shorter time is drawn as this.
_QUICKEST = 1e-3


class _Point(NamedTuple):
    x: float
    y: float
    title: str = ""
    #: Whether it is drawn as a ring, for a rung that ended a climb.
    is_ring: bool = False


class _Curve(NamedTuple):
    name: str
    points: Sequence[_Point]
    is_joined: bool = True


@dataclass(frozen=True)
class _Axis:
    """From values to the picture. On a scale of logarithms, ``ticks`` are the exponents."""

    ticks: Sequence[float]
    is_log: bool
    unit: str

    @staticmethod
    def of(values: Sequence[float], is_log: bool, unit: str) -> "_Axis":
        if is_log:
            low = math.floor(math.log10(min(values)))
            high = math.floor(math.log10(max(values))) + 1
            step = 1 + (high - low - 1) // _MOST_TICKS
            return _Axis(range(low, high + step, step), is_log, unit)
        most = max(values) or 1
        power = 10.0 ** math.floor(math.log10(most / _MOST_TICKS))
        size = next(k * power for k in (1, 2, 5, 10) if k * power * _MOST_TICKS >= most)
        return _Axis([size * i for i in range(math.ceil(most / size) + 1)], is_log, unit)

    def place(self, value: float, start: int, end: int) -> float:
        position = math.log10(value) if self.is_log else value
        share = (position - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(start + share * (end - start), 1)

    def labels(self, start: int, end: int) -> list[tuple[float, str]]:
        values = [10.0**tick if self.is_log else tick for tick in self.ticks]
        return [(self.place(value, start, end), f"{value:g}{self.unit}") for value in values]


def of(report: Report) -> list[tuple[str, Any]]:
    """Each with its caption."""
    plots = [plot for axis in report.plan.axes if (plot := _climb(report, axis))]
    if report.record.search and any(report.record.search.curves):
        plots.append(_coverage(report.record.search))
    if report.record.times and not report.plan.axes:
        plots.append(_times(report))
    return plots + _of_a_benchmark(report)


def _of_a_benchmark(report: Report) -> list[tuple[str, Any]]:
    ranked = [standing for standing in standings(report) if standing.solved]
    if not ranked:
        return []
    plots = [_cactus(ranked)]
    if len(ranked) > 1:
        plots.append(_scatter(ranked[0], ranked[1], report.plan.timeout))
    for counter in (None, *report.plan.counters):
        plots += _against_the_optimum(ranked, counter)
    return plots


def _cactus(ranked: list[Standing]) -> tuple[str, Any]:
    curves = []
    for standing in ranked:
        times = sorted(max(each.seconds, _QUICKEST) for each in standing.solved.values())
        points = [_Point(n, time, f"{n} within {time:.3g} s") for n, time in enumerate(times, 1)]
        curves.append(_Curve(short_name(standing.solver), points))
    caption = "Cactus plot: the time for each instance, against how many are solved within it"
    return caption, _plot(curves, logs=(False, True), units=("", " s"))


def _scatter(first: Standing, second: Standing, limit: float) -> tuple[str, Any]:
    def time(standing: Standing, index: int) -> float:
        solved = standing.solved.get(index)
        return max(solved.seconds, _QUICKEST) if solved else limit

    points = []
    for index in sorted(first.solved.keys() | second.solved.keys()):
        is_open = index not in first.solved or index not in second.solved
        points.append(_Point(time(first, index), time(second, index), f"instance {index}", is_open))
    diagonal = [_Point(_QUICKEST, _QUICKEST), _Point(limit, limit)]
    curves = [_Curve("a ring was solved by only one", points, False), _Curve("as fast", diagonal)]
    caption = f"Scatter plot: {short_name(second.solver)} against {short_name(first.solver)}"
    return caption, _plot(curves, logs=(True, True), units=(" s", " s"))


def _against_the_optimum(ranked: list[Standing], counter: str | None) -> list[tuple[str, Any]]:
    least = 1 if counter else _QUICKEST
    curves = []
    for standing in ranked:
        points = []
        for index, solved in standing.solved.items():
            cost = solved.counters.get(counter) if counter else solved.seconds
            if solved.optimum is not None and cost is not None:
                points.append(_Point(solved.optimum, max(cost, least), f"instance {index}"))
        curves.append(_Curve(short_name(standing.solver), points, is_joined=False))
    if not any(curve.points for curve in curves):
        return []
    plot = _plot(curves, logs=(False, True), units=("", "" if counter else " s"))
    return [(f"{counter or 'Time'} against the optimum", plot)]


def _climb(report: Report, axis: str) -> tuple[str, Any] | None:
    curves = []
    for solver in report.plan.solvers:
        points = [
            _Point(
                rung.value,
                max(rung.seconds, _QUICKEST),
                f"{rung.value}: {rung.outcome}, {rung.seconds} s",
                is_ring=rung.outcome != RIGHT,
            )
            for rung in climbs(report, solver.name, axis).get("", [])
        ]
        curves.append(_Curve(short_name(solver.name), points))
    if not any(curve.points for curve in curves):
        return None
    return f"Seconds against {axis}", _plot(curves, logs=(True, True), units=("", " s"))


def _coverage(search: Searched) -> tuple[str, Any]:
    has_branches = any(point.branches for curve in search.curves for point in curve)
    curves = []
    for number, curve in enumerate(search.curves, 1):
        points = [_Point(at.seconds, at.branches if has_branches else at.corpus) for at in curve]
        curves.append(_Curve(f"shard {number}" if len(search.curves) > 1 else "", points))
    what = "Coverage, in branches of the solver," if has_branches else "The size of the corpus"
    return f"{what} against time", _plot(curves, logs=(False, False), units=(" s", ""))


def _times(report: Report) -> tuple[str, Any]:
    curves = []
    for name, by_family in sorted(report.record.times.items()):
        points = [
            _Point(max(times.a, _QUICKEST), max(times.b, _QUICKEST), f"{family}: {times.ratio:.2f}")
            for family, times in sorted(by_family.items())
            if family != IN_TOTAL
        ]
        curves.append(_Curve(short_name(name), points, is_joined=False))
    times = [time for curve in curves for point in curve.points for time in point[:2]]
    diagonal = [_Point(time, time) for time in (min(times), max(times))]
    curves.append(_Curve("as fast as the baseline", diagonal))
    baseline = short_name(report.plan.solvers[0].name)
    what, unit = (report.plan.counters[0], "") if report.plan.counters else ("Time", " s")
    caption = f"{what} for each family, against that of {baseline}; lower is faster"
    return caption, _plot(curves, logs=(True, True), units=(unit, unit))


def _plot(curves: Sequence[_Curve], logs: tuple[bool, bool], units: tuple[str, str]) -> Any:
    points = [point for curve in curves for point in curve.points]
    across = _Axis.of([point.x for point in points], logs[0], units[0])
    up = _Axis.of([point.y for point in points], logs[1], units[1])

    def placed(point: _Point) -> _Point:
        return point._replace(
            x=across.place(point.x, _LEFT, _RIGHT), y=up.place(point.y, _BOTTOM, _TOP)
        )

    return render(
        "plot.svg",
        width=_WIDTH,
        height=_HEIGHT,
        across=across.labels(_LEFT, _RIGHT),
        up=up.labels(_BOTTOM, _TOP),
        box=(_LEFT, _RIGHT, _TOP, _BOTTOM),
        curves=[curve._replace(points=list(map(placed, curve.points))) for curve in curves],
        colours=_COLOURS,
    )
