"""Reduction and pruning rules that look sound, and are not."""

from crosscheck.selfcheck.faults.planting import wrong_solver
from crosscheck.selfcheck.faults.tools import (
    NO,
    Survivors,
    as_value,
    by_way_of,
    has_cut,
    isolating_cut,
    neighbours,
    weight_of,
    without_edges,
)
from dmwc_ref import INF, Answer, Instance, Kind, solve_sat
from dmwc_ref.deadline import Deadline


def _forcing(instance: Instance, forced: list[int]) -> Answer:
    if instance.kind is Kind.EDGE:
        return solve_sat(instance)
    return by_way_of(instance, instance.reweighed(dict.fromkeys(forced, 0)), forced)


def _sparing(instance: Instance, spared: list[int]) -> Answer:
    if instance.kind is Kind.EDGE:
        return solve_sat(instance)
    return by_way_of(instance, instance.reweighed(dict.fromkeys(spared, INF)))


@wrong_solver
def neighbour_of_two_terminals(instance: Instance) -> Answer:
    """A vertex next to two terminals is deleted, whichever way its arcs point."""
    before, after = neighbours(instance)
    terminals = set(instance.terminals)
    near_two = [v for v in instance.deletable() if len((before[v] | after[v]) & terminals) > 1]
    return _forcing(instance, near_two)


@wrong_solver
def busy_vertex_forced(instance: Instance) -> Answer:
    """A vertex with five neighbours on each side is taken to be in some cheapest cut."""
    before, after = neighbours(instance)
    busy = [v for v in instance.deletable() if min(len(before[v]), len(after[v])) >= 5]
    return _forcing(instance, busy)


@wrong_solver
def twins_dropped(instance: Instance) -> Answer:
    """Of vertices with the same neighbours one is kept, without the weight of the others."""
    if instance.kind is Kind.EDGE:
        return solve_sat(instance)
    before, after = neighbours(instance)
    kept = {(frozenset(before[v]), frozenset(after[v])): v for v in instance.deletable()}
    dropped = instance.deletable().keys() - kept.values()
    smaller = instance.reweighed(dict.fromkeys(dropped, 0)).with_budget(None)
    return as_value(instance, solve_sat(smaller).weight)


@wrong_solver
def pushed_to_heavier_vertex(instance: Instance) -> Answer:
    """A vertex with one way on is spared for the next, without a look at their weights."""
    _, after = neighbours(instance)
    weights = instance.deletable()
    passing = [v for v in weights if len(after[v]) == 1 and after[v] <= weights.keys()]
    return _sparing(instance, passing)


@wrong_solver
def terminal_side_contracted(instance: Instance) -> Answer:
    """What a minimum isolating cut leaves on a terminal's side is spared, as if undirected."""
    if instance.kind is Kind.EDGE or not instance.terminals or not has_cut(instance):
        return solve_sat(instance)
    cut = isolating_cut(instance, instance.terminals[0])
    _, after = neighbours(instance)
    side = [instance.terminals[0]]
    for u in side:
        side += after[u] - cut - set(side)
    return _sparing(instance, side[1:])


@wrong_solver
def unreached_terminal_dropped(instance: Instance) -> Answer:
    """A terminal that no arc enters is dropped as isolated."""
    before, _ = neighbours(instance)
    sources = [t for t in instance.terminals if not before[t]]
    edges = enumerate(instance.edges, 1)
    return by_way_of(instance, without_edges(instance, [i for i, e in edges if e.tail in sources]))


@wrong_solver
def isolating_cuts_as_bound(instance: Instance) -> Answer:
    """Half the sum of the isolating cuts is taken as a lower bound, as if undirected."""
    if instance.budget is not None and has_cut(instance):
        total = sum(weight_of(instance, isolating_cut(instance, t)) for t in instance.terminals)
        if total > 2 * instance.budget:
            return NO
    return solve_sat(instance)


@wrong_solver
def twice_the_packing_suffices(instance: Instance) -> Answer:
    """A budget of twice a maximal packing of paths is taken to be enough."""
    used: set[int] = set()
    paths = Survivors(instance)
    packed = 0
    while path := paths.surviving(used):
        used.update(path)
        packed += max(map(instance.deletable().__getitem__, path))
    if path is None and instance.budget is not None and instance.budget >= 2 * packed:
        return as_value(instance, instance.budget)
    return solve_sat(instance)


@wrong_solver
def flow_never_undone(instance: Instance) -> Answer:
    """Where one flow gives the optimum, it is found with no residual arcs."""
    from dmwc_ref.fast.flow import flow_ends
    from dmwc_ref.fast.network import Network

    if flow_ends(instance, Network(instance)) is None or not has_cut(instance):
        return solve_sat(instance)
    paths = Survivors(instance)
    room = instance.deletable()
    value = 0
    while path := paths.surviving({x for x in room if not room[x]}):
        value += (amount := min(room[x] for x in path))
        room.update({x: room[x] - amount for x in path})
    return as_value(instance, value)


def _lengths(instance: Instance) -> dict[int, float]:
    from dmwc_ref.fast.network import Network
    from dmwc_ref.fast.relaxation import relax

    if not has_cut(instance):
        return {}
    lengths = relax(instance, Network(instance), Deadline()).lengths
    return {x: lengths[x] for x in instance.deletable()}


@wrong_solver
def lp_zeros_spared(instance: Instance) -> Answer:
    """What the LP gives no length is made undeletable, and the rest is solved exactly."""
    zeros = [x for x, length in _lengths(instance).items() if length < 1e-9]
    return by_way_of(instance, instance.reweighed(dict.fromkeys(zeros, INF)))


@wrong_solver
def lp_ones_forced(instance: Instance) -> Answer:
    """What the LP gives length 1 is deleted, as for vertex cover, and the rest solved exactly."""
    ones = [x for x, length in _lengths(instance).items() if length > 1 - 1e-9]
    return by_way_of(instance, instance.reweighed(dict.fromkeys(ones, 0)), ones)
