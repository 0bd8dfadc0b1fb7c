"""Minimum cuts by maximum flow, and the instances that one flow solves."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from dmwc_ref.fast.network import Network
from dmwc_ref.instance import Instance, Kind

#: SciPy keeps capacities in 32 bits, and a residual arc can hold two of them.
_SCIPY_LIMIT = 2**30
_Capacities = dict[tuple[int, int], int]


def flow_ends(instance: Instance, network: Network) -> tuple[list[int], list[int]] | None:
    """Sources and sinks whose cuts are just the multiway cuts, if there are such."""
    if len(instance.terminals) == 2 and all(edge.two_way for edge in instance.edges):
        return [instance.terminals[0]], [instance.terminals[1]]
    sources: set[int] = set()
    sinks: set[int] = set()
    for terminal in instance.terminals:
        if reached := network.terminals_reached(terminal):
            sources.add(terminal)
            sinks.update(reached)
        if sources & sinks:
            return None
    return sorted(sources), sorted(sinks)


def minimum_cut(
    instance: Instance, sources: Sequence[int], sinks: Sequence[int]
) -> frozenset[int] | None:
    """The cheapest elements that part the sources from the sinks; None if nothing does."""
    weights, n = instance.deletable(), instance.n
    unbounded = sum(weights.values()) + 1
    # Each arc is (from, to, the element that it stands for). A vertex v is an arc v → n + v.
    if instance.kind is Kind.VERTEX:
        arcs = [(v, n + v, v) for v in instance.vertices]
        arcs += [(n + u, v, 0) for u, v, _ in instance.arcs()]
    else:
        arcs = [(u, v, edge) for u, v, edge in instance.arcs() if u != v]
    hub, sink = 2 * n + 1, 2 * n + 2  # the one arc from 0 to the hub caps the flow
    arcs += [(0, hub, 0), *((hub, v, 0) for v in sources), *((v, sink, 0) for v in sinks)]

    capacities: _Capacities = {(sink, 0): 0}
    for u, v, element in arcs:
        capacities[u, v] = min(
            unbounded, capacities.get((u, v), 0) + weights.get(element, unbounded)
        )
    find_side = _side_by_scipy if unbounded < _SCIPY_LIMIT else _side_by_networkx
    value, side = find_side(capacities, sink)
    if value == unbounded:
        return None
    return frozenset(element for u, v, element in arcs if u in side and v not in side)


def _side_by_scipy(capacities: _Capacities, sink: int) -> tuple[int, set[int]]:
    ends = np.array(list(capacities), np.int32).T
    values = np.array(list(capacities.values()), np.int32)
    graph = csr_array((values, tuple(ends)), shape=(sink + 1, sink + 1))
    result = maximum_flow(graph, 0, sink)
    side = breadth_first_order(graph - result.flow > 0, 0, return_predecessors=False)
    return int(result.flow_value), set(side.tolist())


def _side_by_networkx(capacities: _Capacities, sink: int) -> tuple[int, set[int]]:
    import networkx as nx

    graph = nx.DiGraph((*arc, {"capacity": capacity}) for arc, capacity in capacities.items())
    value, (side, _) = nx.minimum_cut(graph, 0, sink)
    return value, side
