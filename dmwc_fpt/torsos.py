"""The torso (Definition 3.2), which removes vertices and keeps every connection (Lemma 3.3)."""

from collections.abc import Set

from dmwc_fpt.graph import Graph
from dmwc_ref.deadline import Deadline


def torso(graph: Graph, kept: Set[int], deadline: Deadline | None = None) -> Graph:
    """The graph on C with an arc a → b for each path from a to b whose inside avoids C.

    >>> torso(Graph.of(range(4), [(0, 1), (1, 2), (2, 3)]), {0, 3}).arcs()
    [(0, 3)]
    """
    if len(kept) == len(graph.vertices):
        return graph
    successors: dict[int, list[int]] = {v: [] for v in kept}
    predecessors: dict[int, list[int]] = {v: [] for v in kept}
    for a in kept:
        if deadline:
            deadline.check()
        seen = {a}
        stack = [a]
        while stack:
            for v in graph.successors[stack.pop()]:
                if v not in seen:
                    seen.add(v)
                    if v in kept:
                        successors[a].append(v)
                        predecessors[v].append(a)
                    else:
                        stack.append(v)
    return Graph(successors, predecessors, graph.terminals & kept, graph.undeletable & kept)
