"""The labelling LP over the labels that the nodes hold, and its bounds in whole numbers.

The primal variable y[v, l] says how far node v has label l. The dual variables are *potentials*
π[e, l], for each link e = (u, v) and each label. They differ by at most the link's weight, and on
an arc are least at unreached and greatest at stranded. So the link costs at least π[e, l] - π[e,
l'] if u has label l and v has l'. Summed over the links, each node pays a *price* for its label:

    price[v, l] = cost[v, l] + Σ_{e leaves v} π[e, l] - Σ_{e enters v} π[e, l]

No labelling costs less than the sum of the nodes' least prices, their *minima*. A link at a
terminal needs no potentials, as it is part of cost[v, l]. A deleted node has its weight as its
cost, and takes the least potential as a tail and the greatest as a head.

A link has a row of potentials for each slot of its tail; any other label has the least there.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from dmwc_ref.fast.arrays import Array, matrix_of
from dmwc_ref.fast.labelling import settings
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.fast.labelling.slots import EMPTY, Slots
from dmwc_ref.instance import INF

#: A node, a mask of labels, and whether the node has one of them.
Choice = tuple[int, Array, bool]
#: Exact prices have at most this many bits, so that one of 62 bits is above them all.
_PRICE_BITS = 61
_ABOVE_ALL = 2**62


@dataclass(frozen=True)
class Point:
    """Arrays have a row for each slot, and a column for each inner node or inner link.

    On arcs, and in kind vertex, potentials count from 0, and their last row is their maximum. On
    the other links they count from half the weight.
    """

    slots: Slots
    primal: Array
    potentials: Array
    #: How much longer the potentials' steps are than the primal ones.
    primal_weight: float = 1.0

    def reach(self, graph: LabelGraph) -> Array:
        """The primal variables, with that of stranded counted for each terminal too."""
        reach = self.primal.copy()
        depth = self.slots.depth
        if graph.diamond:
            is_held = self.slots.labels[:depth] != EMPTY
            reach[:depth] += np.where(is_held, reach[self.slots.stranded_row], 0)
        return reach


@dataclass(frozen=True)
class Dual:
    """Potentials from 0 and minima, in whole parts. The bound is ``value`` rounded up."""

    potentials: Array
    minima: Array
    bound: int
    value: float


class Program:
    """Its nodes and links are the *inner* ones: no terminals, and no links at them."""

    def __init__(
        self, graph: LabelGraph, upper: int, slots: Slots, denominator: int | None
    ) -> None:
        """``upper`` is the weight of some cut. The denominator may be a costlier cut's."""
        self.graph = graph
        self.upper = upper
        self.slots = slots
        self.size = graph.size - graph.k

        from_terminal = graph.tails < graph.k
        to_terminal = graph.heads < graph.k
        inner = np.flatnonzero(~from_terminal & ~to_terminal)
        self._at_one_terminal = np.flatnonzero(from_terminal ^ to_terminal)
        #: What the links between two terminals weigh. Every cut holds them.
        self.fixed = sum(map(int, graph.link_weights[from_terminal & to_terminal]))

        self.tails = graph.tails[inner] - graph.k
        self.heads = graph.heads[inner] - graph.k
        #: How many links are arcs, and how many have a row for their maximum. These come first.
        self.arcs = int(np.count_nonzero(~graph.two_way[inner]))
        self.with_maximum = len(inner) if graph.of_vertices else self.arcs
        #: The links that weigh more than the known cut, so that their exact weights do not matter.
        self.weights = np.minimum(graph.link_weights[inner], 2 * upper + 1)
        self.too_heavy = self.weights > upper

        self.incidence = self._incidence()
        self._costs = np.array([self._cost(row) for row in slots.labels])
        #: The matrix A that turns potentials into prices.
        self.to_prices = self._to_prices()
        #: Exact prices count in such parts of a weight.
        self.denominator = denominator or self._finest_denominator()

    def costs(self, choices: tuple[Choice, ...], label: int | None = None) -> Array:
        """What each slot costs without the inner links, or one label does. Infinite if barred."""
        if label is None:
            labels = self.slots.labels
            costs = self._costs.copy()
        else:
            labels = np.full((1, self.size), label)
            costs = self._cost(labels[0])[None]
        for node, mask, among in choices:
            costs[mask[labels[:, node]] != among, node] = INF
        return costs

    def dual(self, point: Point, costs: Array) -> Dual:
        """A bound for the labels that are held. It is valid whatever the point is."""
        potentials = self._feasible_potentials(point)
        prices = self.in_parts(costs) + (self.to_prices @ potentials.ravel()).reshape(costs.shape)
        return self.summed(potentials, prices.min(axis=0, where=costs < INF, initial=_ABOVE_ALL))

    def summed(self, potentials: Array, minima: Array) -> Dual:
        total = self.fixed * self.denominator + sum(minima.tolist())
        rounded_up = -(-total // self.denominator)
        return Dual(potentials, minima, rounded_up, total / self.denominator)

    def in_parts(self, weights: Array) -> Array:
        """An infinite weight becomes 0."""
        return np.where(weights < INF, weights, 0).astype(np.int64) * self.denominator

    def _feasible_potentials(self, point: Point) -> Array:
        """Rounded to whole parts, and forced to meet the dual's constraints."""
        count = self.with_maximum
        scaled = np.nan_to_num(point.potentials.astype(float)) * self.denominator
        scaled[:, count:] += self.weights[count:] * (self.denominator / 2)
        whole: Array = np.clip(scaled.round().astype(np.int64), 0, self.in_parts(self.weights))
        np.minimum(whole[:, :count], whole[-1, :count], out=whole[:, :count])
        if self.arcs:
            whole[self.slots.stranded_row, : self.arcs] = whole[-1, : self.arcs]
            whole[self.slots.unreached_row, : self.arcs] = 0
        return whole

    def _incidence(self) -> Any:
        """A column for each link, with 1 at its tail and -1 at its head."""
        count = len(self.tails)
        nodes = np.r_[self.tails, self.heads]
        links = np.tile(np.arange(count), 2)
        return matrix_of(np.repeat([1, -1], count), nodes, links, (self.size, count))

    def _finest_denominator(self) -> int:
        largest_price = int((abs(self.incidence) @ self.weights).max() + self.upper + 2)
        bits = min(
            self.size.bit_length() + settings.EXTRA_BITS, _PRICE_BITS - largest_price.bit_length()
        )
        assert bits >= 0
        return 1 << bits

    def _cost(self, labels: Array) -> Array:
        """What each inner node pays for a label: its links at terminals, or its own weight."""
        graph = self.graph
        if graph.of_vertices and labels[0] == graph.deleted:
            costs = graph.weights[graph.k :]
        else:
            links = self._at_one_terminal
            tails = graph.tails[links]
            heads = graph.heads[links]
            labelling = np.r_[np.arange(graph.k), labels]
            broken = graph.breaks(labelling[tails], labelling[heads], links)
            payers = np.maximum(tails, heads)[broken] - graph.k
            costs = np.bincount(payers, graph.link_weights[links[broken]], self.size)
        is_possible = (costs < INF) & (labels != EMPTY)
        return np.where(is_possible, np.minimum(costs, self.upper + 1), INF)

    def _to_prices(self) -> Any:
        """A row for each slot of each node, and a column for each potential."""
        graph = self.graph
        labels = self.slots.labels
        count = len(self.tails)
        # One entry for each link, and each label that its tail holds.
        tail_rows, links = np.nonzero(labels[:, self.tails] != EMPTY)
        tails = self.tails[links]
        heads = self.heads[links]
        label = labels[tail_rows, tails]
        head_rows = self.slots.row_of(label, heads)

        # On an arc, stranded has the maximum as its potential, and unreached has 0.
        on_arc = links < self.arcs
        potential_rows = np.where(on_arc & (label == graph.stranded), len(labels) - 1, tail_rows)
        potentials = potential_rows * count + links
        is_used = ~(on_arc & (label == graph.unreached))
        at_tail = is_used & (label != graph.deleted)
        at_head = is_used & (head_rows != EMPTY)

        tail_prices = (tail_rows * self.size + tails)[at_tail]
        head_prices = (head_rows * self.size + heads)[at_head]
        return matrix_of(
            np.repeat([1, -1], [len(tail_prices), len(head_prices)]),
            np.r_[tail_prices, head_prices],
            np.r_[potentials[at_tail], potentials[at_head]],
            (labels.size, len(labels) * count),
        )
