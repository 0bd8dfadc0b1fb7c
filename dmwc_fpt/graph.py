"""The paper's setting (Section 2): a digraph, its terminals T, and the undeletable set V∞ ⊇ T."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import NamedTuple, TypeAlias

Vertices: TypeAlias = frozenset[int]
Neighbours: TypeAlias = Mapping[int, Sequence[int]]
NOTHING: Vertices = frozenset()


class Graph(NamedTuple):
    """Every deletable vertex costs 1. Loops and repeated arcs mean nothing, and are dropped."""

    successors: Neighbours
    predecessors: Neighbours
    terminals: Vertices
    undeletable: Vertices

    @staticmethod
    def of(
        vertices: Iterable[int],
        arcs: Iterable[tuple[int, int]],
        terminals: Iterable[int] = (),
        undeletable: Iterable[int] = (),
    ) -> Graph:
        successors: dict[int, list[int]] = {v: [] for v in vertices}
        predecessors: dict[int, list[int]] = {v: [] for v in successors}
        for u, v in dict.fromkeys(arcs):
            if u != v:
                successors[u].append(v)
                predecessors[v].append(u)
        fixed = frozenset(terminals)
        return Graph(successors, predecessors, fixed, fixed.union(undeletable))

    @property
    def vertices(self) -> Set[int]:
        return self.successors.keys()

    def arcs(self) -> list[tuple[int, int]]:
        return [(u, v) for u, heads in self.successors.items() for v in heads]

    def reversed(self) -> Graph:
        return Graph(self.predecessors, self.successors, self.terminals, self.undeletable)

    def protecting(self, vertices: Iterable[int]) -> Graph:
        """The same graph with more vertices of infinite weight."""
        undeletable = self.undeletable.union(vertices)
        return Graph(self.successors, self.predecessors, self.terminals, undeletable)

    def without(self, gone: Set[int]) -> Graph:
        def rest(near: Neighbours) -> Neighbours:
            return {u: [v for v in near[u] if v not in gone] for u in near if u not in gone}

        ahead = rest(self.successors)
        behind = ahead if self.predecessors is self.successors else rest(self.predecessors)
        return Graph(ahead, behind, self.terminals - gone, self.undeletable - gone)

    def underlying(self) -> Graph:
        """G*, the undirected graph: every arc in both directions."""
        both = {v: list({*self.successors[v], *self.predecessors[v]}) for v in self.successors}
        return Graph(both, both, self.terminals, self.undeletable)

    def reach(self, sources: Iterable[int], without: Set[int] = NOTHING) -> set[int]:
        """R⁺ of ``sources`` in the graph less ``without``."""
        reached = {v for v in sources if v not in without}
        queue = list(reached)
        for u in queue:
            for v in self.successors[u]:
                if v not in reached and v not in without:
                    reached.add(v)
                    queue.append(v)
        return reached
