"""The ILP oracle: distance labels, written with PuLP and solved by HiGHS.

``x[e]`` is 1 if element e is deleted. For each terminal t, ``d[t, v]`` is at most the distance
from t to v when deleted elements have length 1, and every other terminal is at distance 1.

HiGHS computes in floating point, so its word is not taken as it stands: a solution is rounded,
weighed in integers and walked once more, and counts as optimal only if it meets the solver's
own bound. Whatever falls short of that is UNKNOWN.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Container
from typing import Any

import highspy
import pulp

from dmwc_ref.answer import Answer, Status
from dmwc_ref.deadline import Deadline, OutOfTimeError, out_of_time
from dmwc_ref.highs import EXACT_OPTIONS, MAX_TOTAL_WEIGHT, TOO_HEAVY, integer_bound
from dmwc_ref.instance import INF, Instance, Kind

Steps = dict[int, list[tuple[int, int]]]
#: Builds the program of *minimize*, and returns it with its variable for each element it mentions.
Formulation = Callable[[Instance, Deadline], tuple[Any, dict[int, Any]]]


def solve_ilp(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Solve either question with an integer linear program.

    >>> triangle = Instance("edge", 3, [(1, 2), (2, 3), (3, 1)], [1, 2])
    >>> solve_ilp(triangle).weight, solve_ilp(triangle.with_budget(1)).status
    (2, <Status.NO: 'NO'>)
    """
    return solve_program(instance, build_program, time_limit)


def solve_program(instance: Instance, build: Formulation, time_limit: float | None) -> Answer:
    try:
        return _solve(instance, build, Deadline(time_limit))
    except OutOfTimeError:
        return out_of_time()


def _solve(instance: Instance, build: Formulation, deadline: Deadline) -> Answer:
    weights, steps = instance.deletable(), _steps(instance)
    if not _separates(instance, steps, weights):
        return Answer(Status.NO)
    if _separates(instance, steps, ()):
        return Answer.from_cut(instance, (), lp=0.0)
    problem, deleted = build(instance, deadline)
    if sum(weights[x] for x in deleted) > MAX_TOTAL_WEIGHT:
        return Answer(Status.UNKNOWN, reason=TOO_HEAVY)

    notes: dict[str, float] = {}
    lower, best = 0, None
    for integral in (False, True):  # the relaxation is far quicker, and often enough
        deadline.check()
        problem.solve(
            pulp.HiGHS(mip=integral, msg=False, timeLimit=deadline.remaining(), **EXACT_OPTIONS)
        )
        # PuLP 3 calls a time-out "Optimal" and PuLP 4 reports in another way, so ask HiGHS itself.
        status, info = problem.solverModel.getModelStatus(), problem.solverModel.getInfo()
        optimal = status == highspy.HighsModelStatus.kOptimal
        if optimal and not integral:
            notes["lp"] = info.objective_function_value
            lower = integer_bound(notes["lp"])
        elif integral and math.isfinite(info.mip_dual_bound):
            lower = max(lower, integer_bound(info.mip_dual_bound))

        cut = {x for x, variable in deleted.items() if (variable.value() or 0) > 0.5}
        if _separates(instance, steps, cut):
            answer = Answer.from_cut(instance, cut, **notes)
            best = answer.cut
            enough = lower if instance.budget is None else instance.budget
            if sum(weights[x] for x in cut) <= enough:
                return answer
        if lower > (INF if instance.budget is None else instance.budget):
            return Answer(Status.NO, notes=notes)
        if status == highspy.HighsModelStatus.kTimeLimit:
            return out_of_time(lower, best)
    return Answer(Status.UNKNOWN, reason=f"HiGHS ended with {status.name}, short of a proof")


def build_program(instance: Instance, deadline: Deadline) -> tuple[Any, dict[int, Any]]:
    """The distance-label formulation."""
    problem = pulp.LpProblem("dmwc", pulp.LpMinimize)
    weights, steps = instance.deletable(), _steps(instance)
    terminals = set(instance.terminals)
    deleted: dict[int, Any] = {}
    for source in instance.terminals:
        deadline.check()
        inner = sorted(_reach(source, terminals, steps, ()) - terminals)
        distance: dict[int, Any] = {v: problem.add_variable(f"d{source}_{v}", 0, 1) for v in inner}
        distance |= {t: int(t != source) for t in terminals}
        for u in (source, *inner):
            for v, element in steps[u]:
                if v == source:
                    continue
                if element in weights and element not in deleted:
                    deleted[element] = problem.add_variable(f"x{element}", 0, 1, cat="Integer")
                slack = pulp.lpSum([distance[u], deleted.get(element, 0)])
                problem += slack - distance[v] >= 0
    problem += pulp.lpSum(weights[x] * variable for x, variable in deleted.items())
    return problem, deleted


def _steps(instance: Instance) -> Steps:
    """For each vertex, where a path can go next and which element would stop it."""
    steps: Steps = defaultdict(list)
    by_vertex = instance.kind is Kind.VERTEX
    unique = dict.fromkeys((u, v, v if by_vertex else e) for u, v, e in instance.arcs() if u != v)
    for u, v, element in unique:
        steps[u].append((v, element))
    return steps


def _reach(source: int, terminals: set[int], steps: Steps, cut: Container[int]) -> set[int]:
    reached, frontier = {source}, {source}
    while frontier:
        frontier = {v for u in frontier for v, x in steps[u] if x not in cut} - reached
        reached |= frontier
        frontier -= terminals
    return reached


def _separates(instance: Instance, steps: Steps, cut: Container[int]) -> bool:
    terminals = set(instance.terminals)
    return all(_reach(t, terminals, steps, cut) & terminals == {t} for t in terminals)
