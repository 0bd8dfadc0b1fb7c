"""The best labelling so far, and the ways to a better one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from dmwc_ref.fast.arrays import Array
from dmwc_ref.fast.labelling.expansion import improvements
from dmwc_ref.fast.labelling.graph import LabelGraph
from dmwc_ref.fast.labelling.program import Point


class Incumbent:
    def __init__(self, graph: LabelGraph) -> None:
        self._graph, self._random = graph, np.random.default_rng(0)
        self.labelling = graph.labelling(np.full(graph.size - graph.k, graph.k))
        self.cost = graph.cost(self.labelling)

    def round(self, point: Point) -> Array:
        """Try a labelling that is drawn from the shares."""
        graph, k, labels, depth = self._graph, self._graph.k, point.slots.labels, point.slots.depth
        nodes = np.arange(graph.size - k)
        if graph.diamond:
            claims = point.reach(graph)[[*range(depth), depth + 1]] > self._random.uniform(0.3, 0.7)
            count, first = claims.sum(axis=0), labels[claims.argmax(axis=0), nodes]
            wanted = np.where(count == 1, first, k + (count > 1))
        else:
            favour = self._random.uniform(0.5, 1, graph.labels + graph.of_vertices)
            wanted = labels[(point.shares * favour[labels]).argmax(axis=0), nodes]
        self._offer(labelling := graph.labelling(wanted))
        return labelling

    def polish(self, point: Point, shaking: bool) -> Iterator[None]:
        """Search locally with the labels that the LP doubts, perhaps on shaken weights first."""
        graph, labelling = self._graph, self.round(point)
        doubted = np.unique(point.slots.labels[abs(point.shares - 0.5) < 0.45])
        labels = self._random.permutation(doubted[doubted < graph.labels]).tolist()
        if shaking:
            shaken = graph.weights * self._random.integers(1, 30, len(graph.weights))
            start = self.labelling if self._random.random() < 0.5 else labelling
            for moved in improvements(replace(graph, weights=shaken), start, labels):
                labelling = moved
                yield
        yield from self.improve(labelling, labels)

    def improve(self, start: Array, labels: Sequence[int]) -> Iterator[None]:
        for labelling in improvements(self._graph, start, labels):
            self._offer(labelling)
            yield

    def _offer(self, labelling: Array) -> None:
        if (cost := self._graph.cost(labelling)) <= self.cost:
            self.labelling, self.cost = labelling, cost
