"""Rules that shrink a graph and keep its optimum. A cut of what is left is a cut of the whole."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from dmwc_ref.fast.arrays import MOST_CAPACITY, Array, components, source_side
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.instance import INF

#: The rules are repeated for as long as a round leaves at most this share of the links.
_WORTH_ANOTHER = 0.9


def reduced(graph: LabelGraph) -> LabelGraph:
    while True:
        before, graph = len(graph.tails), dominated_contracted(without_detours(graph))
        if len(graph.tails) >= _WORTH_ANOTHER * before:
            return dominated_contracted(isolating_contracted(graph))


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
        return _guarded_contracted(graph)
    tails, heads, weights, two_way = graph.tails, graph.heads, graph.weights, graph.two_way
    ends, firm = np.r_[tails, heads], weights == INF
    total = np.bincount(ends, np.tile(weights, 2), graph.size)
    follows = np.full(graph.size, -1)
    for near, far in ((tails, heads), (heads, tails)):
        only_way = np.bincount(np.r_[near, far[two_way]], minlength=graph.size)[near] == 1
        links = np.flatnonzero((2 * weights >= total[near]) & (two_way | only_way))
        follows[near[links]] = links
    links = np.r_[follows[graph.k :][follows[graph.k :] >= 0], np.flatnonzero(firm & two_way)]
    return _contracted(graph, links, np.arange(graph.size))


def _guarded_contracted(graph: LabelGraph) -> LabelGraph:
    """Merge a node into a neighbour that is no heavier, and lies on every path through it.

    That neighbour is its only way in, or its only way out, or one of just two by a two-way link.
    """
    tails, heads, two_way = graph.tails, graph.heads, graph.two_way
    lightest_first = np.argsort(graph.weights, kind="stable")
    rank, degree = np.argsort(lightest_first), np.bincount(np.r_[tails, heads])
    follows = np.full(graph.size, -1)
    for near, far in ((tails, heads), (heads, tails)):
        only_way = np.bincount(np.r_[near, far[two_way]])[near] == 1
        guarded = only_way | (two_way & (degree[near] == 2))
        links = np.flatnonzero(
            guarded & (rank[far] < rank[near]) & (np.minimum(near, far) >= graph.k)
        )
        follows[near[links]] = links
    return _contracted(graph, follows[follows >= 0], lightest_first)


def _contracted(graph: LabelGraph, links: Array, order: Array) -> LabelGraph:
    """The nodes that some links join become one: the first of them in an order."""
    ends = graph.tails[links], graph.heads[links]
    matrix = csr_array((np.ones(len(links)), ends), (graph.size,) * 2)
    groups = connected_components(matrix, directed=False)[1]
    return graph.merged(order[np.unique(groups[order], return_index=True)[1]][groups])


def isolating_contracted(graph: LabelGraph) -> LabelGraph:
    """Merge into each terminal its side of a cheapest isolating cut (Dahlhaus and others, 1994).

    Some optimum leaves that side whole. This is false as soon as there is an arc. The least such
    side lies within that of any group that has the terminal, so the groups are halved in turn, and
    two flows serve all of them at once (Li and Panigrahi, 2020).
    """
    finite = graph.weights[graph.weights < INF].sum()
    if graph.of_vertices or graph.diamond or 2 * finite >= MOST_CAPACITY:
        return graph
    tails, heads = np.r_[graph.tails, graph.heads], np.r_[graph.heads, graph.tails]
    k, nodes, capacities = graph.k, np.arange(graph.size), np.tile(graph.weights, 2)
    groups, source, sink = np.zeros(graph.size, int), graph.size, graph.size + 1
    for bit in range(max(0, k - 1).bit_length()):
        inside, halved = groups[tails] >= 0, np.full(graph.size, -1)
        u, v = tails[inside], heads[inside]
        for half in (0, 1):
            place = np.where(nodes < k, np.where(nodes >> bit & 1 == half, source, sink), nodes)
            ends = place[u], np.where(groups[u] == groups[v], place[v], sink)
            side = source_side(*ends, capacities[inside], source, sink, sink + 1)[place]
            halved[side] = groups[side] | half << bit
        groups = halved
    return graph.merged(np.where(groups >= 0, groups, nodes)) if k > 1 else graph
