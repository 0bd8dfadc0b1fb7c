"""Lower bounds from terminal-to-terminal paths that share no deletable vertex.

This is not in the paper. It only prunes: a solution needs one vertex from each path.
"""

from collections import deque
from collections.abc import Iterator, Sequence, Set
from itertools import islice
from typing import TypeAlias

from dmwc_fpt.graph import NOTHING, Graph, Vertices
from dmwc_ref.deadline import Deadline

#: The deletable vertices passed so far, as a linked list.
_Trail: TypeAlias = "tuple[int, _Trail] | None"
#: In place of a terminal, for a vertex that may not be entered any more.
_CLOSED = -1


def pack_paths(
    graph: Graph,
    limit: int,
    deleted: Set[int] = NOTHING,
    start: Sequence[Vertices] = (),
    deadline: Deadline | None = None,
) -> list[Vertices]:
    """The deletable vertices of short disjoint paths; it stops at ``limit + 1`` paths.

    A path with nothing deletable on it fills the packing at once, as it should. ``start`` is a
    maximal packing from before some vertices were deleted or protected. What is left of it is kept,
    unless one of its vertices has become undeletable: that makes room for a better packing.
    """
    paths = [path for path in start if path.isdisjoint(deleted)]
    if not all(map(graph.undeletable.isdisjoint, paths)):
        paths = []
    elif paths and len(paths) == len(start):
        return paths  # it has lost nothing, so it is still maximal
    used = set(deleted).union(*paths)
    while len(paths) <= limit and all(paths):
        if deadline:
            deadline.check()
        found = list(islice(_short_paths(graph, used), limit + 1 - len(paths)))
        if not found:
            break
        paths += found
        used.update(*found)
    return paths if all(paths) else [NOTHING] * (limit + 1)


def _short_paths(graph: Graph, avoid: Set[int]) -> Iterator[Vertices]:
    """The deletable vertices of the disjoint paths that one search from all terminals finds.

    The first has the fewest of any path. A vertex is entered from two terminals at most: whichever
    terminal it leads to, one of those two is another.
    """
    successors = graph.successors
    terminals = graph.terminals
    undeletable = graph.undeletable
    taken: set[int] = set()
    first_from = dict.fromkeys(avoid, _CLOSED)
    queue: deque[tuple[int, int, _Trail]] = deque()
    for terminal in sorted(terminals):
        first_from[terminal] = terminal
        queue.append((terminal, terminal, None))
    while queue:
        u, source, trail = queue.popleft()
        if taken and trail and trail[0] in taken:
            continue
        for v in successors[u]:
            if v not in first_from:
                first_from[v] = source
            elif (first := first_from[v]) == _CLOSED or first == source:
                continue
            elif v not in terminals:
                first_from[v] = _CLOSED
            else:
                path = _unwound(trail)
                if taken.isdisjoint(path):
                    taken |= path
                    yield path
                break
            if v in undeletable:
                queue.appendleft((v, source, trail))
            else:
                queue.append((v, source, (v, trail)))


def _unwound(trail: _Trail) -> Vertices:
    vertices = []
    while trail:
        v, trail = trail
        vertices.append(v)
    return frozenset(vertices)
