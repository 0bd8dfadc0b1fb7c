"""Shrink a large graph to the vertices that a solution of size p could use.

This is not in the paper. It is a lower bound at work: given p disjoint paths, a solution of size
p lies on them. Every other vertex might as well be undeletable, and by Lemma 3.3 the torso can
drop it. What is left has the same solutions of size at most p, and Algorithm 1 runs on that.
"""


from dmwc_fpt.graph import Graph
from dmwc_fpt.packing import pack_paths
from dmwc_fpt.torsos import torso
from dmwc_ref.deadline import Deadline

#: Smaller graphs go to Algorithm 1 as they are.
NARROW_ABOVE = 40
_ATTEMPTS = 4


def narrow(graph: Graph, p: int, deadline: Deadline) -> Graph | None:
    """A graph with the same solutions of size at most p, or None if a packing rules them out."""
    for attempt in range(_ATTEMPTS):
        deadline.check()
        paths = pack_paths(graph, p)
        if len(paths) > p:
            return None
        if len(paths) == p:
            return torso(graph, graph.terminals.union(*paths))
    return graph
