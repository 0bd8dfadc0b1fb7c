"""The ILP oracle: the program of ``model.py``, searched by our own branching or through PuLP."""

from dataclasses import replace

from dmwc_ref.answer import Answer, Status
from dmwc_ref.deadline import Deadline, OutOfTimeError, out_of_time
from dmwc_ref.floating_point import MAX_TOTAL_WEIGHT, too_heavy
from dmwc_ref.instance import Instance
from dmwc_ref.oracles import backends
from dmwc_ref.oracles.branching import BranchAndBound
from dmwc_ref.oracles.model import Model, Steps, light_weights

#: In a larger unit, the value of the LP might not fit a float.
_LARGEST_UNIT = 10**290


def solve_ilp(
    instance: Instance, *, time_limit: float | None = None, backend: str | None = None
) -> Answer:
    """Solve either question with an integer linear program.

    ``backend`` is PuLP's name for an outside MIP solver. Without one, the search is our own branch
    and bound, whose bounds are exact.

    >>> triangle = Instance("edge", 3, [(1, 2), (2, 3), (3, 1)], [1, 2])
    >>> solve_ilp(triangle).weight, solve_ilp(triangle.with_budget(1), backend="HiGHS").status
    (2, <Status.NO: 'NO'>)
    """
    deadline = Deadline(time_limit)
    try:
        if backend is None:
            return _by_branching(instance, deadline)
        return backends.solve(instance, backend, deadline)
    except OutOfTimeError:
        return out_of_time()


def _by_branching(instance: Instance, deadline: Deadline) -> Answer:
    steps = Steps(instance, deadline)
    if not steps.separates(instance.deletable()):
        return Answer(Status.NO)
    if steps.separates(()):
        return Answer.from_cut(instance, (), lp=0.0)
    weights, unit = light_weights(instance, steps)
    model = Model(steps, weights)
    if sum(model.program.costs) > MAX_TOTAL_WEIGHT:
        return too_heavy()

    budget = None if instance.budget is None else instance.budget // unit
    search = BranchAndBound(model, budget)
    try:
        search.run(deadline)
    except OutOfTimeError:
        return out_of_time(search.lower * unit, search.best)
    if search.best is None or (budget is not None and search.upper > budget):
        answer = Answer(Status.NO)
    else:
        answer = Answer.from_cut(instance, search.best)
    if search.lp is None or unit > _LARGEST_UNIT:
        return answer
    return replace(answer, notes={"lp": search.lp * unit})
