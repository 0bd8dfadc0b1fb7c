"""The ILP through PuLP, and how far the word of one of its back ends counts.

A cut is walked and weighed in whole numbers. That it is a cheapest one is believed only if the
back end says so well within its time, the weights are within ``TRUSTED_TOTAL``, its own objective
value is the cut's weight, and a gap of 0 has reached it or our own search confirms it. That there
is no cut is never believed, as a search settles it.
"""

import ctypes
import math
import os
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from functools import cache
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from dmwc_ref.answer import Answer, Obstacle, Status, from_optimum
from dmwc_ref.deadline import Deadline, out_of_time
from dmwc_ref.errors import InputError, quoted
from dmwc_ref.floating_point import TRUSTED_TOTAL, too_heavy
from dmwc_ref.instance import INF, Instance
from dmwc_ref.oracles import gaps
from dmwc_ref.oracles.branching import BranchAndBound
from dmwc_ref.oracles.model import Model, Steps, light_weights
from dmwc_ref.oracles.program import Program

#: It comes with dmwc, so it is always there.
DEFAULT_BACKEND = "HiGHS"
#: A back end keeps its own clock, so a run that used more of its limit may have been cut short.
_SAFE_SHARE_OF_TIME = 0.9
#: An objective value may differ from the weight of its rounded solution by this much.
_OBJECTIVE_SLACK = 0.25
_TRIAL_SECONDS = 10
_LARGEST_FLOAT = sys.float_info.max


def to_pulp(instance: Instance) -> tuple[Any, dict[int, Any]]:
    """The ILP of *minimize* as a ``pulp.LpProblem``, and the variable of each deletable element.

    >>> problem, deleted = to_pulp(Instance("vertex", 3, [(1, 3), (3, 2)], [1, 2]))
    >>> len(problem.variables()), deleted[3].name
    (2, 'x3')
    """
    weights = instance.deletable()
    program = Model(Steps(instance), weights).program
    for element, weight in weights.items():
        program.deleting(element, weight)
    return _as_problem(program, Deadline())


def lp_bound(instance: Instance) -> float:
    """The value of the ILP's relaxation, in floating point; ``inf`` if there is no cut.

    >>> triangle = [(u, v) for u in (4, 5, 6) for v in (4, 5, 6) if u != v]
    >>> spokes = [(1, 4), (4, 1), (2, 5), (5, 2), (3, 6), (6, 3)]
    >>> lp_bound(Instance("vertex", 6, triangle + spokes, [1, 2, 3]))
    1.5
    """
    steps = Steps(instance)
    if not steps.separates(instance.deletable()):
        return INF
    if steps.separates(()):
        return 0.0
    weights = instance.deletable()
    unit = math.gcd(*weights.values()) or 1
    in_units = {x: weight // unit for x, weight in weights.items()}
    highs = Model(steps, in_units).program.relaxation()
    highs.run()
    if highs.getModelStatus().name != "kOptimal":
        raise InputError("the weights are too far apart for an LP solver's floating point")
    if unit > _LARGEST_FLOAT / sum(in_units.values(), 1):
        raise InputError("the weights are past the limit of floating point, about 1e308")
    return float(highs.getObjectiveValue() * unit)


@cache
def require(backend: str) -> None:
    """Raise ``InputError`` unless PuLP can run the back end here, as one tiny program shows."""
    import pulp

    with warnings.catch_warnings(action="ignore"), _banner_aside():
        try:
            is_there = pulp.getSolver(backend, msg=False).available()
        except pulp.PulpSolverError:
            is_there = False
        if not is_there:
            installed = ", ".join(pulp.listSolvers(onlyAvailable=True))
            cause = f"PuLP has no back end {quoted(backend)} here"
            raise InputError(f"{cause}; installed are: {installed}")
    if backend == DEFAULT_BACKEND:
        return
    try:
        _ask(backend, *to_pulp(Instance("edge", 2, [(1, 2)], [1, 2])), {1: 1}, _TRIAL_SECONDS)
    except Exception as error:  # such as a missing licence
        raise InputError(f"the back end {backend} cannot be used: {quoted(error, 200)}") from None


@contextmanager
def _banner_aside() -> Iterator[None]:
    """Some print one as they start, in spite of ``msg=False``. It goes to standard error."""
    with suppress(OSError, ValueError, AttributeError):
        sys.stdout.flush()
    standard_output = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        with suppress(OSError, ValueError, AttributeError, TypeError):
            sys.stdout.flush()
            ctypes.CDLL(None).fflush(None)
        os.dup2(standard_output, 1)
        os.close(standard_output)


class _Claim(NamedTuple):
    """What a back end says."""

    optimal: bool
    infeasible: bool
    cut: frozenset[int]
    objective: float


def solve(instance: Instance, backend: str, deadline: Deadline) -> Answer:
    """Raises ``OutOfTimeError`` if the time is up before the model is built."""
    require(backend)
    steps = Steps(instance, deadline)
    has_cut = steps.separates(instance.deletable())
    weights = (
        light_weights(instance, steps)[0] if has_cut else dict.fromkeys(instance.deletable(), 1)
    )
    model = Model(steps, weights)
    program = model.tightened()
    if sum(program.costs) > _LARGEST_FLOAT:
        return too_heavy()
    problem, deleted = _as_problem(program, deadline)

    seconds = deadline.remaining()
    in_time = Deadline(None if seconds is None else seconds * _SAFE_SHARE_OF_TIME)
    try:
        claim = _ask(backend, problem, deleted, weights, seconds)
    except Exception as error:  # each has errors of its own, as for a licence's limit on size
        if in_time.is_over():
            return out_of_time()
        reason = f"the back end {backend} failed: {quoted(error, 200)}"
        return Answer(Status.UNKNOWN, reason=reason)

    cut = claim.cut if Steps(instance).separates(claim.cut) else None
    if cut is not None and instance.budget is not None:
        within_budget = from_optimum(instance, cut)
        if within_budget.status is Status.CUT:
            return within_budget
    if in_time.is_over():
        return out_of_time(best_cut=cut)
    if not has_cut and not claim.optimal:  # GLPK calls such a program "undefined"
        return Answer(Status.NO)
    if has_cut and sum(program.costs) > TRUSTED_TOTAL:
        reason = (
            f"the weights that a cheapest cut may need sum to more than {TRUSTED_TOTAL:,}, "
            f"where the word of the back end {backend} does not count"
        )
        return Answer(Status.UNKNOWN, reason=reason, best_cut=cut, obstacle=Obstacle.WEIGHTS)
    if claim.infeasible:
        return _wrong(backend, "it says that there is no cut, but deleting everything is one")
    if not claim.optimal:
        reason = f"the back end {backend} stopped with no proof"
        return Answer(Status.UNKNOWN, reason=reason, best_cut=cut)
    if cut is None:
        return _wrong(backend, "what it calls optimal is no cut")
    if abs(claim.objective - sum(weights[x] for x in cut)) > _OBJECTIVE_SLACK:
        return _wrong(backend, "what it calls optimal is not in whole numbers")
    if not gaps.leaves_no_gap(backend) and _has_a_cheaper_cut(model, weights, cut, deadline):
        reason = (
            f"the back end {backend} cannot be told a gap of 0, and stopped short of the optimum"
        )
        return Answer(Status.UNKNOWN, reason=reason, best_cut=cut)
    return from_optimum(instance, cut)


def _has_a_cheaper_cut(
    model: Model, weights: Mapping[int, int], cut: frozenset[int], deadline: Deadline
) -> bool:
    """By our own search, whose bounds are exact."""
    if not (weight := sum(weights[x] for x in cut)):
        return False
    search = BranchAndBound(model, weight - 1)
    search.run(deadline)
    return search.upper < weight


def _wrong(backend: str, how: str) -> Answer:
    reason = f"the back end {backend} is wrong: {how}"
    return Answer(Status.UNKNOWN, reason=reason, obstacle=Obstacle.WRONG_BACKEND)


def _as_problem(program: Program, deadline: Deadline) -> tuple[Any, dict[int, Any]]:
    import pulp

    program = program.without_empty_rows()
    problem = pulp.LpProblem("directed_multiway_cut", pulp.LpMinimize)
    integers = set(program.deleted.values())
    variables = [
        problem.add_variable(
            name, 0, 1, pulp.LpInteger if column in integers else pulp.LpContinuous
        )
        for column, name in enumerate(program.names)
    ]

    def linear(coefficients: Mapping[int, int]) -> Any:
        terms = [(variables[column], value) for column, value in coefficients.items()]
        # PuLP 4 builds an expression from its terms by a method of its own.
        return getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)(terms)

    problem += linear({column: program.costs[column] for column in sorted(integers)} or {0: 0})
    for row in program.rows:
        deadline.check()
        problem += linear(row.coefficients) >= row.least
    return problem, {element: variables[column] for element, column in program.deleted.items()}


def _ask(
    backend: str,
    problem: Any,
    deleted: Mapping[int, Any],
    weights: Mapping[int, int],
    seconds: float | None,
) -> _Claim:
    import pulp

    with warnings.catch_warnings(action="ignore"), TemporaryDirectory(prefix="dmwc-") as scratch:
        with nullcontext() if backend == DEFAULT_BACKEND else _banner_aside():
            solver = pulp.getSolver(backend, **gaps.options_for(backend, seconds))
        solver.tmpDir = scratch  # PuLP leaves a file behind for each call of GLPK
        outcome = problem.solve(solver)
    if isinstance(outcome, int):  # PuLP 3 has Optimal as its status for any solution at all
        optimal = outcome == pulp.LpStatusOptimal and problem.sol_status == pulp.LpSolutionOptimal
        infeasible = outcome == pulp.LpStatusInfeasible
    else:
        optimal = outcome.status == pulp.LpSolveStatus.Optimal
        infeasible = outcome.status == pulp.LpSolveStatus.Infeasible
    values = {element: variable.value() or 0 for element, variable in deleted.items()}
    cut = frozenset(x for x in values if round(values[x]) == 1)
    return _Claim(optimal, infeasible, cut, sum(weights[x] * values[x] for x in values))
