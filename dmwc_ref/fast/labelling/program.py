"""The labelling LP over the labels that the nodes hold, and its bounds in whole numbers.

Each node has *shares* of its labels. Each link has *potentials*, one for each label, that never
differ by more than its weight and, on an arc, never fall as the label rises. So a link costs at
least its potential at its tail's label, less that at its head's. Summed up, each node pays a
*price* for its label. Its *level* is its least price, and the sum of the levels is a lower bound.
Links at terminals need no potentials: their cost is a price already. A deleted node pays its
weight, and has the least potential as a tail and the greatest as a head. On two-way edges this is
the relaxation of Călinescu, Karloff and Rabani.

A link has a row of potentials for each slot of its tail; any other label has the least there.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from dmwc_ref.fast.arrays import Array
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.fast.labelling.slots import EMPTY, Slots
from dmwc_ref.instance import INF

#: A node, a mask of labels, and whether the node has one of them.
Choice = tuple[int, Array, bool]
_NEVER = 2**62


@dataclass(frozen=True)
class Point:
    """Arrays have a row for each slot, and a column for each inner node or inner link.

    On arcs, and in kind vertex, potentials count from 0, and their last row, the *top*, is the
    greatest. On the other links they count from the middle.
    """

    slots: Slots
    shares: Array
    potentials: Array
    #: How much longer the potentials' steps are than the shares'.
    balance: float = 1.0

    def reach(self, graph: LabelGraph) -> Array:
        """The shares, with that of stranded counted for each terminal too."""
        shares, depth = self.shares.copy(), self.slots.depth
        if graph.diamond:
            shares[:depth] += shares[depth + 1] * (self.slots.labels[:depth] != EMPTY)
        return shares


@dataclass(frozen=True)
class Dual:
    """Potentials from 0 and levels, in whole parts. The bound is ``value`` rounded up."""

    potentials: Array
    levels: Array
    bound: int
    value: float


class Program:
    def __init__(
        self, graph: LabelGraph, upper: int, slots: Slots, denominator: int | None
    ) -> None:
        """``upper`` is the weight of some cut. The denominator may be a dearer cut's."""
        self.graph, self.upper, self.slots, k = graph, upper, slots, graph.k
        leaving, entering = graph.tails < k, graph.heads < k
        links, self._outer = (
            np.flatnonzero(~leaving & ~entering),
            np.flatnonzero(leaving ^ entering),
        )
        self.tails, self.heads, self.size = (
            graph.tails[links] - k,
            graph.heads[links] - k,
            graph.size - k,
        )
        #: The arcs come first, and so do the links with a top.
        self.arcs = int(np.count_nonzero(~graph.two_way[links]))
        self.topped = len(links) if graph.of_vertices else self.arcs
        ends = np.r_[self.tails, self.heads], np.tile(np.arange(len(links)), 2)
        self.incidence = csr_array((np.repeat([1, -1], len(links)), ends), (self.size, len(links)))
        self.weights = np.minimum(graph.link_weights[links], 2 * upper + 1)
        self.firm = self.weights > upper
        self.fixed = sum(map(int, graph.link_weights[leaving & entering]))
        self._costs = np.array([self._cost(row) for row in slots.labels])
        self.spread = self._spread()
        total = (abs(self.incidence) @ self.weights).max() + upper + 2
        #: Exact prices count in such parts of a weight, so that none leaves 62 bits.
        self.denominator = denominator or 2 ** min(
            self.size.bit_length() + 8, 61 - int(total).bit_length()
        )
        assert self.denominator >= 1

    def costs(self, choices: tuple[Choice, ...], label: int | None = None) -> Array:
        """What each slot costs without the inner links, or one label does. Infinite if barred."""
        labels = self.slots.labels if label is None else np.full((1, self.size), label)
        costs = self._costs.copy() if label is None else self._cost(labels[0])[None]
        for node, mask, among in choices:
            costs[mask[labels[:, node]] != among, node] = INF
        return costs

    def dual(self, point: Point, costs: Array) -> Dual:
        """For the labels that are held. It keeps to the limits, whatever the point is."""
        scaled = np.nan_to_num(point.potentials.astype(float)) * self.denominator
        scaled[:, self.topped :] += self.weights[self.topped :] * (self.denominator / 2)
        whole = np.clip(scaled.round().astype(np.int64), 0, self.in_parts(self.weights))
        np.minimum(whole[:, : self.topped], whole[-1, : self.topped], out=whole[:, : self.topped])
        if self.arcs:
            unreached, stranded = self.slots.depth, self.slots.depth + 1
            whole[unreached, : self.arcs], whole[stranded, : self.arcs] = 0, whole[-1, : self.arcs]
        prices = self.in_parts(costs) + (self.spread @ whole.ravel()).reshape(costs.shape)
        return self.summed(whole, prices.min(axis=0, where=costs < INF, initial=_NEVER))

    def summed(self, potentials: Array, levels: Array) -> Dual:
        total, parts = self.fixed * self.denominator + sum(levels.tolist()), self.denominator
        return Dual(potentials, levels, -(-total // parts), total / parts)

    def in_parts(self, weights: Array) -> Array:
        """An infinite weight becomes 0."""
        return np.where(weights < INF, weights, 0).astype(np.int64) * self.denominator

    def _cost(self, labels: Array) -> Array:
        """What each inner node pays for a label: its links at terminals, or its own weight."""
        graph, links = self.graph, self._outer
        if graph.of_vertices and labels[0] == graph.labels:
            costs = graph.weights[graph.k :]
        else:
            tails, heads = graph.tails[links], graph.heads[links]
            labelling = np.r_[np.arange(graph.k), labels]
            broken = graph.breaks(labelling[tails], labelling[heads], links)
            payers, weights = np.maximum(tails, heads)[broken], graph.link_weights[links[broken]]
            costs = np.bincount(payers - graph.k, weights, self.size)
        return np.where((costs < INF) & (labels != EMPTY), np.minimum(costs, self.upper + 1), INF)

    def _spread(self) -> Any:
        """The matrix that turns potentials into prices."""
        graph, labels, count = self.graph, self.slots.labels, len(self.tails)
        rows, links = np.nonzero(labels[:, self.tails] != EMPTY)
        tails, heads = self.tails[links], self.heads[links]
        held, on_arc = labels[rows, tails], links < self.arcs
        theirs = self.slots.row_of(held, heads)
        columns = np.where(on_arc & (held == graph.k + 1), len(labels) - 1, rows) * count + links
        counts = ~(on_arc & (held == graph.k))
        at_tail, at_head = counts & (held != graph.labels), counts & (theirs != EMPTY)
        prices = np.r_[(rows * self.size + tails)[at_tail], (theirs * self.size + heads)[at_head]]
        signs = np.repeat([1, -1], [at_tail.sum(), at_head.sum()])
        places = prices.astype(np.int32), np.r_[columns[at_tail], columns[at_head]].astype(np.int32)
        return csr_array((signs, places), (labels.size, len(labels) * count))
