"""A flow of a few units from X to Y, and the furthest minimum separator S* of Lemma A.4.

A deletable vertex can carry one unit, and is then *full*. Undeletable vertices and arcs have no
limit. The textbook splits each vertex into an entry and an exit. Our search visits exits alone: a
step into a full vertex goes straight on, backwards, to the vertex that feeds it.

The appendix finds S* by a search backwards from Y. We search forwards only, and keep what we
learn: a vertex that cannot reach Y in the residual graph is *behind* the separator, and stays there
as X grows. The work is then local to X, and one flow serves a whole branch of Algorithm 3.
"""

from __future__ import annotations

from collections.abc import Iterable, Set
from typing import TypeAlias

from dmwc_fpt.graph import NOTHING, Graph, Vertices
from dmwc_ref.deadline import Deadline

#: For each vertex that a search has reached, the vertex before it and the one whose entry lay
#: between the two. The start has None.
_Steps: TypeAlias = dict[int, tuple[int, int] | None]


class Flow:
    """A maximum flow from a growing set of sources, given up on once it exceeds a limit.

    The flow also ends on leaving any vertex of ``outlets``. That changes no small separator if no
    small separator parts those vertices from Y.
    """

    def __init__(
        self, graph: Graph, sinks: Set[int], outlets: Set[int], deadline: Deadline
    ) -> None:
        self._deadline = deadline
        self._graph = graph
        self._sinks = sinks
        self._outlets = outlets
        self.value = 0
        self._behind: set[int] = set()  # X's side of S*, and the deleted vertices
        self._border: set[int] = set()  # full vertices that a vertex of X's side leads to
        self._feeders: dict[int, tuple[int, ...]] = {}  # for a vertex, where each unit came from
        self._deleted: Vertices = NOTHING

    def copy(self) -> Flow:
        twin = Flow(self._graph, self._sinks, self._outlets, self._deadline)
        twin.value = self.value
        twin._deleted = self._deleted
        twin._behind = self._behind.copy()
        twin._border = self._border.copy()
        twin._feeders = self._feeders.copy()
        return twin

    def add_sources(self, vertices: Iterable[int], limit: int) -> bool:
        """Add vertices to X and augment. False, for good, if the flow exceeds ``limit``."""
        for source in vertices:
            while found := self._search(source):
                self.value += 1
                if self.value > limit:
                    return False
                self._augment(*found)
        return True

    def separator(self) -> set[int]:
        """S*, which is empty if X cannot reach Y at all."""
        separator: set[int] = set()
        while undecided := self._border - separator:
            for v in undecided:
                if self._search(v):
                    separator.add(v)
                else:
                    self._border.discard(v)
        return separator

    def delete(self, vertex: int) -> None:
        """Remove a vertex of S* from the graph, and with it the unit that it carries."""
        self._deadline.check()
        self._deleted |= {vertex}
        self._behind.add(vertex)
        self._border.discard(vertex)
        self.value -= 1
        carrier: int | None = vertex
        while carrier is not None:
            carrier = self._take_from(carrier)

    def reach(self) -> Vertices:
        """R⁺(X) in the graph less S* and the deleted vertices, once S* has been found."""
        return frozenset(self._behind) - self._deleted

    def _search(self, start: int) -> tuple[_Steps, int] | None:
        """A residual path from ``start``, and the last vertex that it leaves on its way to Y.

        If there is none, all that was seen is behind.
        """
        behind = self._behind
        if start in behind:
            return None
        self._deadline.check()
        feeders = self._feeders
        successors = self._graph.successors
        undeletable = self._graph.undeletable
        sinks = self._sinks
        outlets = self._outlets
        steps: _Steps = {start: None}
        stack = [start]
        full = []
        while stack:  # depth first, and a vertex's last successor before its others
            u = stack.pop()
            if u in outlets:
                return steps, u
            if u in feeders:
                for feeder in feeders[u]:
                    if feeder not in steps and feeder not in behind:
                        steps[feeder] = u, u
                        stack.append(feeder)
            for v in successors[u]:
                if v in steps or v in behind:
                    continue
                if v in sinks:
                    return steps, u
                reached = v
                if v in feeders and v not in undeletable:
                    full.append(v)
                    (reached,) = feeders[v]
                    if reached in steps or reached in behind:
                        continue
                steps[reached] = u, v
                stack.append(reached)
        behind.update(steps)
        self._border.update(full)
        return None

    def _augment(self, steps: _Steps, last: int) -> None:
        """Send a unit along a path, from its end to its start."""
        feeders = self._feeders
        reached = last
        while step := steps[reached]:
            before, entered = step
            if reached != entered:
                self._take(entered, reached)
            if before != entered:
                feeders[entered] = (*feeders[entered], before) if entered in feeders else (before,)
            reached = before

    def _take_from(self, u: int) -> int | None:
        """Remove a unit that leaves a vertex, and return where it went; None for Y."""
        feeders = self._feeders
        for v in self._graph.successors[u]:
            if v in feeders and u in feeders[v]:
                self._take(v, u)
                return v
        return None

    def _take(self, v: int, feeder: int) -> None:
        feeders = self._feeders[v]
        if len(feeders) == 1:
            del self._feeders[v]
        else:
            place = feeders.index(feeder)
            self._feeders[v] = feeders[:place] + feeders[place + 1 :]
