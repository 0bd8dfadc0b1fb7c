"""Minimum cuts by maximum flow, and the instances that one flow solves."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from dmwc_ref.fast.arrays import MOST_CAPACITY, source_side
from dmwc_ref.fast.network import Network
from dmwc_ref.instance import Instance, Kind

_Arcs = list[tuple[int, int, int]]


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
        arcs = [(v, n + v, v) for v in sorted({end for edge in instance.edges for end in edge[:2]})]
        arcs += [(n + u, v, 0) for u, v, _ in instance.arcs()]
    else:
        arcs = [(u, v, edge) for u, v, edge in instance.arcs() if u != v]
    hub, sink = 2 * n + 1, 2 * n + 2  # the one arc from 0 to the hub caps the flow
    arcs += [(0, hub, 0), *((hub, v, 0) for v in sources), *((v, sink, 0) for v in sinks)]

    capacities = [weights.get(element, unbounded) for _, _, element in arcs]
    find_side = _side_by_scipy if unbounded < MOST_CAPACITY else _side_by_networkx
    side = find_side(arcs, capacities, sink)
    if hub not in side:
        return None
    return frozenset(element for u, v, element in arcs if u in side and v not in side)


def _side_by_scipy(arcs: _Arcs, capacities: list[int], sink: int) -> set[int]:
    tails, heads, _ = np.array(arcs).T
    side = source_side(tails, heads, np.array(capacities), 0, sink, sink + 1)
    return set(np.flatnonzero(side).tolist())


def _side_by_networkx(arcs: _Arcs, capacities: list[int], sink: int) -> set[int]:
    import networkx as nx

    summed = Counter({(sink, 0): 0})
    for (u, v, _), capacity in zip(arcs, capacities, strict=True):
        summed[u, v] += capacity
    graph = nx.DiGraph((*arc, {"capacity": capacity}) for arc, capacity in summed.items())
    value, (side, _) = nx.minimum_cut(graph, 0, sink)
    return set() if value == summed[0, sink - 1] else set(side)
