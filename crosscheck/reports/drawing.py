"""An instance as SVG, with a cut, a surviving path or shadows marked on it."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Set
from itertools import combinations
from typing import Any

import networkx as nx

from crosscheck.reports.templating import render
from dmwc_ref import INF, Instance, Kind

#: Of a larger graph, the vertices nearest to the cut and the terminals are drawn.
MOST_VERTICES = 80
_MOST_EDGES = 600
_RADIUS, _SPACING, _BORDER = 15, 64, 62
_LEGEND = {
    "terminal": "terminal",
    "firm": "undeletable",
    "right": "{}",
    "wrong": "the solver's {}",
    "path": "surviving path",
    "forward": "forward shadow",
    "reverse": "reverse shadow",
    "both": "both shadows",
}


def draw(
    instance: Instance,
    cut: Set[int] = frozenset(),
    cut_style: str = "right",
    *,
    path_edges: Collection[int] = (),
    shades: Mapping[int, str] | None = None,
    noun: str = "cut",
) -> str:
    """``shades`` marks vertices as "forward", "reverse" or "both"."""
    by_vertex = instance.kind is Kind.VERTEX
    place = _layout(instance, {x for x in cut if x in instance.elements})
    nodes: list[dict[str, Any]] = []
    for v, point in place.items():
        weight = instance.vertex_weights.get(v, 1)
        styles = {
            "terminal": v in instance.terminals,
            "firm": weight == INF and v not in instance.terminals,
            cut_style: by_vertex and v in cut,
            (shades or {}).get(v, ""): v in (shades or {}),
        }
        label = str(instance.label(v))
        nodes.append({"at": point, "label": label, "weight": _shown(weight), "styles": _on(styles)})

    edges: list[dict[str, Any]] = []
    for number, bend in _bends(instance, place.keys()):
        u, v, weight, two_way = instance.edges[number - 1]
        styles = {
            "firm": weight == INF,
            "path": number in path_edges,
            cut_style: not by_vertex and number in cut,
        }
        named = not by_vertex and (instance.m <= 30 or number in cut)
        label = " ".join(filter(None, [f"e{number}" * named, _shown(weight)]))
        if u == v:
            shape = _loop(place[u], bend)
        else:
            others = [point for w, point in place.items() if w not in (u, v)]
            shape = _curve(place[u], place[v], _control(place[u], place[v], bend, others), two_way)
        edges.append({**shape, "label": label, "styles": _on(styles)})

    used = {style for item in (*nodes, *edges) for style in item["styles"]}
    legend = [(style, text.format(noun)) for style, text in _LEGEND.items() if style in used]
    partial = len(place) < instance.n or len(edges) < instance.m
    note = f"showing {len(place)} of {instance.n:,} vertices, {len(edges)} of {instance.m:,} edges"
    corner = [
        max((getattr(p, axis) for p in place.values()), default=0) for axis in ("real", "imag")
    ]
    return render(
        "graph.svg",
        width=round(max(corner[0] + _BORDER, 400)),
        height=round(corner[1] + _BORDER),
        radius=_RADIUS,
        nodes=nodes,
        edges=edges,
        legend=legend,
        note=note * partial,
    )


def _on(styles: Mapping[str, bool]) -> list[str]:
    return [style for style, on in styles.items() if on]


def _shown(weight: float) -> str:
    return "" if weight in (1, INF) else f"w={weight}"


def _layout(instance: Instance, cut: Set[int]) -> dict[int, complex]:
    graph = nx.Graph()
    graph.add_nodes_from(
        instance.vertices if instance.n <= MOST_VERTICES else [1, *instance.terminals]
    )
    graph.add_nodes_from(
        cut if instance.kind is Kind.VERTEX else (instance.edges[x - 1].tail for x in cut)
    )
    graph.add_edges_from(edge[:2] for edge in instance.edges if edge.tail != edge.head)
    if instance.n > MOST_VERTICES:
        ends = [
            v
            for x in sorted(cut)
            for v in ([x] if instance.kind is Kind.VERTEX else instance.edges[x - 1][:2])
        ]
        seeds = list(dict.fromkeys([*ends, *instance.terminals])) or [1]
        near = [*seeds, *(v for layer in nx.bfs_layers(graph, seeds) for v in layer)]
        graph = nx.Graph(graph.subgraph(list(dict.fromkeys(near))[:MOST_VERTICES]))
    if len(graph) < 2:
        return dict.fromkeys(graph, complex(_BORDER, _BORDER))

    known = dict(nx.all_pairs_shortest_path_length(graph))
    apart = 1 + max(max(row.values()) for row in known.values())
    distances = {u: {v: known[u].get(v, apart) for v in graph} for u in graph}
    place = {v: complex(*xy) for v, xy in nx.kamada_kawai_layout(graph, distances).items()}
    # Lay the longest axis level, and give an edge room for its arrow and its label.
    span = max((b - a for a, b in combinations(place.values(), 2)), key=abs)
    turn = min(1400, 115 * max(apart - 1, math.sqrt(len(graph)))) / span
    place = {v: point * turn for v, point in place.items()}
    for _ in range(30):  # twins land on one spot, so push neighbours apart
        for u, v in combinations(place, 2):
            if abs(gap := place[u] - place[v] or 1j) < _SPACING:
                push = gap / abs(gap) * (_SPACING - abs(gap)) / 2
                place[u], place[v] = place[u] + push, place[v] - push
    corner = complex(min(p.real for p in place.values()), min(p.imag for p in place.values()))
    return {v: point - corner + complex(_BORDER, _BORDER) for v, point in place.items()}


def _bends(instance: Instance, shown: Set[int]) -> Iterator[tuple[int, float]]:
    """Edge numbers, each with how far it bows out from others between the same ends."""
    bundles = defaultdict(list)
    visible = [n for n, e in enumerate(instance.edges, 1) if e.tail in shown and e.head in shown]
    for number in visible[:_MOST_EDGES]:
        bundles[frozenset(instance.edges[number - 1][:2])].append(number)
    for ends, numbers in bundles.items():
        step = min(1, 4 / len(numbers))
        for rank, number in enumerate(numbers):
            u, v = instance.edges[number - 1][:2]
            offset = rank if len(ends) == 1 else rank - (len(numbers) - 1) / 2
            yield number, step * (offset if u <= v else -offset)


def _control(a: complex, b: complex, bend: float, others: list[complex]) -> complex:
    """A curve's control point. An edge that ran through a vertex would seem to end there."""
    sideways = (b - a) / abs(b - a) * 46j
    choices = [(a + b) / 2 + sideways * (bend + more) for more in (0, 1.3, -1.3, 2.4, -2.4)]

    def is_clear(control: complex) -> bool:
        times = (step / 16 for step in range(1, 16))
        points = ((1 - t) ** 2 * a + 2 * t * (1 - t) * control + t**2 * b for t in times)
        return all(abs(point - other) > _RADIUS + 6 for point in points for other in others)

    return next(filter(is_clear, choices), choices[0])


def _curve(a: complex, b: complex, control: complex, two_way: bool) -> dict[str, Any]:
    start, end = (p + (control - p) / abs(control - p) * (_RADIUS + 3) for p in (a, b))
    arrows = [_arrow(end, control), *([_arrow(start, control)] if two_way else [])]
    middle = (start + end) / 4 + control / 2
    return {"line": f"M{_xy(start)} Q{_xy(control)} {_xy(end)}", "arrows": arrows, "at": middle}


def _loop(a: complex, rank: float) -> dict[str, Any]:
    height = 52 + 12 * rank
    start, left, right, end = (
        a + z for z in (-9 - 14j, -26 - height * 1j, 26 - height * 1j, 9 - 15j)
    )
    line = f"M{_xy(start)} C{_xy(left)} {_xy(right)} {_xy(end)}"
    return {"line": line, "arrows": [_arrow(end, right)], "at": a - 0.85j * height}


def _arrow(tip: complex, behind: complex) -> str:
    back = (behind - tip) / abs(behind - tip or 1)
    return " ".join(_xy(tip + back * z) for z in (0, 11 + 4.5j, 11 - 4.5j))


def _xy(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
