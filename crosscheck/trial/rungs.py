"""The instances on a ladder's rungs, and the questions about them."""

from dataclasses import replace
from random import Random

from crosscheck.errors import DisagreementError, NoVerdictError
from crosscheck.instances.ladder.assembly import Assembly, Core
from crosscheck.instances.ladder.axes import SERIES, finished
from crosscheck.instances.ladder.cores import Cores
from crosscheck.instances.question import Case, Question
from crosscheck.solvers.solver import Solver
from crosscheck.trial.admission import Admitted
from crosscheck.trial.plan import Plan
from crosscheck.trial.record import Purpose
from crosscheck.trial.worker import Worker
from crosscheck.truth.truth import Checks
from dmwc_ref import INF, Instance, Kind

#: How the cores are numbered in each of a rung's instances.
_NUMBERINGS = ("last", "shuffled", "shuffled", "last")


def rung(
    worker: Worker,
    place: int,
    value: int,
    variant: int,
    purpose: Purpose,
    beyond_defaults: bool = False,
) -> Admitted | None:
    """One of the instances at a value of the series at that place, if it is admitted."""
    plan = worker.plan
    if beyond_defaults:
        given = worker.admission.given_limits
        plan = replace(plan, max_vertices=given.max_vertices, max_optimum=given.max_optimum)
        plan = replace(plan, max_cut=given.max_cut, min_optimum=0)
    series = SERIES[place]
    limits = {"vertices": plan.max_vertices or INF, "optimum": plan.max_optimum}
    kind = Kind(plan.kind or list(Kind)[(variant + (series.axis == "edges")) % 2])
    if value > limits.get(series.axis, INF) or not (cores := _cores(worker, plan, kind)):
        return None
    assembly = Assembly(Random(f"{plan.seed}/{place}/{variant}/{value}"), plan, kind)
    question = series.build(assembly, cores, value) or finished(assembly, _NUMBERINGS[variant])
    case = Case(place, f"{series.axis} {value:,}", question, axis=series.axis)
    return worker.admit(case, plan.terms.guards, purpose, plan) or None


def questions_on(plan: Plan, solver: Solver, admitted: Admitted) -> list[Question]:
    """A budget of the question's own is the point of it. Else minimize, and decide both ways."""
    only = "minimize" if solver.promise.approximate else plan.question
    if admitted.question.budget is not None:
        return [] if only == "minimize" else [admitted.question]
    budgets: list[int | None] = [] if only == "decide" else [None]
    if only != "minimize":
        optimum = admitted.truth.optimum or 0
        budgets += [optimum, optimum - 1] if optimum else [0]
    return list(map(admitted.question.with_budget, budgets))


def _cores(worker: Worker, plan: Plan, kind: Kind) -> Cores:
    def solve(instance: Instance, most: float) -> Core | None:
        case = Case(0, "a core of the ladder", Question(instance))
        try:
            truth = worker.judge.establish(case.question, Checks(max_optimum=most, traits=True))
        except (DisagreementError, NoVerdictError) as error:
            worker.record.blame_oracles(case, error, Purpose.REACH)
            return None
        if truth is None or truth.optimum is None or truth.cut is None:
            return None
        has_gap = "lp_gap" in truth.traits
        is_directed = "directions_matter" in truth.traits
        return Core(instance, truth.cut, truth.optimum, has_gap, is_directed)

    objection = worker.admission.objection
    return worker.remembered((Cores, kind), lambda: Cores(plan, kind, solve, objection))
