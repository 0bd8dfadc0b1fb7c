"""The labelling LP, by a first-order method.

Each node has *shares* of the labels. Each link has *potentials*, one for each label, that never
differ by more than its weight and, on an arc, never fall as the label rises. So a link costs at
least its potential at its tail's label, less that at its head's. Summed up, each node pays a
*price* for its label, and the sum of each node's least price is a lower bound. Links at terminals
need no potentials: their cost is a price already. A deleted node pays its weight, and has the least
potential as a tail and the greatest as a head. On two-way edges this is the relaxation of
Călinescu, Karloff and Rabani.

The method is PDHG with reflection, Halpern's anchor and restarts (Lu and Yang, 2024). It only
suggests potentials: they are rounded and clamped, and the bound is summed in whole numbers.
Each step prices every label. Adding them on demand would save little: a node needs few labels in
the solution, but the bound is tight only once most of them have potentials.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
from scipy.sparse import csr_array, kron

from dmwc_ref.fast.arrays import Array
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.instance import INF

_STEPS, _SMOOTHING = 25, 20
#: Up to this weight of a cut, single precision tells a weight of 1, at twice the speed.
_SINGLE_UP_TO = 50_000
_NEVER = 2**62


@dataclass(frozen=True)
class Point:
    """Arrays have a row for each label, and a column for each inner node or inner link.

    On arcs, and in kind vertex, potentials count from 0, and their last row is the greatest.
    """

    shares: Array
    potentials: Array
    #: How much longer the potentials' steps are than the shares'.
    balance: float = 1.0


class Relaxation:
    def __init__(self, graph: LabelGraph, upper: int) -> None:
        """``upper`` is the weight of some cut."""
        self._graph, k = graph, graph.k
        self._type = np.float32 if upper <= _SINGLE_UP_TO else np.float64
        self.links = np.flatnonzero((graph.tails >= k) & (graph.heads >= k))
        self._arcs = int(np.count_nonzero(~graph.two_way[self.links]))
        self._topped = len(self.links) if graph.of_vertices else self._arcs
        self._fixed, prices = _terminal_prices(graph)
        self.allowed: Array = prices < INF
        self._terminal_prices = np.where(self.allowed, np.minimum(prices, upper + 1), 0)
        # To tell a weight of 1 beside large ones, the shares have to take long steps.
        self._balances = min(0.15, 500 / (upper + 1)), 10

        size, weights = graph.size - k, graph.link_weights[self.links]
        tails, heads = graph.tails[self.links] - k, graph.heads[self.links] - k
        ends = np.r_[tails, heads], np.tile(np.arange(len(tails)), 2)
        self._incidence = csr_array((np.repeat([1, -1], len(tails)), ends), (size, len(tails)))
        self._weights, self._firm = np.minimum(weights, 2 * upper + 1), weights > upper
        total = (abs(self._incidence) @ self._weights + self._terminal_prices).max() + 1
        #: The exact potentials count in such parts of a weight, so that no price leaves 62 bits.
        self.denominator = 2 ** min(size.bit_length() + 8, 61 - int(total).bit_length())
        assert self.denominator >= 1

        # Diagonal steps after Pock and Chambolle, longer on heavy links and shorter at hubs.
        degree, finite = np.bincount(ends[0], minlength=size), graph.weights[graph.weights <= upper]
        unit = max(1.0, np.sqrt(finite).mean() ** 2 if len(finite) else 1)
        crowd = np.minimum(degree[tails], degree[heads])
        strength = unit * np.sqrt(np.where(self._firm, 1 / crowd, weights / unit))
        self._share_step = 1 / np.maximum(abs(self._incidence) @ strength, unit / 10)
        self._spread = _spread(graph, self._incidence, self._arcs).astype(self._type)
        self._difference = self._spread.T.tocsr()
        self._potential_step = strength / np.where(
            graph.two_way[self.links], 2, 2 + graph.of_vertices
        )

    def start(self, labelling: Array) -> Point:
        labels = np.arange(len(self.allowed))[:, None]
        shares = (labels == labelling[self._graph.k :]).astype(self._type)
        return Point(shares, np.zeros((len(labels), len(self.links)), self._type))

    def whole(self, point: Point) -> Array:
        """The kept labels' potentials in whole parts, within their limits whatever the rounding."""
        limit = self._weights.astype(np.int64) * self.denominator
        scaled = np.nan_to_num(point.potentials.astype(float)) * self.denominator
        scaled[:, self._topped :] += limit[self._topped :] / 2
        whole: Array = np.clip(scaled.round().astype(np.int64), 0, limit)
        if self._arcs:
            on_arcs, k = whole[:, : self._arcs], self._graph.k
            on_arcs[k], on_arcs[k + 1] = 0, on_arcs.max(axis=0)
        return whole[: self._graph.labels]

    def bound(self, point: Point, allowed: Array) -> tuple[int, float]:
        """What no labelling by allowed labels is under: exactly, and before it is rounded up."""
        prices = self._terminal_prices.astype(np.int64) * self.denominator
        whole = self.whole(point)
        prices[: len(whole)] += (self._incidence @ whole.T).T
        if self._graph.of_vertices:
            prices[-1] += self._incidence.maximum(0) @ whole.min(axis=0)
            prices[-1] += self._incidence.minimum(0) @ whole.max(axis=0)
        least = sum(np.where(allowed, prices, _NEVER).min(axis=0).tolist())
        return self._fixed - (-least // self.denominator), self._fixed + least / self.denominator

    def estimate(self, point: Point) -> float:
        """The cost of the shares: about what the bound can reach, and seldom less."""
        drop = (self._difference @ point.shares.ravel()).reshape(point.potentials.shape)
        deleted = np.maximum(drop, 0).sum(axis=0)
        deleted[: self._topped] += np.minimum(drop[-1, : self._topped], 0)
        # An undeletable link is charged what the potentials say that it is worth.
        weights = np.where(self._firm, np.ptp(point.potentials, axis=0), self._weights)
        paid = (self._terminal_prices * point.shares).sum()
        return float(self._fixed + paid + (weights * np.maximum(deleted, 0)).sum())

    def stakes(self, point: Point, doubts: Array) -> Array:
        """Rows of doubts about the nodes, weighed by their load and by the doubts around them."""
        touches, around = abs(self._incidence), doubts.T
        degree = np.maximum(touches.sum(axis=1), 1)[:, None]
        for _ in range(_SMOOTHING):
            around = touches @ (touches.T @ around) / (2 * degree)
        load = touches @ np.ptp(point.potentials, axis=0) + 1e-3
        # Hubs first: a choice inside a chain is evaded by moving the cut along it.
        stakes: Array = doubts * (around.T + 1e-9) * load * np.maximum(degree.T - 2, 0.1) ** 2
        return stakes

    def points(self, point: Point, allowed: Array) -> Iterator[Point]:
        """Ever better points, some steps apart."""
        balance, kind = point.balance, self._type
        prices = np.where(allowed, self._terminal_prices, 1e20).astype(kind)
        limits, levels = self._weights.astype(kind), np.zeros(prices.shape[1], kind)
        tops = point.potentials[-1, : self._topped].copy()
        shares, potentials, steps = point.shares, point.potentials, 0
        while True:
            down = (self._share_step / balance).astype(kind)
            up = (self._potential_step * balance).astype(kind)
            anchor, first, last = Point(shares, potentials), 0.0, INF
            for age in count(1):
                pull = (self._spread @ potentials.ravel()).reshape(shares.shape)
                pull += prices
                pull *= down
                new_shares = _onto_simplex(np.subtract(shares, pull, out=pull), levels)
                far_shares = 2 * new_shares - shares
                new = (self._difference @ far_shares.ravel()).reshape(potentials.shape)
                new *= up
                new += potentials
                _within_limits(new, limits, tops)
                steps += 1
                if age == 1 or age % _STEPS == 0:
                    moved = self._norms(new_shares - shares, new - potentials)
                    error = float(np.hypot(moved[0] * balance**0.5, moved[1] / balance**0.5))
                    first = first or error
                    if age > 1:
                        yield Point(new_shares, new, balance)
                        if error <= first / 5 or last < error < 0.8 * first or age > 0.36 * steps:
                            break
                        last = error
                new *= 2
                new -= potentials
                shares = _anchored(far_shares, anchor.shares, age)
                potentials = _anchored(new, anchor.potentials, age)
            shares, potentials = new_shares, new
            moved = self._norms(shares - anchor.shares, potentials - anchor.potentials)
            if min(moved) > 1e-4:
                balance = float(np.clip((balance * moved[1] / moved[0]) ** 0.5, *self._balances))

    def _norms(self, shares: Array, potentials: Array) -> tuple[float, float]:
        return (
            float((np.square(shares).sum(axis=0) / self._share_step).sum() ** 0.5),
            float((np.square(potentials).sum(axis=0) / (self._potential_step + 1e-9)).sum() ** 0.5),
        )


def _spread(graph: LabelGraph, incidence: Any, arcs: int) -> Any:
    """The matrix that turns potentials into prices."""
    k, rows = graph.k, graph.labels + graph.of_vertices
    label, on_arc = np.arange(rows), np.arange(incidence.shape[1]) < arcs

    def block(prices: Array, potentials: Array, links: Any) -> Any:
        return kron(
            csr_array((np.ones(len(prices)), (prices, potentials)), (rows, rows)), links, "csr"
        )

    matrix = block(label[:k], label[:k], incidence)
    if graph.diamond:
        matrix += block(label[k : k + 2], label[k : k + 2], incidence * ~on_arc)
        matrix += block(label[[k + 1]], label[-1:], incidence * on_arc)
    if graph.of_vertices:
        matrix += block(label[-1:], label[-1:], incidence.minimum(0))
    return matrix


def _terminal_prices(graph: LabelGraph) -> tuple[int, Array]:
    """What the links between terminals cost, and what the others at terminals cost each node."""
    leaving, entering = graph.tails < graph.k, graph.heads < graph.k
    links = np.flatnonzero(leaving ^ entering)
    tails, heads = graph.tails[links], graph.heads[links]
    prices, weights = np.zeros((graph.labels + graph.of_vertices, graph.size)), graph.link_weights
    if graph.of_vertices:
        prices[-1] = graph.weights
    for label, row in enumerate(prices[: graph.labels]):
        before, after = (np.where(end < graph.k, end, label) for end in (tails, heads))
        costs = np.where(graph.breaks(before, after, links), weights[links], 0)
        row += np.bincount(np.maximum(tails, heads), costs, graph.size)
    return sum(map(int, weights[leaving & entering])), prices[:, graph.k :]


def _anchored(far: Array, anchor: Array, age: int) -> Array:
    far *= age
    far += anchor
    far *= 1 / (age + 1)
    return far


def _onto_simplex(values: Array, levels: Array) -> Array:
    """Lower each column to a sum of 1. The last step's levels mostly need one Newton step."""
    highest = values.max(axis=0)
    np.clip(levels, highest - 1, highest - 1 / len(values), out=levels)
    above = values > levels
    levels[:] = ((values * above).sum(axis=0) - 1) / np.maximum(
        above.sum(axis=0, dtype=np.int16), 1
    )
    shares: Array = np.maximum(values - levels, 0)
    if len(off := np.flatnonzero(shares.sum(axis=0) > 1.001)):
        sums = np.sort(values[:, off], axis=0)[::-1].cumsum(axis=0)
        levels[off] = ((sums - 1) / np.arange(1, len(values) + 1)[:, None]).max(axis=0)
        shares[:, off] = np.maximum(values[:, off] - levels[off], 0)
    return shares


def _within_limits(potentials: Array, limits: Array, tops: Array) -> None:
    """Project in place. A link's top meets the potentials that are above it at their mean."""
    topped = len(tops)
    half, centred = limits[topped:] / 2, potentials[:, topped:]
    np.minimum(np.maximum(centred, -half, out=centred), half, out=centred)
    if topped:
        lower, top = potentials[:-1, :topped], potentials[-1, :topped]
        np.maximum(lower, 0, out=lower)
        above = (lower > tops).astype(tops.dtype)
        tops[:] = (top + (above * lower).sum(axis=0)) / (1 + above.sum(axis=0))
        np.minimum(np.maximum(tops, 0, out=tops), limits[:topped], out=tops)
        np.minimum(lower, tops, out=lower)
        top[:] = tops
