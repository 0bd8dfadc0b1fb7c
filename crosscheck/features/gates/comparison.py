"""How a solver's time compares with the baseline's, in a report."""

from crosscheck.features.gates.evidence import IN_TOTAL, GateEvidence
from crosscheck.features.gates.races import figure
from crosscheck.features.gates.time_ratio import TimeRatio
from crosscheck.report.section import Axis, Curve, Plot, Section
from crosscheck.runner.plan import Plan
from crosscheck.runner.record import Record
from crosscheck.wording import short_name

BY_THE_CLOCK = "timed by the clock"
_MISSED_BY_THE_INTERVAL = 0.05
_LEAST_DRAWN = 1e-4


def section(plan: Plan, record: Record) -> Section:
    evidence = record.state(GateEvidence)
    rows = []
    for name, times in sorted(evidence.times.items()):
        rows.append(("time", f"{name} took {compared(plan, evidence, times[IN_TOTAL])}"))
    for name in (solver.name for solver in plan.solvers if solver.is_baseline):
        if wrong := record.wrong[name]:
            text = f"{name} got {wrong:,} of its questions wrong, and those were not compared"
            rows.append(("baseline", text))
    return Section(rows=rows, plots=[_plot(plan, evidence)] if evidence.times else [])


def compared(plan: Plan, evidence: GateEvidence, paired: TimeRatio) -> str:
    a = figure(paired.a)
    b = figure(paired.b)
    against = f"for {plan.solvers[0].name}: {paired.ratio:.2f} times as"
    if plan.running.counters:
        return f"{b} {plan.running.counters[0]} against {a} {against} many"
    by_the_clock = any(evidence.tallied(solver.name, BY_THE_CLOCK) for solver in plan.solvers)
    clock = "on the wall clock" if by_the_clock else "of processor time"
    low, high = paired.interval(_MISSED_BY_THE_INTERVAL)
    interval = (
        f"95% interval {low:.3g} to {high:.3g}" if low else "too few processes for an interval"
    )
    return f"{b} s {clock} against {a} s {against} long ({interval})"


def _plot(plan: Plan, evidence: GateEvidence) -> Plot:
    curves = []
    for name, by_family in sorted(evidence.times.items()):
        times = (each for family, each in sorted(by_family.items()) if family != IN_TOTAL)
        points = [(max(each.a, _LEAST_DRAWN), max(each.b, _LEAST_DRAWN)) for each in times]
        curves.append(Curve(short_name(name), points, is_joined=False))
    unit = next(iter(plan.running.counters), "seconds")
    across = Axis(f"{unit} of {short_name(plan.solvers[0].name)}", is_log=True)
    caption = "Each point is a family. Below the line, the solver is faster than the baseline."
    return Plot("times", caption, across, Axis(unit, is_log=True), curves, has_diagonal=True)
