"""Lower bounds from terminal-to-terminal paths that share no deletable vertex.

This is not in the paper. It only prunes: a solution needs one vertex from each path.
"""

from collections.abc import Mapping, Set

from dmwc_fpt.graph import NOTHING, Graph, Vertices


def pack_paths(graph: Graph, limit: int, deleted: Set[int] = NOTHING) -> list[Vertices]:
    """The deletable vertices of disjoint paths, found greedily; it stops at ``limit + 1`` paths.

    A path with nothing deletable on it fills the packing at once, as it should.
    """
    paths: list[Vertices] = []
    used = set(deleted)
    for source in sorted(graph.terminals):
        while len(paths) <= limit and (path := _find_path(graph, source, used)):
            inside = frozenset(path) - graph.undeletable
            paths += [inside] * (1 if inside else limit + 1 - len(paths))
            used |= inside
    return paths


def _find_path(graph: Graph, source: int, avoid: Set[int]) -> list[int]:
    """The vertices of a path to another terminal, searched for from both of its ends."""
    parents: list[dict[int, int | None]] = [
        {source: None},
        dict.fromkeys(graph.terminals - {source}),
    ]
    frontiers = [list(parents[0]), list(parents[1])]
    while frontiers[0] and frontiers[1]:
        side = int(len(frontiers[1]) < len(frontiers[0]))
        neighbours = graph.predecessors if side else graph.successors
        mine, theirs, grown = parents[side], parents[1 - side], []
        for u in frontiers[side]:
            for v in neighbours[u]:
                if v not in mine and v not in avoid:
                    if v in theirs:
                        return _back_to_root(mine, u) + _back_to_root(theirs, v)
                    mine[v] = u
                    grown.append(v)
        frontiers[side] = grown
    return []


def _back_to_root(parents: Mapping[int, int | None], start: int) -> list[int]:
    path = [start]
    while (parent := parents[path[-1]]) is not None:
        path.append(parent)
    return path
