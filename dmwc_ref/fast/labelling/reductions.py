"""Rules that shrink a graph and keep its optimum. A cut of what is left is a cut of the whole."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from dmwc_ref.fast.arrays import MOST_CAPACITY, Array, components, source_side
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.instance import INF

#: Terminals times links, beyond which a flow for each terminal takes too long.
_MOST_FLOW_WORK = 3_000_000
#: The rules are repeated for as long as a round leaves at most this share of the links.
_WORTH_ANOTHER = 0.9


def reduced(graph: LabelGraph) -> LabelGraph:
    while True:
        before, graph = len(graph.tails), dominated_contracted(without_detours(graph))
        if len(graph.tails) >= _WORTH_ANOTHER * before:
            return isolating_contracted(graph)


def without_detours(graph: LabelGraph) -> LabelGraph:
    """Only the links on walks between terminals."""
    return graph.only(np.flatnonzero(graph.on_paths()))


def parts(graph: LabelGraph) -> list[LabelGraph]:
    """Graphs that meet only in terminals, so that their optima add up."""
    direct = (graph.tails < graph.k) & (graph.heads < graph.k)
    rest = np.flatnonzero(~direct)
    groups = components(graph.tails[rest], graph.heads[rest], np.arange(graph.k))
    links = [np.flatnonzero(direct), *(rest[group] for group in groups)]
    return [graph.only(part) for part in links if len(part)]


def dominated_contracted(graph: LabelGraph) -> LabelGraph:
    """Merge a node into a neighbour whose label it can always take at no loss.

    It can along a two-way edge that outweighs its other links together; and along its only way in,
    or out, if that does. Each node follows one link, so the labels can be copied from the roots on.
    """
    if graph.of_vertices:
        return graph
    tails, heads, weights, two_way = graph.tails, graph.heads, graph.weights, graph.two_way
    ends, firm = np.r_[tails, heads], weights == INF
    total = np.bincount(ends, np.tile(weights, 2), graph.size)
    follows = np.full(graph.size, -1)
    for near, far in ((tails, heads), (heads, tails)):
        only_way = np.bincount(np.r_[near, far[two_way]], minlength=graph.size)[near] == 1
        links = np.flatnonzero((2 * weights >= total[near]) & (two_way | only_way))
        follows[near[links]] = links
    links = np.r_[follows[graph.k :][follows[graph.k :] >= 0], np.flatnonzero(firm & two_way)]
    matrix = csr_array((np.ones(len(links)), (tails[links], heads[links])), (graph.size,) * 2)
    groups = connected_components(matrix, directed=False)[1]
    return _merged(graph, np.unique(groups, return_index=True)[1][groups])


def isolating_contracted(graph: LabelGraph) -> LabelGraph:
    """Merge into each terminal its side of a cheapest isolating cut (Dahlhaus and others, 1994).

    Some optimum leaves that side whole. This is false as soon as there is an arc.
    """
    finite, work = graph.weights[graph.weights < INF].sum(), graph.k * len(graph.tails)
    if graph.of_vertices or graph.diamond or finite >= MOST_CAPACITY or work > _MOST_FLOW_WORK:
        return graph
    tails, heads = np.r_[graph.tails, graph.heads], np.r_[graph.heads, graph.tails]
    into, capacities = np.arange(graph.size), np.tile(graph.weights, 2)
    for terminal in range(graph.k):
        others = (into < graph.k) & (into != terminal)
        place = np.where(others, graph.size, into)
        ends = place[tails], place[heads]
        theirs = source_side(*ends, capacities, graph.size, terminal, graph.size + 1)
        into[~theirs[place]] = terminal
    return _merged(graph, into)


def _merged(graph: LabelGraph, into: Array) -> LabelGraph:
    tails, heads = into[graph.tails], into[graph.heads]
    return replace(graph, tails=tails, heads=heads).only(np.flatnonzero(tails != heads))
