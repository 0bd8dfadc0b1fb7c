"""What the ladder adds to the program."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from crosscheck.commands.catalogue import Context, Feature, Trial
from crosscheck.commands.planning import plan_of
from crosscheck.features.ladder import reach
from crosscheck.features.ladder.axes import AXES
from crosscheck.features.ladder.climbing import MISSED, RIGHT, Climbed, climb, series_of
from crosscheck.features.ladder.rungs import main_rungs
from crosscheck.generate.settings import NO_LIMIT
from crosscheck.options import of_trials
from crosscheck.options.table import EXTENT, Option
from crosscheck.options.values import text
from crosscheck.report.report import Report
from crosscheck.report.section import Section
from crosscheck.runner.extension import Assessment, Extension, Series
from crosscheck.runner.plan import Mode, Plan
from crosscheck.runner.record import Record
from crosscheck.runner.source import Listed, Source
from dmwc_ref import InputError
from dmwc_ref.errors import quoted

LADDER = Mode("ladder", unit="series", draws=False, is_independent=False, measures=True)
_AXIS = Option(
    "axis",
    text("A,..."),
    f"Only these of: {', '.join(AXES)}.",
    heading=EXTENT,
    repeats=True,
    commas=True,
)


@dataclass(frozen=True)
class Ladder(Extension):
    axes: tuple[str, ...] = ()

    joins = (LADDER.name,)
    state = Climbed

    def assess(self, plan: Plan, record: Record) -> Assessment:
        main_rungs = [rung for rung in record.state(Climbed).rungs if not rung.series]
        climbers = {rung.solver for rung in main_rungs if rung.outcome in (RIGHT, MISSED)}
        others = [solver.name for solver in plan.under_test if solver.name not in climbers]
        return Assessment(gaps=[f"{name} has a reach of 0 on every axis" for name in others])

    def section(self, report: Report) -> Section:
        return reach.section(report.plan, self.axes, report.record.state(Climbed).rungs)


@dataclass(frozen=True)
class LargerInstances(Extension):
    """For a comparison of times, which a campaign's own instances are too easy for."""

    joins = ("--baseline",)

    def series(self) -> Sequence[Series]:
        return [partial(main_rungs, axis) for axis in ("optimum", "vertices", "edges", "terminals")]


def _source(context: Context) -> Source:
    chosen = context.choices["axis"]
    for axis in sorted(set(chosen) - set(AXES)):
        raise InputError(f"--axis: there is no axis {quoted(axis)}; there are {', '.join(AXES)}")
    max_optimum = context.choices.given.get("max_optimum", NO_LIMIT)
    plan = plan_of(context, LADDER, max_optimum=max_optimum)
    lacking = {}
    if "weights" not in plan.instances.features:
        lacking["weight"] = "--with weights"
    if plan.instances.question == "minimize":
        lacking["budget"] = "the question 'decide'"
    for axis in sorted(lacking.keys() & chosen):
        raise InputError(f"--axis {axis} needs {lacking[axis]}")
    axes = tuple(axis for axis in AXES if axis in (chosen or AXES) and axis not in lacking)
    places = series_of(plan, axes)
    extensions = tuple(Ladder(axes) if isinstance(e, Ladder) else e for e in plan.extensions)
    return Listed(plan.changed(extensions=extensions, n=len(places)), places, task=climb)


_OPTIONS = (
    *(*of_trials.DRAWING, of_trials.MAX_OPTIMUM, of_trials.FRESH, _AXIS),
    *(*of_trials.TRIAL, *of_trials.COMPARING),
)

FEATURE = Feature(
    trials=[
        Trial(
            name=LADDER.name,
            help="""Climb to large sizes, for as long as a solver answers in time.

            A time-out ends an axis, and is no fault. The optimum has no limit unless one is given.
            """,
            examples={"ladder --command ./solver --axis optimum": "See what optimum it can reach."},
            options=_OPTIONS,
            source=_source,
            mode=LADDER,
        )
    ],
    extensions=[Ladder, LargerInstances],
)
