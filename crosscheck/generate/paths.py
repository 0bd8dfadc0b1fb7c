"""The one graph search of ``crosscheck``. The oracles and the verifier keep their own."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Set

from dmwc_ref import Instance, Kind

#: The vertex that a step leaves, and the element that would stop it.
Step = tuple[int, int]
NOTHING: frozenset[int] = frozenset()


class Paths:
    """An instance's graph, less whatever elements a call names."""

    def __init__(self, instance: Instance, backwards: bool = False, two_way: bool = False) -> None:
        self._onward: dict[int, list[tuple[int, int]]] = defaultdict(list)
        by_edge = instance.kind is Kind.EDGE
        for number, (u, v, _, both) in enumerate(instance.edges, 1):
            if both or two_way or not backwards:
                self._onward[u].append((v, number if by_edge else v))
            if both or two_way or backwards:
                self._onward[v].append((u, number if by_edge else u))
        #: The vertices that all searches so far have visited.
        self.work = 0

    def search(
        self, sources: Iterable[int], without: Set[int] = NOTHING, sinks: Collection[int] = ()
    ) -> dict[int, Step | None]:
        """Each vertex reached, in breadth-first order, with the step to it. It ends at a sink."""
        came_by: dict[int, Step | None] = dict.fromkeys(sources)
        queue = list(came_by)
        onward = self._onward
        for u in queue:
            self.work += 1
            for v, element in onward[u]:
                if v not in came_by and element not in without:
                    came_by[v] = (u, element)
                    if v in sinks:
                        return came_by
                    queue.append(v)
        return came_by

    def reach(self, sources: Iterable[int], without: Set[int] = NOTHING) -> frozenset[int]:
        return frozenset(self.search(sources, without))

    def shortest(
        self, sources: Iterable[int], without: Set[int], sinks: Collection[int]
    ) -> list[Step]:
        """The steps of a path from a source to a sink; none if there is no path."""
        return self.steps_to_sink(self.search(sources, without, sinks), sinks)

    @staticmethod
    def steps_to_sink(came_by: dict[int, Step | None], sinks: Collection[int]) -> list[Step]:
        """The path with which a search ended, if it ended at a sink."""
        last = next(reversed(came_by))
        steps = []
        step = came_by[last] if last in sinks else None
        while step:
            steps.append(step)
            step = came_by[step[0]]
        return steps[::-1]

    def between(self, terminals: Collection[int], without: Set[int]) -> list[Step]:
        """The steps of a path from one terminal to another; none if there is no path."""
        sinks = set(terminals)
        for terminal in terminals:
            if steps := self.shortest([terminal], without, sinks):
                return steps
        return []

    def leaving(self, vertices: Collection[int]) -> set[int]:
        """The elements that would stop the steps out of some vertices."""
        return {x for u in vertices for v, x in self._onward[u] if v not in vertices}

    def next_to(self, vertices: Iterable[int]) -> set[int]:
        return {v for u in vertices for v, _ in self._onward[u]}
