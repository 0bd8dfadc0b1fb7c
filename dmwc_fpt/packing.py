"""Lower bounds from terminal-to-terminal paths that share no deletable vertex.

This is not in the paper. It only prunes: a solution needs one vertex from each path.
"""

from collections import deque
from collections.abc import Set
from typing import TypeAlias

from dmwc_fpt.graph import NOTHING, Graph, Vertices

#: The deletable vertices passed so far, as a linked list.
_Trail: TypeAlias = "tuple[int, _Trail] | None"


def pack_paths(graph: Graph, limit: int, deleted: Set[int] = NOTHING) -> list[Vertices]:
    """The deletable vertices of disjoint paths, shortest first; it stops at ``limit + 1`` paths.

    A path with nothing deletable on it fills the packing at once, as it should.
    """
    paths: list[Vertices] = []
    used = set(deleted)
    while len(paths) <= limit and (path := _shortest_path(graph, used)) is not None:
        paths += [path] * (1 if path else limit + 1 - len(paths))
        used |= path
    return paths


def _shortest_path(graph: Graph, avoid: Set[int]) -> Vertices | None:
    """The deletable vertices of a path that has the fewest, searched from all terminals at once.

    A vertex is entered from two terminals at most: whichever terminal it leads to, one of those
    two is another.
    """
    successors, terminals, undeletable = graph.successors, graph.terminals, graph.undeletable
    entered_from: dict[int, int] = {}
    closed = set(avoid)
    queue: deque[tuple[int, int, _Trail]] = deque((t, t, None) for t in sorted(terminals))
    while queue:
        u, source, trail = queue.popleft()
        for v in successors[u]:
            if v in closed or v == source or entered_from.get(v) == source:
                continue
            if v in terminals:
                return _unwound(trail)
            if entered_from.setdefault(v, source) != source:
                closed.add(v)
            if v in undeletable:
                queue.appendleft((v, source, trail))
            else:
                queue.append((v, source, (v, trail)))
    return None


def _unwound(trail: _Trail) -> Vertices:
    vertices = []
    while trail:
        v, trail = trail
        vertices.append(v)
    return frozenset(vertices)
