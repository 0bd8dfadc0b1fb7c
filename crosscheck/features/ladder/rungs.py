"""The instances on a ladder's rungs, and the questions about them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from random import Random

from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.execute.solver import Solver
from crosscheck.features.ladder.assembly import Assembly, Core
from crosscheck.features.ladder.axes import SERIES, finished
from crosscheck.features.ladder.cores import Cores
from crosscheck.generate.question import Case, Question
from crosscheck.generate.settings import GeneratorSettings
from crosscheck.oracle.expected import CrossChecks
from crosscheck.runner.plan import Plan
from crosscheck.runner.preconditions import Accepted
from crosscheck.runner.record import Purpose
from crosscheck.runner.worker import Worker
from dmwc_ref import INF, Instance, Kind

#: How the cores are numbered in each of a rung's instances.
_NUMBERINGS = ("last", "shuffled", "shuffled", "last")


def main_rungs(axis: str, worker: Worker) -> Iterator[Accepted]:
    """Two questions of each size, for a run whose own default limits are those of a campaign."""
    plan = worker.plan
    given = worker.filter.given_limits
    limits = {name: getattr(given, name) for name in ("max_vertices", "max_optimum", "max_cut")}
    settings = replace(plan.instances, min_optimum=0, **limits)
    place = next(place for place, each in enumerate(SERIES) if each.axis == axis and not each.name)
    values = SERIES[place].values
    for value, variant in product(values, (0, 1)):
        if accepted := rung(worker, place, value, variant, Purpose.ASIDE, settings):
            questions = questions_on(plan, plan.solvers[0], accepted)
            yield from worker.filter.variants(accepted, questions)[:1]
        elif value != values[0]:
            return


def rung(
    worker: Worker,
    place: int,
    value: int,
    variant: int,
    purpose: Purpose,
    settings: GeneratorSettings | None = None,
) -> Accepted | None:
    """One of the instances at a value of the series at that place, if it is accepted."""
    settings = settings or worker.plan.instances
    series = SERIES[place]
    limits = {"vertices": settings.max_vertices or INF, "optimum": settings.max_optimum}
    kind = Kind(settings.kind or list(Kind)[(variant + (series.axis == "edges")) % 2])
    if value > limits.get(series.axis, INF) or not (cores := _cores(worker, settings, kind)):
        return None
    assembly = Assembly(Random(f"{settings.seed}/{place}/{variant}/{value}"), settings, kind)
    question = series.build(assembly, cores, value) or finished(assembly, _NUMBERINGS[variant])
    case = Case(place, f"{series.axis} {value:,}", question, axis=series.axis)
    return worker.accept(case, worker.plan.terms.cross_checks, purpose, settings) or None


def questions_on(plan: Plan, solver: Solver, accepted: Accepted) -> list[Question]:
    """A budget of the question's own is the point of it. Else minimize, and decide both ways."""
    only = "minimize" if solver.promise.approximate else plan.instances.question
    if accepted.question.budget is not None:
        return [] if only == "minimize" else [accepted.question]
    budgets: list[int | None] = [] if only == "decide" else [None]
    if only != "minimize":
        optimum = accepted.expected.optimum or 0
        budgets += [optimum, optimum - 1] if optimum else [0]
    return list(map(accepted.question.with_budget, budgets))


def _cores(worker: Worker, settings: GeneratorSettings, kind: Kind) -> Cores:
    def solve(instance: Instance, most: float) -> Core | None:
        case = Case(0, "a core of the ladder", Question(instance))
        try:
            expected = worker.checker.establish(
                case.question, CrossChecks(max_optimum=most, traits=True)
            )
        except (DisagreementError, NoVerdictError) as error:
            worker.record.blame_oracles(case, error, Purpose.CHECK)
            return None
        if expected is None or expected.optimum is None or expected.cut is None:
            return None
        has_gap = "lp_gap" in expected.traits
        is_directed = "directions_matter" in expected.traits
        return Core(instance, expected.cut, expected.optimum, has_gap, is_directed)

    violation = worker.filter.violation
    return worker.remembered((Cores, kind), lambda: Cores(settings, kind, solve, violation))
