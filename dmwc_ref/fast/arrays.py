"""Searches and flows on a graph that is two arrays, of tails and of heads."""

from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components, maximum_flow

from dmwc_ref.instance import Instance

Array = NDArray[Any]
#: SciPy keeps capacities in 32 bits, and a residual arc can hold two of them.
MOST_CAPACITY = 2**30 - 1


def columns(instance: Instance) -> tuple[Array, Array, Array]:
    """The tails and heads of the edges, and which are two-way."""
    tails, heads, two_way = (
        np.fromiter(map(itemgetter(column), instance.edges), np.int32, instance.m)
        for column in (0, 1, 3)
    )
    return tails, heads, two_way > 0


def reached(tails: Array, heads: Array, sources: ArrayLike, size: int) -> Array:
    """For each of ``size`` nodes, whether some source reaches it."""
    starts = np.asarray(sources, int)
    ends = np.r_[tails, np.full(len(starts), size)], np.r_[heads, starts]
    matrix = csr_array((np.ones(len(ends[0])), ends), shape=(size + 1, size + 1))
    return _reached_in(matrix, size)[:size]


def on_terminal_paths(
    tails: Array, heads: Array, two_way: Array, terminals: Array, size: int
) -> Array:
    """For each edge, whether a walk takes it from one terminal to another, past no third."""
    edges = np.r_[np.arange(len(tails)), np.flatnonzero(two_way)]
    tails, heads = np.r_[tails, heads[two_way]], np.r_[heads, tails[two_way]]
    inward, outward = ~np.isin(heads, terminals), ~np.isin(tails, terminals)
    useful = np.zeros(len(two_way), bool)
    # Any two terminals differ in some bit of their places in the list.
    for bit in range(max(0, len(terminals) - 1).bit_length()):
        ones = np.arange(len(terminals)) >> bit & 1 > 0
        for side in (ones, ~ones):
            after = reached(tails[inward], heads[inward], terminals[side], size)
            before = reached(heads[outward], tails[outward], terminals[~side], size)
            useful[edges[after[tails] & before[heads] & (tails != heads)]] = True
    return useful


def components(tails: Array, heads: Array, terminals: Array) -> list[Array]:
    """The edges, in groups that have only terminals in common."""
    if not len(tails):
        return []
    size, edges = max(tails.max(), heads.max()) + 1, np.arange(len(tails))
    ends = [np.where(np.isin(end, terminals), size + edges, end) for end in (tails, heads)]
    matrix = csr_array((np.ones(len(edges)), ends), shape=(size + len(edges),) * 2)
    groups = connected_components(matrix, directed=False)[1][ends[0]]
    order = np.argsort(groups, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(groups[order])) + 1)


def source_side(
    tails: Array, heads: Array, capacities: Array, source: int, sink: int, size: int
) -> Array:
    """For each node, whether every minimum cut leaves it with the source.

    Capacities are whole or infinite, and some cut has to be under ``MOST_CAPACITY``.
    """
    real = (tails != heads) & (capacities > 0)
    matrix = csr_array((capacities[real], (tails[real], heads[real])), shape=(size, size))
    parts = np.minimum(matrix.data, MOST_CAPACITY), matrix.indices, matrix.indptr
    matrix = csr_array(tuple(part.astype(np.int32) for part in parts), shape=(size, size))
    return _reached_in(matrix - maximum_flow(matrix, source, sink).flow > 0, source)


def _reached_in(matrix: Any, source: int) -> Array:
    seen = np.zeros(matrix.shape[0], bool)
    seen[breadth_first_order(matrix, source, return_predecessors=False)] = True
    return seen
