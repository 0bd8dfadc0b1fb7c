"""The routes of ``solve``: one flow, a small part of a large graph, MaxSAT, and labelling."""

from contextlib import suppress

from dmwc_ref.answer import Answer, Status, from_optimum
from dmwc_ref.deadline import Deadline, OutOfTimeError
from dmwc_ref.fast.bounds import Bounds
from dmwc_ref.fast.cores import try_cores
from dmwc_ref.fast.flow import flow_ends, minimum_cut
from dmwc_ref.fast.labelling import settings, tightening
from dmwc_ref.fast.lazy import try_lazily
from dmwc_ref.fast.max_flow import limited_by
from dmwc_ref.fast.network import Network
from dmwc_ref.fast.portfolio import solve_whole
from dmwc_ref.floating_point import TOO_HEAVY
from dmwc_ref.instance import Instance

#: With more edges than this, look for a small part that decides the whole.
_LAZY_ABOVE = 2000


def solve_as_if_large(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """``solve`` by the route of large graphs, so that small instances can test it."""
    return solve_by_routes(Bounds(instance), Deadline(time_limit), lazy_above=0)


def solve_by_labels(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """The route of large optima alone, for the same reason."""
    return _by_labels(instance, time_limit, settings.FEW_TERMINALS)


def solve_by_pricing(instance: Instance, *, time_limit: float | None = None) -> Answer:
    """That route as with many terminals: a node starts with one of their labels."""
    return _by_labels(instance, time_limit, few=0)


def _by_labels(instance: Instance, time_limit: float | None, few: int) -> Answer:
    bounds = Bounds(instance)
    deadline = Deadline(time_limit)
    if not Network(instance).has_cut(instance):
        return Answer(Status.NO)
    with suppress(OutOfTimeError), limited_by(deadline):
        if not any(bounds.settled for _ in tightening(bounds, deadline, few)):
            reason = f"the graph is too large for the labelling LP, or {TOO_HEAVY}"
            return Answer(
                Status.UNKNOWN, reason=reason, lower_bound=bounds.lower, best_cut=bounds.best
            )
    return bounds.answer()


def solve_by_routes(bounds: Bounds, deadline: Deadline, lazy_above: int = _LAZY_ABOVE) -> Answer:
    with suppress(OutOfTimeError), limited_by(deadline):
        return _by_the_best_route(bounds, deadline, lazy_above)
    return bounds.answer()


def _by_the_best_route(bounds: Bounds, deadline: Deadline, lazy_above: int) -> Answer:
    instance = bounds.instance
    network = Network(instance)
    if ends := flow_ends(instance, network):
        cut = minimum_cut(instance, *ends)
        return Answer(Status.NO) if cut is None else from_optimum(instance, cut)
    if instance.m > lazy_above:
        try_lazily(network, bounds, deadline)
    else:
        try_cores(bounds, deadline)
    if not bounds.settled:
        if not network.has_cut(instance):
            return Answer(Status.NO)
        solve_whole(bounds, deadline)
    return bounds.answer()
