"""Data reduction: rule out a value of p, or keep only the vertices that a solution needs.

This is not in the paper. It finds vertices that might as well be undeletable, and by Lemma 3.3
the torso can drop those. Algorithm 1 then runs on what is left.
"""

from collections import defaultdict

from dmwc_fpt.graph import Graph, Vertices
from dmwc_fpt.torsos import torso
from dmwc_ref.deadline import Deadline

#: Smaller graphs go to Algorithm 1 as they are.
_REDUCE_ABOVE = 16
#: An undeletable vertex is replaced by at most this many arcs.
_MOST_SHORTCUTS = 36


def reduced(graph: Graph, p: int, paths: list[Vertices], deadline: Deadline) -> Graph | None:
    """A graph whose solutions of size p are the given one's, and that has one if that has.

    None if the packing ``paths`` shows that there is none.
    """
    return None if len(paths) > p else kernel(graph, p, paths, deadline, _REDUCE_ABOVE)


def kernel(
    graph: Graph, p: int, paths: list[Vertices], deadline: Deadline, above: int = 0
) -> Graph:
    """After each rule in turn, as long as the graph has more than ``above`` vertices."""
    if len(graph.vertices) > above and len(paths) == p:  # a solution lies on the paths
        graph = torso(graph, graph.terminals.union(*paths), deadline)
    for needless in RULES:
        if len(graph.vertices) > above:
            graph = torso(graph, graph.vertices - needless(graph), deadline)
    return graph


def bypassable(graph: Graph) -> set[int]:
    """Undeletable vertices that the torso can drop at the price of few arcs.

    Such a vertex has one successor at most. Or it has few neighbours, and leads to no other one.
    """
    found = set()
    inner = graph.undeletable - graph.terminals
    for v in inner:
        successors = graph.successors[v]
        is_small = len(graph.predecessors[v]) * len(successors) <= _MOST_SHORTCUTS
        if len(successors) <= 1 or (is_small and inner.isdisjoint(successors)):
            found.add(v)
    return found


def dominated(graph: Graph) -> set[int]:
    """Vertices whose successors are no costlier to delete, and cut every path that they do.

    A minimal solution has all twins of a vertex or none. So it can exchange them for their
    successors, if those are deletable and no more in number.
    """
    twins = defaultdict(list)
    for v in graph.vertices - graph.undeletable:
        twins[tuple(graph.successors[v]), tuple(graph.predecessors[v])].append(v)
    found = set()
    for (successors, _), alike in twins.items():
        if len(successors) <= len(alike) and graph.undeletable.isdisjoint(successors):
            found.update(alike)
    return found


def dominated_backwards(graph: Graph) -> set[int]:
    """The same for predecessors, since a graph and its reverse have the same solutions."""
    return dominated(graph.reversed())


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


#: Each finds vertices that some smallest solution avoids. They are applied one at a time, since two
#: rules may count on different solutions.
RULES = (bypassable, dominated_backwards, dominated, chain_links)
