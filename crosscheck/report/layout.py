"""Where the vertices of a drawing go. A point is a complex number, with y downwards."""

import math
from collections.abc import Hashable, Mapping, Set
from itertools import combinations
from random import Random
from typing import Any

import networkx as nx

from dmwc_ref import Instance, Kind

Places = dict[int, complex]

#: Of a larger graph, the vertices nearest to the cut and the terminals are drawn.
MOST_VERTICES = 80
#: In pixels: the margin, the usual length of an edge, the least distance, and the largest extent.
BORDER = 62
_EDGE_LENGTH = 115
_SPACING = 64
_LARGEST_EXTENT = 1400
#: A graph with at most this many edges gets ``_TRIES`` layouts, and the fewest crossings win.
_FEW_EDGES = 80
_TRIES = 12
_PUSHES = 30


def layout(instance: Instance, cut: Set[int], positions: Mapping[Hashable, complex]) -> Places:
    """``positions`` are a file's own, by label and with y upwards. They count if all are there."""
    graph = _shown_graph(instance, cut)
    if len(graph) < 2:
        return dict.fromkeys(graph, complex(BORDER, BORDER))
    given = {v: positions.get(instance.label(v)) for v in graph}
    own = {v: point.conjugate() for v, point in given.items() if point is not None}
    if len(own) == len(graph) and len(set(own.values())) > 1:
        place = _enlarged(own)
    else:
        place = _apart(_with_few_crossings(graph))
    corner = complex(min(p.real for p in place.values()), min(p.imag for p in place.values()))
    return {v: point - corner + complex(BORDER, BORDER) for v, point in place.items()}


def crossings(edges: list[tuple[int, int]], place: Places) -> int:
    def is_left(a: int, b: int, c: int) -> bool:
        return ((place[b] - place[a]).conjugate() * (place[c] - place[a])).imag > 0

    return sum(
        is_left(a, b, c) != is_left(a, b, d) and is_left(c, d, a) != is_left(c, d, b)
        for (a, b), (c, d) in combinations(edges, 2)
        if len({a, b, c, d}) == 4
    )


def _shown_graph(instance: Instance, cut: Set[int]) -> Any:
    graph = nx.Graph()
    if instance.n <= MOST_VERTICES:
        graph.add_nodes_from(instance.vertices)
    graph.add_edges_from(edge[:2] for edge in instance.edges if edge.tail != edge.head)
    if instance.n <= MOST_VERTICES:
        return graph
    ends = sorted(cut)
    if instance.kind is Kind.EDGE:
        ends = [v for edge in ends for v in instance.edges[edge - 1][:2]]
    seeds = list(dict.fromkeys([*ends, *instance.terminals])) or [1]
    graph.add_nodes_from(seeds)
    near = [*seeds, *(v for layer in nx.bfs_layers(graph, seeds) for v in layer)]
    return nx.Graph(graph.subgraph(list(dict.fromkeys(near))[:MOST_VERTICES]))


def _with_few_crossings(graph: Any) -> Places:
    """Kamada and Kawai's springs, from several starts. One is a plane drawing, if there is any."""
    known = dict(nx.all_pairs_shortest_path_length(graph))
    far = 1 + max(max(row.values()) for row in known.values())
    distances = {u: {v: known[u].get(v, far) for v in graph} for u in graph}
    edges = list(graph.edges)
    starts = [nx.circular_layout(graph)]
    plane = []
    if len(edges) <= _FEW_EDGES:
        random = Random(0)
        starts += [{v: (random.random(), random.random()) for v in graph} for _ in range(_TRIES)]
        plane = [nx.planar_layout(graph)] if nx.is_planar(graph) else []
    layouts = [nx.kamada_kawai_layout(graph, distances, start) for start in starts + plane]
    places = [{v: complex(*xy) for v, xy in each.items()} for each in layouts]
    place = places[0] if len(places) == 1 else min(places, key=lambda p: crossings(edges, p))

    # The longest axis is laid level, and an edge gets room for its arrow and its label.
    span = max((b - a for a, b in combinations(place.values(), 2)), key=abs)
    extent = min(_LARGEST_EXTENT, _EDGE_LENGTH * max(far - 1, math.sqrt(len(graph))))
    return {v: point * extent / span for v, point in place.items()}


def _enlarged(place: Places) -> Places:
    distances = [abs(a - b) for a, b in combinations(set(place.values()), 2)]
    factor = min(_EDGE_LENGTH / min(distances), _LARGEST_EXTENT / max(distances))
    enlarged = {v: point * factor for v, point in place.items()}
    return enlarged if len(set(place.values())) == len(place) else _apart(enlarged)


def _apart(place: Places) -> Places:
    """Twins land on one spot, so neighbours are pushed apart."""
    place = dict(place)
    for _ in range(_PUSHES):
        for u, v in combinations(place, 2):
            gap = place[u] - place[v] or 1j
            if abs(gap) < _SPACING:
                push = gap / abs(gap) * (_SPACING - abs(gap)) / 2
                place[u] += push
                place[v] -= push
    return place
