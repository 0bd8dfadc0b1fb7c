"""``solve``: the fastest exact method for the instance at hand."""

from dmwc_ref.answer import Answer, Status, from_optimum
from dmwc_ref.deadline import Deadline
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.fast.flow import flow_ends, minimum_cut
from dmwc_ref.fast.lazy import solve_lazily
from dmwc_ref.fast.network import Network
from dmwc_ref.fast.portfolio import solve_whole
from dmwc_ref.instance import Instance

#: With more edges than this, look for a small part that decides the whole.
_LAZY_ABOVE = 2000
#: The share of a time limit that is kept for finding some cut, should the search fail.
_RESERVE = 0.1


def solve(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """Solve either question exactly. Out of time, UNKNOWN has ``lower_bound`` and ``best_cut``.

    >>> solve(Instance("edge", 3, [(1, 2), (2, 3), (3, 1)], [1, 2])).weight
    2
    """
    return solve_watched(Bounds(instance), time_limit)


def solve_as_if_large(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """``solve`` by the route of large graphs, so that small instances can put it on trial."""
    return solve_watched(Bounds(instance), time_limit, lazy_above=0)


def solve_watched(
    bounds: Bounds, time_limit: float | None, lazy_above: int = _LAZY_ABOVE
) -> Answer:
    """``solve`` for ``bounds.instance``. Another thread may read the bounds meanwhile."""
    instance, end = bounds.instance, Deadline(time_limit)
    deadline = Deadline(None if time_limit is None else time_limit * (1 - _RESERVE))
    network = Network(instance)
    if ends := flow_ends(instance, network):
        cut = minimum_cut(instance, *ends)
        return Answer(Status.NO) if cut is None else from_optimum(instance, cut)
    answer = solve_lazily(network, deadline, bounds) if instance.m > lazy_above else None
    answer = answer or solve_whole(instance, deadline, bounds)
    return _isolate(bounds, end) if answer.status is Status.UNKNOWN else answer


def _isolate(bounds: Bounds, deadline: Deadline) -> Answer:
    """Cut each terminal off from the others. Each such cut is a lower bound; together, a cut."""
    instance = bounds.instance
    union: frozenset[int] = frozenset()
    for terminal in instance.terminals:
        if deadline.remaining() == 0:
            return bounds.answer()
        cut = minimum_cut(instance, [terminal], [t for t in instance.terminals if t != terminal])
        if cut is None:
            return Answer(Status.NO)
        bounds.tighten(lower=Answer.from_cut(instance, cut).weight)
        union |= cut
    bounds.tighten(cut=union)
    return bounds.answer()
