"""Rule out a value of p, or shrink a large graph to the vertices that a solution needs.

This is not in the paper. It finds vertices that might as well be undeletable, and by Lemma 3.3
the torso can drop those. Algorithm 1 then runs on what is left.
"""

from dmwc_fpt.graph import Graph, Vertices
from dmwc_fpt.torsos import torso

#: Smaller graphs go to Algorithm 1 as they are.
_NARROW_ABOVE = 16


def narrow(graph: Graph, p: int, paths: list[Vertices]) -> Graph | None:
    """A graph whose solutions of size p are the given one's, and that has one if that has.

    None if the packing ``paths`` shows that there is none.
    """
    if len(paths) > p:
        return None
    if len(graph.vertices) > _NARROW_ABOVE and len(paths) == p:  # a solution lies on the paths
        graph = torso(graph, graph.terminals.union(*paths))
    for needless in (passages, chain_links):
        if len(graph.vertices) > _NARROW_ABOVE:
            graph = torso(graph, graph.vertices - needless(graph))
    return graph


def passages(graph: Graph) -> set[int]:
    """Vertices whose only way on leads to a deletable vertex, which is as good to delete."""
    found: set[int] = set()
    queue = list(graph.vertices - graph.undeletable)
    for v in queue:
        for u in graph.predecessors[v]:
            if len(graph.successors[u]) == 1 and u not in graph.terminals and u not in found:
                found.add(u)
                if u in graph.undeletable:
                    queue.append(u)
    return found


def chain_links(graph: Graph) -> set[int]:
    """In a chain of vertices with two neighbours each, all but one that is deletable.

    A path between terminals that uses one vertex of a chain uses all of it, in either direction.
    """
    both_ways = graph.underlying()
    links = {v for v in graph.vertices - graph.terminals if len(both_ways.successors[v]) <= 2}
    others = graph.vertices - links
    kept = set()
    seen: set[int] = set()
    for v in sorted(links - graph.undeletable):
        if v not in seen:
            kept.add(v)
            seen |= both_ways.reach([v], without=others)
    return links - kept
