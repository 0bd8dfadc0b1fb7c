"""Undirected multiway cut with undeletable vertices, in O*(4^p).

The paper cites Guillemot's algorithm. We use one with the same bound that needs only Section 4.1:
some smallest solution contains an important separator between any one terminal and the rest.
"""

from collections.abc import Iterator

from dmwc_fpt.graph import NOTHING, Graph, Vertices
from dmwc_fpt.separators import important_separators
from dmwc_fpt.speedups.packing import pack_paths
from dmwc_ref.deadline import Deadline


def multiway_cut_by_separators(
    graph: Graph, p: int, deadline: Deadline | None = None
) -> Vertices | None:
    """A multiway cut of at most p vertices in the underlying undirected graph, or None."""
    leaves = search_tree_leaves(graph.underlying(), p, deadline)
    return next((cut for cut in leaves if cut is not None), None)


def search_tree_leaves(
    graph: Graph, p: int, deadline: Deadline | None = None
) -> Iterator[Vertices | None]:
    """The search in a symmetric graph, leaf by leaf: a cut, or None for a dead end."""
    stack: list[tuple[Graph, Vertices, list[Vertices]]] = [(graph, NOTHING, [])]
    while stack:
        rest, chosen, paths = stack.pop()
        budget = p - len(chosen)
        paths = pack_paths(rest, budget, chosen, paths, deadline)
        if not paths:
            yield chosen
            continue
        terminal = _best_connected(rest)
        others = rest.terminals - {terminal}
        branches = []
        if len(paths) <= budget:
            branches = important_separators(rest, {terminal}, others, budget, deadline)
        if not branches:
            yield None
        stack += [(_cut_off(rest, terminal, s), chosen | s, paths) for s in reversed(branches)]


def _best_connected(graph: Graph) -> int:
    """The terminal with the most neighbours. It tends to leave the least budget to branch on."""
    return max(sorted(graph.terminals), key=lambda terminal: len(graph.successors[terminal]))


def _cut_off(graph: Graph, terminal: int, separator: Vertices) -> Graph:
    """The graph less a terminal's separator, and less all that the terminal still reaches."""
    return graph.without(graph.reach({terminal}, separator) | separator)
