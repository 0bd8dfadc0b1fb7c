"""Minimum cuts by maximum flow, and the instances that one flow solves."""

from collections.abc import Sequence

import numpy as np

from dmwc_ref.fast.arrays import Array, columns, reached
from dmwc_ref.fast.max_flow import MOST_CAPACITY, exact_source_side, source_side
from dmwc_ref.fast.network import Network
from dmwc_ref.instance import Instance, Kind

#: Twice a sum of capacities up to this still fits.
_MOST_IN_64_BITS = 2**62
#: Each round may find a cheaper cut to measure the arcs against.
_CONTRACTIONS = 3


def flow_ends(instance: Instance, network: Network) -> tuple[list[int], list[int]] | None:
    """Sources and sinks whose cuts are just the multiway cuts, if there are such."""
    if len(instance.terminals) == 2 and all(edge.two_way for edge in instance.edges):
        return [instance.terminals[0]], [instance.terminals[1]]
    sources, sinks = network.ends_of_paths()
    return (sources, sinks) if set(sources).isdisjoint(sinks) else None


def minimum_cut(
    instance: Instance, sources: Sequence[int], sinks: Sequence[int]
) -> frozenset[int] | None:
    """The cheapest elements that part the sources from the sinks; None if nothing does."""
    tails, heads, elements = _arcs(instance)
    weights = instance.deletable()
    unbounded = sum(weights.values()) + 1
    is_narrow = unbounded * (len(tails) + 1) < _MOST_IN_64_BITS
    costs = np.full(len(instance.elements) + 1, unbounded, np.int64 if is_narrow else object)
    costs[list(weights)] = list(weights.values())
    capacities = costs[elements]

    # An arc that outweighs some whole cut is in no cheapest one. What such arcs lead to from a
    # source is as good as a source, and likewise for the sinks. That takes the spine off a comb.
    size = 2 * instance.n + 1
    some_cut = unbounded - 1
    for _ in range(_CONTRACTIONS):
        too_heavy = capacities > some_cut
        ahead = reached(tails[too_heavy], heads[too_heavy], sources, size)
        behind = reached(heads[too_heavy], tails[too_heavy], sinks, size)
        if (
            ahead & behind
        ).any():  # only in the first round, in which they are the undeletable ones
            return None
        leaving = capacities[ahead[tails] & ~ahead[heads]].sum()
        entering = capacities[behind[heads] & ~behind[tails]].sum()
        some_cut = min(some_cut, int(leaving), int(entering))

    source = size
    sink = size + 1
    node = np.where(ahead, source, np.where(behind, sink, np.arange(size)))
    capacities = np.minimum(capacities, some_cut + 1)
    if (some_cut + 1) * len(tails) < _MOST_IN_64_BITS:
        capacities = capacities.astype(np.int64)
    flow = node[tails], node[heads], capacities, source, sink, sink + 1
    if some_cut < MOST_CAPACITY:
        side = source_side(*flow, alone=True)[node]
    else:
        side = exact_source_side(*flow)[node]
    return frozenset(elements[side[tails] & ~side[heads]].tolist())


def _arcs(instance: Instance) -> tuple[Array, Array, Array]:
    """Their tails, their heads, and the elements that they stand for, or 0 for none.

    In kind vertex, a vertex v is the arc v → n + v.
    """
    tails, heads, two_way = columns(instance)
    edges = np.arange(1, instance.m + 1, dtype=np.int64)
    tails, heads = np.r_[tails, heads[two_way]], np.r_[heads, tails[two_way]]
    if instance.kind is Kind.EDGE:
        return tails, heads, np.r_[edges, edges[two_way]]
    vertices = np.union1d(tails, heads)
    return (
        np.r_[vertices, instance.n + tails],
        np.r_[instance.n + vertices, heads],
        np.r_[vertices, np.zeros_like(tails)],
    )
