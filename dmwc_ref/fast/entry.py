"""``solve``: the fastest exact method for the instance at hand."""

from contextlib import suppress

from dmwc_ref.answer import Answer
from dmwc_ref.deadline import Deadline, OutOfTimeError
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.fast.cores import try_cores
from dmwc_ref.instance import Instance

#: MaxSAT mostly solves a graph with this many edges before the other routes have their arrays, and
#: long before SciPy is loaded for them.
_FEW_EDGES = 40


def solve(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Solve either question exactly. Out of time, UNKNOWN has ``lower_bound`` and ``best_cut``.

    >>> solve(Instance("edge", 3, [(1, 2), (2, 3), (3, 1)], [1, 2])).weight
    2
    """
    return solve_watched(Bounds(instance), time_limit)


def solve_watched(bounds: Bounds, time_limit: float | None) -> Answer:
    """``solve`` for ``bounds.instance``. Another thread may read the bounds meanwhile."""
    deadline = Deadline(time_limit)
    if bounds.instance.m <= _FEW_EDGES:
        with suppress(OutOfTimeError):
            try_cores(bounds, deadline)
    if bounds.settled:
        return bounds.answer()
    from dmwc_ref.fast.routes import solve_by_routes

    return solve_by_routes(bounds, deadline)
