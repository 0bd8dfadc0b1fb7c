"""Which labels each inner node holds. With many terminals, it needs few of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from dmwc_ref.fast.arrays import Array
from dmwc_ref.fast.labelling.graph import LabelGraph

EMPTY = -1
#: At one time, a node takes so many new labels.
_MOST_NEW = 4


@dataclass(frozen=True, eq=False)
class Slots:
    """A column of labels for each inner node.

    The first ``depth`` rows are for terminals, and in the very first all nodes hold the same.
    Then come unreached, stranded and deleted, as far as the graph has them.
    """

    labels: Array
    depth: int

    @staticmethod
    def every(graph: LabelGraph) -> "Slots":
        labels = np.arange(graph.labels + graph.of_vertices)[:, None]
        return Slots(np.repeat(labels, graph.size - graph.k, axis=1), graph.k)

    @staticmethod
    def nearby(graph: LabelGraph, labelling: Array, groups: int) -> "Slots":
        """The heaviest terminal, the nearest of each of some groups, and a labelling's own."""
        k, back = graph.k, graph.two_way
        tails, heads = np.r_[graph.tails, graph.heads[back]], np.r_[graph.heads, graph.tails[back]]
        weights = np.ones(len(back)) if graph.of_vertices else np.clip(graph.weights, 0.1, 1e12)
        ties = np.r_[weights, weights[back]] * (heads >= k)
        lengths = csr_array((ties, (tails, heads)), (graph.size,) * 2)
        lengths.eliminate_zeros()
        heaviest = lengths[:k].sum(axis=1).argmax()
        lengths.data = 1 / lengths.data
        rows = [np.full(graph.size, heaviest), labelling]
        for group in range(min(groups, k)):
            sources = np.arange(group, k, groups)
            rows += dijkstra(lengths, indices=sources, min_only=True, return_predecessors=True)[2:]
        table = np.array(rows)[:, k:]
        others = np.arange(k, graph.labels + graph.of_vertices)[:, None]
        slots = Slots(np.vstack([table[:1], np.repeat(others, table.shape[1], axis=1)]), 1)
        nodes = [np.flatnonzero((row >= 0) & (row < k)) for row in table]
        return slots.widened(((row[at], at) for row, at in zip(table, nodes, strict=True)), k)

    def row_of(self, labels: Array | int, nodes: Array) -> Array:
        """Where nodes hold labels, or ``EMPTY``."""
        keys, rows = self._index
        sought = nodes.astype(np.int64) << 32 | labels
        places = np.minimum(np.searchsorted(keys, sought), len(keys) - 1)
        return np.where(keys[places] == sought, rows[places], EMPTY)

    def widened(
        self, offers: Iterable[tuple[Array | int, Array]], most: int = _MOST_NEW
    ) -> "Slots":
        """With more labels at some nodes. An offer is taken whole, or not at all."""
        table, count = self.labels[: self.depth].copy(), self.labels.shape[1]
        before = (table != EMPTY).sum(axis=0)
        filled = before.copy()
        for labels, nodes in offers:
            new = (table[:, nodes] != labels).all(axis=0)
            labels, nodes = np.broadcast_to(labels, new.shape)[new], nodes[new]
            if (filled[nodes] < before[nodes] + most).all():
                if (filled[nodes] == len(table)).any():
                    table = np.vstack([table, np.full(count, EMPTY)])
                table[filled[nodes], nodes] = labels
                filled[nodes] += 1
        return Slots(np.vstack([table, self.labels[self.depth :]]), len(table))

    @cached_property
    def _index(self) -> tuple[Array, Array]:
        nodes, rows = np.nonzero(self.labels.T != EMPTY)
        keys = nodes.astype(np.int64) << 32 | self.labels[rows, nodes]
        order = np.argsort(keys, kind="stable")
        return keys[order], rows[order]
