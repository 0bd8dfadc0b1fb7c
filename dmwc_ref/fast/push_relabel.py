"""A minimum cut by Goldberg and Tarjan's push-relabel method.

Unlike SciPy's flow, it takes capacities of any size and can be interrupted. It works in phases,
each of which starts from exact distances to the sink. In a wide graph, such as a grid, a phase
discharges all active nodes at once, in *waves* of array operations. On a long path the waves would
never catch up with each other, so there it discharges one node at a time, the highest first.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable
from itertools import count

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from dmwc_ref.fast.arrays import Array

#: A wave costs as much as this many arcs, on top of those that it scans.
_WAVE_COST = 1500
#: A phase of waves lasts until it has cost this much for each arc.
_PASSES_PER_PHASE = 2
#: A graph is long if it has fewer arcs than this for each level below its highest active node.
_ARCS_PER_LEVEL = 50
#: A wide graph may hold many long paths, so one phase in this many goes node by node all the same.
_PHASES_PER_TURN = 50
#: A phase that goes node by node looks up from its work after this many.
_NODES_PER_PAUSE = 5000


class _Levels:
    """The nodes by their heights. The number of nodes is the height of those that are cut off."""

    def __init__(self, heights: Array) -> None:
        self.heights: list[int] = heights.tolist()
        self._nodes_at: dict[int, set[int]] = defaultdict(set)
        for v in np.flatnonzero(heights < len(heights)).tolist():
            self._nodes_at[self.heights[v]].add(v)

    def lift(self, v: int, height: int) -> None:
        """If v leaves a gap, then no node above it can reach the sink."""
        cut_off = len(self.heights)
        level = self.heights[v]
        if level >= cut_off:
            return
        self._nodes_at[level].remove(v)
        if self._nodes_at[level] and height < cut_off:
            self._nodes_at[height].add(v)
            self.heights[v] = height
            return
        self.heights[v] = cut_off
        if not self._nodes_at[level]:
            for higher in count(level + 1):
                above = self._nodes_at.pop(higher, None)
                if not above:
                    break
                for w in above:
                    self.heights[w] = cut_off


class Preflow:
    """The residual graph has one arc for each ordered pair of neighbours, sorted by their tails.

    The capacities are NumPy's integers if twice their sum fits, and else Python's own.
    """

    def __init__(self, tails: Array, heads: Array, capacities: Array, size: int) -> None:
        keys = np.r_[tails, heads].astype(np.int64) * size + np.r_[heads, tails]
        pairs, pair_of_arc = np.unique(keys, return_inverse=True)
        tails, heads = np.divmod(pairs, size)
        self._size = size
        self._heads = heads
        self._first = np.searchsorted(tails, np.arange(size + 1))
        self._reverse = np.searchsorted(pairs, heads * size + tails)
        self._room = np.zeros(len(pairs), capacities.dtype)
        np.add.at(self._room, pair_of_arc[: len(capacities)], capacities)
        self._excess = np.zeros(size, capacities.dtype)

    def sink_side(self, source: int, sink: int, pause: Callable[[], None]) -> Array:
        """For each node, whether every minimum cut leaves it with the sink. ``pause`` may raise."""
        leaving = np.arange(self._first[source], self._first[source + 1])
        self._push(leaving, self._room[leaving])
        phases = count(1)
        while True:
            pause()
            heights = self._distances_to(sink)
            active = self._active(np.arange(self._size), heights)
            if not len(active):
                return heights < self._size
            is_long = _ARCS_PER_LEVEL * heights[active].max() > len(self._heads)
            if is_long or next(phases) % _PHASES_PER_TURN == 0:
                self._node_by_node(active, _Levels(heights), pause)
            else:
                self._in_waves(active, heights)

    def _push(self, arcs: Array, amounts: Array) -> None:
        self._room[arcs] -= amounts
        self._room[self._reverse[arcs]] += amounts
        np.add.at(self._excess, self._heads[arcs], amounts)

    def _distances_to(self, sink: int) -> Array:
        """The number of nodes stands for infinity. A full arc is bent to the sink, to hide it."""
        ends = np.where(self._room[self._reverse] > 0, self._heads, sink).astype(np.int32)
        parts = np.ones(len(ends)), ends, self._first.astype(np.int32)
        backwards = csr_array(parts, shape=(self._size, self._size))
        distances: Array = np.minimum(dijkstra(backwards, indices=sink), self._size)
        return distances.astype(np.int64)

    def _active(self, nodes: Array, heights: Array) -> Array:
        """Those that have excess, and may still reach the sink."""
        levels = heights[nodes]
        active: Array = nodes[(self._excess[nodes] > 0) & (levels > 0) & (levels < self._size)]
        return active

    def _in_waves(self, active: Array, heights: Array) -> None:
        """Two nodes never push along one edge at once, since flow only goes downhill."""
        work = 0
        while len(active) and work < _PASSES_PER_PHASE * len(self._heads):
            degrees = self._first[active + 1] - self._first[active]
            starts = np.cumsum(degrees) - degrees
            owners = np.repeat(np.arange(len(active)), degrees)
            arcs = np.arange(len(owners)) + (self._first[active] - starts)[owners]
            heads = self._heads[arcs]
            levels = heights[heads]

            # Each node fills its downhill arcs in turn, for as long as its excess lasts.
            room = np.where(levels < heights[active][owners], self._room[arcs], 0)
            earlier = np.cumsum(room) - room
            left = (self._excess[active] + earlier[starts])[owners] - earlier
            amounts = np.minimum(np.maximum(left, 0), room)
            self._excess[active] -= np.add.reduceat(amounts, starts)
            self._push(arcs, amounts)

            lowest = np.minimum.reduceat(np.where(self._room[arcs] > 0, levels, self._size), starts)
            heights[active] = np.minimum(lowest + 1, self._size)
            active = self._active(_distinct(active, heads[amounts > 0]), heights)
            work += _WAVE_COST + len(arcs)

    def _node_by_node(self, active: Array, levels: _Levels, pause: Callable[[], None]) -> None:
        """The highest node first, until the heights are worth computing anew.

        A node serves its neighbours from the lowest up, and rises as far as that takes. So one sort
        does the work of many relabellings, each of which would scan all its arcs.
        """
        size = self._size
        heights = levels.heights
        first = self._first.tolist()
        heads = self._heads.tolist()
        reverse = self._reverse.tolist()
        room = self._room.tolist()
        excess = self._excess.tolist()
        waiting = sorted((-heights[v], v) for v in active.tolist())
        relabelled_arcs = 0
        for turn in count(1):
            if not waiting or relabelled_arcs > len(heads) // 2:
                break
            if turn % _NODES_PER_PAUSE == 0:
                pause()
            _, v = heapq.heappop(waiting)
            leaving = range(first[v], first[v + 1])
            ways_out = sorted((heights[heads[arc]], arc) for arc in leaving if room[arc])
            before = heights[v]
            for height, arc in ways_out:
                if height >= heights[v]:
                    levels.lift(v, height + 1)
                if heights[v] >= size:
                    break
                w = heads[arc]
                if height > 0 and not excess[w]:
                    heapq.heappush(waiting, (-height, w))
                amount = min(excess[v], room[arc])
                room[arc] -= amount
                room[reverse[arc]] += amount
                excess[w] += amount
                excess[v] -= amount
                if not excess[v]:
                    break
            if excess[v]:
                levels.lift(v, size)
            if heights[v] > before:
                relabelled_arcs += len(ways_out)
        self._room[:] = room
        self._excess[:] = excess


def _distinct(some: Array, others: Array) -> Array:
    """The union of two arrays, by one sort. It is taken once in every wave."""
    nodes = np.sort(np.concatenate([some, others]))
    is_new = np.ones(len(nodes), bool)
    is_new[1:] = nodes[1:] != nodes[:-1]
    distinct: Array = nodes[is_new]
    return distinct
