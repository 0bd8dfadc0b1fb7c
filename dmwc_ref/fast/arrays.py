"""Searches and flows on a graph that is two arrays, of tails and of heads."""

from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components, dijkstra, maximum_flow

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


def spans(tails: Array, heads: Array, labels: Array, k: int) -> tuple[Array, Array]:
    """The first and the last of k terminals that reach each node; k and -1 if none does.

    A node starts out with a label: one terminal, or k for none, or k + 1 for all.
    """
    first, from_end = (np.where(labels > k, 0, place) for place in (labels, k - 1 - labels))
    from_end[labels == k] = k
    return _least_before(tails, heads, first), k - 1 - _least_before(tails, heads, from_end)


def _least_before(tails: Array, heads: Array, values: Array) -> Array:
    if (values[heads] <= values[tails]).all():
        return values
    size = len(values)
    ends = np.r_[tails, np.full(size, size)], np.r_[heads, np.arange(size)]
    matrix = csr_array((np.r_[np.zeros(len(tails)), values], ends), shape=(size + 1, size + 1))
    least: Array = dijkstra(matrix, indices=size)[:size].astype(int)
    return least


def on_terminal_paths(
    tails: Array, heads: Array, two_way: Array, terminals: Array, size: int
) -> Array:
    """For each edge, whether a walk takes it from one terminal to another, past no third."""
    edges, k = np.r_[np.arange(len(tails)), np.flatnonzero(two_way)], len(terminals)
    tails, heads = np.r_[tails, heads[two_way]], np.r_[heads, tails[two_way]]
    labels = np.full(size, k)
    labels[terminals] = np.arange(k)
    inward, outward = labels[heads] == k, labels[tails] == k
    first, last = (end[tails] for end in spans(tails[inward], heads[inward], labels, k))
    least, most = (end[heads] for end in spans(heads[outward], tails[outward], labels, k))
    useful = np.zeros(len(two_way), bool)
    useful[edges[((first < most) | (least < last)) & (tails != heads)]] = True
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


class Pipes:
    """Many maximum flows through the same links, from the last node but one to the last."""

    def __init__(self, tails: Array, heads: Array, size: int) -> None:
        keys = np.r_[tails, heads].astype(np.int64) * size + np.r_[heads, tails]
        self._order = np.argsort(keys, kind="stable")
        pairs, self._starts, self._pair = np.unique(
            keys[self._order], return_index=True, return_inverse=True
        )
        self._ends = tuple(end.astype(np.int32) for end in divmod(pairs, size))
        self._matrix = csr_array((np.ones(len(pairs), np.int32), self._ends), (size, size))

    def flow(self, forward: Array, backward: Array) -> Array:
        """Each link's flow, given its capacities along it and against it."""
        matrix, source = self._matrix, self._matrix.shape[0] - 2
        capacities = np.minimum(np.r_[forward, backward][self._order], MOST_CAPACITY)
        matrix.data[:] = np.minimum(np.add.reduceat(capacities, self._starts), MOST_CAPACITY)
        net = maximum_flow(matrix, source, source + 1).flow
        # Parallel links fill up one after another.
        ahead = np.cumsum(capacities) - capacities
        left = (np.ravel(net[self._ends]) + ahead[self._starts])[self._pair] - ahead
        flows = np.empty_like(left)
        flows[self._order] = np.clip(left, 0, capacities)
        along: Array = flows[: len(forward)] - flows[len(forward) :]
        return along


def _reached_in(matrix: Any, source: int) -> Array:
    seen = np.zeros(matrix.shape[0], bool)
    seen[breadth_first_order(matrix, source, return_predecessors=False)] = True
    return seen
