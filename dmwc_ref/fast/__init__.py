"""``solve``: the fastest exact method for the instance at hand."""

from contextlib import suppress

from dmwc_ref.answer import Answer
from dmwc_ref.deadline import Deadline, OutOfTimeError
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.fast.cores import try_cores
from dmwc_ref.instance import Instance

#: With more edges than this, look for a small part that decides the whole.
_LAZY_ABOVE = 2000
#: With at most this many, MaxSAT has the first turn.
_FEW_EDGES = 40


def solve(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Solve either question exactly. Out of time, UNKNOWN has ``lower_bound`` and ``best_cut``.

    >>> solve(Instance("edge", 3, [(1, 2), (2, 3), (3, 1)], [1, 2])).weight
    2
    """
    return solve_watched(Bounds(instance), time_limit)


def solve_as_if_large(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """``solve`` by the route of large graphs, so that small instances can test it."""
    return solve_watched(Bounds(instance), time_limit, lazy_above=0)


def solve_by_labels(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """The route of large optima alone, for the same reason."""
    from dmwc_ref.fast.labelling import settings
    from dmwc_ref.fast.routes import by_labels

    return by_labels(instance, time_limit, settings.FEW_TERMINALS)


def solve_by_pricing(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """That route as with many terminals: a node starts with one of their labels."""
    from dmwc_ref.fast.routes import by_labels

    return by_labels(instance, time_limit, few=0)


def solve_watched(
    bounds: Bounds, time_limit: float | None, lazy_above: int = _LAZY_ABOVE
) -> Answer:
    """``solve`` for ``bounds.instance``. Another thread may read the bounds meanwhile."""
    deadline = Deadline(time_limit)
    if bounds.instance.m <= min(_FEW_EDGES, lazy_above):
        with suppress(OutOfTimeError):
            try_cores(bounds, deadline)
    if bounds.settled:
        return bounds.answer()
    from dmwc_ref.fast.routes import by_the_best_route

    return by_the_best_route(bounds, deadline, lazy_above)
