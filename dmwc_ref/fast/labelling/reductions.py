"""Rules that shrink a graph and keep its optimum. A cut of what is left is a cut of the whole."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse.csgraph import connected_components

from dmwc_ref.deadline import Deadline
from dmwc_ref.fast.arrays import Array, components, matrix_of
from dmwc_ref.fast.labelling import settings
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.fast.max_flow import MOST_CAPACITY, source_side
from dmwc_ref.instance import INF


def reduced(graph: LabelGraph, deadline: Deadline | None = None) -> LabelGraph:
    deadline = deadline or Deadline()
    while True:
        links_before = len(graph.tails)
        graph = without_detours(graph)
        deadline.check()
        graph = dominated_contracted(graph)
        deadline.check()
        if len(graph.tails) >= settings.WORTH_ANOTHER_ROUND * links_before:
            return dominated_contracted(isolating_contracted(graph))


def without_detours(graph: LabelGraph) -> LabelGraph:
    """Only the links on walks between terminals."""
    return graph.only(np.flatnonzero(graph.on_paths()))


def parts(graph: LabelGraph) -> Iterator[LabelGraph]:
    """Graphs that meet only in terminals, so that their optima add up."""
    direct = (graph.tails < graph.k) & (graph.heads < graph.k)
    rest = np.flatnonzero(~direct)
    groups = components(graph.tails[rest], graph.heads[rest], np.arange(graph.k))
    links = [np.flatnonzero(direct), *(rest[group] for group in groups)]
    return (graph.only(part) for part in links if len(part))


def dominated_contracted(graph: LabelGraph) -> LabelGraph:
    """Merge a node into a neighbour whose label it can always take at no loss.

    It can along a two-way edge that outweighs its other links together; and along its only way in,
    or out, if that does. Each node follows one link, so the labels can be copied from the roots on.
    """
    if graph.of_vertices:
        return _guarded_contracted(graph)
    tails = graph.tails
    heads = graph.heads
    weights = graph.weights
    two_way = graph.two_way
    ends = np.r_[tails, heads]
    undeletable = weights == INF
    total = np.bincount(ends, np.tile(weights, 2), graph.size)
    follows = np.full(graph.size, -1)
    for near, far in ((tails, heads), (heads, tails)):
        only_way = np.bincount(np.r_[near, far[two_way]], minlength=graph.size)[near] == 1
        links = np.flatnonzero((2 * weights >= total[near]) & (two_way | only_way))
        follows[near[links]] = links
    links = np.r_[
        follows[graph.k :][follows[graph.k :] >= 0], np.flatnonzero(undeletable & two_way)
    ]
    return _contracted(graph, links, np.arange(graph.size))


def _guarded_contracted(graph: LabelGraph) -> LabelGraph:
    """Merge a node into a neighbour that is no heavier, and lies on every path through it.

    That neighbour is its only way in, or its only way out, or one of just two by a two-way link.
    """
    tails = graph.tails
    heads = graph.heads
    two_way = graph.two_way
    lightest_first = np.argsort(graph.weights, kind="stable")
    rank = np.argsort(lightest_first)
    degree = np.bincount(np.r_[tails, heads])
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
    shape = (graph.size, graph.size)
    matrix = matrix_of(np.ones(len(links)), graph.tails[links], graph.heads[links], shape)
    _, group_of = connected_components(matrix, directed=False)
    _, first_places = np.unique(group_of[order], return_index=True)
    leaders = order[first_places]
    return graph.merged(leaders[group_of])


def isolating_contracted(graph: LabelGraph) -> LabelGraph:
    """Merge into each terminal its side of a cheapest isolating cut (Dahlhaus and others, 1994).

    Some optimum leaves that side whole. This is false as soon as there is an arc. The least such
    side lies within that of any group that has the terminal, so the groups are halved in turn, and
    two flows serve all of them at once (Li and Panigrahi, 2020).
    """
    finite = graph.weights[graph.weights < INF].sum()
    if graph.of_vertices or graph.diamond or 2 * finite >= MOST_CAPACITY:
        return graph
    tails = np.r_[graph.tails, graph.heads]
    heads = np.r_[graph.heads, graph.tails]
    k = graph.k
    nodes = np.arange(graph.size)
    capacities = np.tile(graph.weights, 2)
    groups = np.zeros(graph.size, np.int64)
    source = graph.size
    sink = graph.size + 1
    for bit in range(max(0, k - 1).bit_length()):
        inside = groups[tails] >= 0
        halved = np.full(graph.size, -1)
        u = tails[inside]
        v = heads[inside]
        for half in (0, 1):
            place = np.where(nodes < k, np.where(nodes >> bit & 1 == half, source, sink), nodes)
            ends = place[u], np.where(groups[u] == groups[v], place[v], sink)
            side = source_side(*ends, capacities[inside], source, sink, sink + 1)[place]
            halved[side] = groups[side] | half << bit
        groups = halved
    return graph.merged(np.where(groups >= 0, groups, nodes)) if k > 1 else graph
