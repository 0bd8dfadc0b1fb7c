"""The building blocks, on networkx graphs and in their own labels.

An undirected graph is read as having every edge in both directions, which gives the undirected
notions.
"""

from collections.abc import Callable, Hashable, Iterable, Set
from typing import Any

from dmwc_fpt import separators, shadows, torsos
from dmwc_fpt.graph import Graph, Vertices
from dmwc_ref.errors import InputError

Nodes = Iterable[Hashable]


def important_separators(
    graph: Any, sources: Nodes, sinks: Nodes, max_size: int, *, undeletable: Nodes = ()
) -> list[frozenset[Any]]:
    """The important separators from ``sources`` to ``sinks`` (Definition 4.1), smallest first.

    If no path leads there, the empty set is the only one. No separator holds a source, a sink, or
    one of the nodes in ``undeletable``.

    >>> import networkx as nx
    >>> found = important_separators(nx.DiGraph(["sa", "ab", "ac", "bt", "ct"]), "s", "t", 2)
    >>> [sorted(separator) for separator in found]
    [['a'], ['b', 'c']]
    """
    view = _Numbered(graph)
    found = _important(
        view.graph((), undeletable), view.numbers(sources), view.numbers(sinks), max_size
    )
    return [frozenset(view.nodes(separator)) for separator in found]


def important_cuts(
    graph: Any, sources: Nodes, sinks: Nodes, max_size: int, *, undeletable: Iterable[Any] = ()
) -> list[frozenset[Any]]:
    """The important sets of edges: ``(u, v)``, or ``(u, v, key)`` in a multigraph.

    Each edge becomes a vertex between undeletable ones, as in Lemma 2.3. No set holds one of the
    edges in ``undeletable``; in a multigraph, ``(u, v)`` there stands for all that are parallel.

    >>> import networkx as nx
    >>> found = important_cuts(nx.DiGraph(["sa", "at", "ab", "bt"]), "s", "t", 2)
    >>> [sorted(cut) for cut in found]
    [[('s', 'a')], [('a', 't'), ('b', 't')]]
    """
    view = _Numbered(graph)
    n = len(graph)
    edges = dict(enumerate(graph.edges(keys=True) if graph.is_multigraph() else graph.edges, n))
    undeletable_edges = set()
    for edge in map(tuple, undeletable):
        if not graph.has_edge(*edge):
            raise InputError(f"{edge!r} is not an edge of the graph")
        undeletable_edges.add(edge)
        if not graph.is_directed():
            undeletable_edges.add((edge[1], edge[0], *edge[2:]))
    undeletable = [middle for middle, edge in edges.items() if {edge, edge[:2]} & undeletable_edges]

    arcs = []
    for middle, (tail, head, *_) in edges.items():
        (u,) = view.numbers([tail])
        (v,) = view.numbers([head])
        arcs += [(u, middle), (middle, v)]
        if not graph.is_directed():
            arcs += [(v, middle), (middle, u)]
    split = Graph.of(range(n + len(edges)), arcs, undeletable=[*range(n), *undeletable])
    found = _important(split, view.numbers(sources), view.numbers(sinks), max_size)
    return [frozenset(edges[middle] for middle in separator) for separator in found]


def _important(graph: Graph, x: Vertices, y: Vertices, max_size: int) -> list[Vertices]:
    if not x or not y or x & y:
        raise InputError("the sources and the sinks must be disjoint, and neither may be empty")
    if max_size < 0:
        raise InputError(f"max_size must be 0 or more, not {max_size}")
    return separators.important_separators(graph, x, y, max_size)


def forward_shadow(graph: Any, terminals: Nodes, separator: Nodes) -> set[Any]:
    """The nodes that no terminal reaches once ``separator`` is removed (Definition 2.5).

    >>> import networkx as nx
    >>> forward_shadow(nx.DiGraph(["ta", "ab", "bt"]), "t", "a")
    {'b'}
    """
    return _shadow(shadows.forward_shadow, graph, terminals, separator)


def reverse_shadow(graph: Any, terminals: Nodes, separator: Nodes) -> set[Any]:
    """The nodes that reach no terminal once ``separator`` is removed (Definition 2.5)."""
    return _shadow(shadows.reverse_shadow, graph, terminals, separator)


def exact_forward_shadow(graph: Any, terminals: Nodes, separator: Nodes) -> set[Any]:
    """The part of the forward shadow that needs all of ``separator`` (Definition 4.5)."""
    return _shadow(shadows.exact_forward_shadow, graph, terminals, separator)


def exact_reverse_shadow(graph: Any, terminals: Nodes, separator: Nodes) -> set[Any]:
    """The part of the reverse shadow that needs all of ``separator`` (Definition 4.5)."""
    return _shadow(shadows.exact_reverse_shadow, graph, terminals, separator)


def torso(graph: Any, kept: Nodes) -> Any:
    """The torso on ``kept`` (Definition 3.2), without loops: a DiGraph, or a Graph if undirected.

    >>> import networkx as nx
    >>> list(torso(nx.DiGraph(["ab", "bc", "cd"]), "ad").edges)
    [('a', 'd')]
    """
    import networkx as nx

    view = _Numbered(graph)
    small = torsos.torso(view.graph(), view.numbers(kept))
    result = nx.DiGraph() if graph.is_directed() else nx.Graph()
    result.add_nodes_from((node, graph.nodes[node]) for node in view.nodes(sorted(small.vertices)))
    result.add_edges_from(view.nodes(arc) for arc in small.arcs())
    return result


def _shadow(
    of: Callable[[Graph, Set[int]], Vertices], graph: Any, terminals: Nodes, separator: Nodes
) -> set[Any]:
    view = _Numbered(graph)
    numbered = view.graph(terminals)
    removed = view.numbers(separator)
    for node in view.nodes(removed & numbered.terminals):
        raise InputError(f"terminal {node!r} cannot be part of a separator")
    return set(view.nodes(of(numbered, removed)))


class _Numbered:
    """Translates between a networkx graph's nodes and the numbers that the algorithm works on."""

    def __init__(self, graph: Any) -> None:
        self._adjacency = graph.adj
        self._nodes = list(graph)
        self._number = {node: v for v, node in enumerate(graph)}

    def graph(self, terminals: Nodes = (), undeletable: Nodes = ()) -> Graph:
        number = self._number
        arcs = [(number[u], number[v]) for u, heads in self._adjacency.items() for v in heads]
        return Graph.of(number.values(), arcs, self.numbers(terminals), self.numbers(undeletable))

    def numbers(self, nodes: Nodes) -> Vertices:
        try:
            return frozenset(self._number[node] for node in nodes)
        except KeyError as missing:
            raise InputError(f"{missing} is not a node of the graph") from None

    def nodes(self, numbers: Iterable[int]) -> list[Any]:
        return [self._nodes[v] for v in numbers]
