"""An instance as arrays, for SciPy's searches."""

from collections.abc import Iterable, Iterator
from operator import itemgetter
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, dijkstra

from dmwc_ref.deadline import Deadline
from dmwc_ref.fast.arrays import Array, columns, on_terminal_paths
from dmwc_ref.instance import INF, Instance, Kind

#: For up to this many, a search from each terminal costs less than the searches that serve all.
_FEW_TERMINALS = 16


class Network:
    """Arc i runs from ``tails[i]`` to ``heads[i]``, is part of edge ``edges[i]``, and is stopped by
    deleting ``elements[i]``. The arcs are sorted by tail. There is a vertex 0, which is a dead end.
    """

    def __init__(self, instance: Instance) -> None:
        tails, heads, two_way = columns(instance)
        back = np.flatnonzero(two_way)
        tails, heads = np.concatenate([tails, heads[back]]), np.concatenate([heads, tails[back]])
        order = np.argsort(tails, kind="stable")
        self.tails = tails[order]
        self.heads = heads[order]
        self.edges = np.concatenate([np.arange(instance.m), back])[order] + 1
        self.elements = self.edges if instance.kind is Kind.EDGE else self.heads
        self.terminals = instance.terminals
        self._size = instance.n + 1
        self._element_count = len(instance.elements) + 1
        self._first = np.zeros(self._size + 1, np.int32)
        np.cumsum(np.bincount(tails, minlength=self._size), out=self._first[1:])
        self._into_terminals = np.flatnonzero(np.isin(self.heads, self.terminals))
        self._open = self._matrix(np.ones(len(order)))

    def delete_only(self, cut: Iterable[int]) -> None:
        """Restore every element but these."""
        deleted = np.zeros(self._element_count, bool)
        deleted[list(cut)] = True
        self._open.indices[:] = np.where(deleted[self.elements], 0, self.heads)

    def has_cut(self, instance: Instance) -> bool:
        """Whether deleting all that can be deleted parts the terminals."""
        if instance.kind is Kind.VERTEX:
            undeletable = [
                *self.terminals,
                *(v for v, w in instance.vertex_weights.items() if w == INF),
            ]
        else:
            weights = list(map(itemgetter(2), instance.edges))
            undeletable = (
                [e for e, w in enumerate(weights, 1) if w == INF] if INF in weights else []
            )
        return not self.joins_terminals(np.isin(self.elements, undeletable))

    def joins_terminals(self, arcs: Array) -> bool:
        """Whether the marked arcs lead from a terminal to another."""
        ends = (self.tails[arcs], self.heads[arcs])
        terminals = np.array(self.terminals, np.int64)
        one_way = np.zeros(len(ends[0]), bool)
        return bool(on_terminal_paths(*ends, one_way, terminals, self._size).any())

    def stops(self, path: list[int]) -> list[int]:
        """The elements on a path between terminals, without those."""
        arcs = path if self.elements is self.edges else path[:-1]
        stops: list[int] = self.elements[arcs].tolist()
        return stops

    def close(self, arcs: list[int]) -> None:
        self._open.indices[arcs] = 0

    def ends_of_paths(self) -> tuple[list[int], list[int]]:
        """The terminals from which a path leads to another, and those to which one leads."""
        terminals = np.array(self.terminals, np.int64)
        if len(terminals) <= _FEW_TERMINALS:
            reaches = np.zeros((len(terminals), len(terminals)), bool)
            for place, source in enumerate(self.terminals):
                reaches[place] = breadth_first_order(self._open, source)[1][terminals] >= 0
            return terminals[reaches.any(axis=1)].tolist(), terminals[reaches.any(axis=0)].tolist()
        one_way = np.zeros(len(self.tails), bool)
        used = on_terminal_paths(self.tails, self.heads, one_way, terminals, self._size)
        sources = np.intersect1d(self.tails[used], terminals)
        sinks = np.intersect1d(self.heads[used], terminals)
        return sources.tolist(), sinks.tolist()

    def violations(self, source: int, limit: int) -> list[list[int]]:
        """Shortest open paths from a terminal to others, as arcs, each with its own last arc."""
        order, parent = breadth_first_order(self._open, source)
        last = self._into_terminals
        last = last[(self._open.indices[last] != 0) & (self.heads[last] != source)]
        last = last[(parent[self.tails[last]] >= 0) | (self.tails[last] == source)]
        if len(last) > limit:
            rank = np.empty(self._size, np.int32)
            rank[order] = np.arange(len(order))
            last = last[np.argsort(rank[self.tails[last]], kind="stable")[:limit]]
        return [self._path_to(arc, parent, self._open) for arc in last.tolist()]

    def violations_of(self, cut: Iterable[int], limit: int) -> list[list[int]]:
        """Paths that avoid a cut, up to ``limit`` from each terminal."""
        self.delete_only(cut)
        return [path for source in self.terminals for path in self.violations(source, limit)]

    def distances(self, lengths: Array) -> Iterator[Array]:
        """From each terminal to each vertex, under the given lengths of the elements."""
        matrix = self._matrix(lengths[self.elements])
        return (dijkstra(matrix, indices=source) for source in self.terminals)

    def short_paths(
        self, lengths: Array, shorter_than: float, deadline: Deadline
    ) -> list[list[int]]:
        """For each terminal and each arc into another, the shortest path that ends so, if short."""
        matrix = self._matrix(lengths[self.elements])
        last = self._into_terminals
        paths = []
        for source in self.terminals:
            deadline.check()
            distance, parent = dijkstra(matrix, indices=source, return_predecessors=True)
            short = distance[self.tails[last]] + matrix.data[last] < shorter_than
            ends = last[short & (self.heads[last] != source)]
            for arc in ends.tolist():
                deadline.check()
                paths.append(self._path_to(arc, parent, matrix))
        return paths

    def _matrix(self, lengths: Array) -> Any:
        # Built from its raw parts, the matrix keeps parallel arcs and arcs of length 0.
        return csr_array((lengths, self.heads.copy(), self._first), shape=(self._size, self._size))

    def _path_to(self, last: int, parent: Array, matrix: Any) -> list[int]:
        """Walk a search tree back to its root, along the shortest of parallel arcs."""
        path = [last]
        v = int(self.tails[last])
        while (u := int(parent[v])) >= 0:
            first = self._first[u]
            parallel = first + (matrix.indices[first : self._first[u + 1]] == v).nonzero()[0]
            path.append(int(parallel[matrix.data[parallel].argmin() if len(parallel) > 1 else 0]))
            v = u
        return path[::-1]
