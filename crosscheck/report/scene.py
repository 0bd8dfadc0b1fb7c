"""A figure as vertices and curves in the plane, from which each format of drawing is written."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Set
from dataclasses import dataclass

from crosscheck.check.system import Figure
from crosscheck.report.layout import layout
from dmwc_ref import INF, Instance, Kind

RADIUS = 15
_MOST_EDGES = 600
#: Up to this many edges, each is labelled with its number.
_FEW_EDGES = 30
#: How far a bend of 1 bows out, and the further bends that may take a curve clear of a vertex.
_BOW = 46
_DETOURS = (0, 1.3, -1.3, 2.4, -2.4)
_CLEARANCE = RADIUS + 6
#: Blocks have this many colours.
_COLOURS = 8


@dataclass(frozen=True)
class Node:
    number: int
    at: complex
    label: str
    #: What stands below it: its weight, and its block.
    remark: str
    styles: list[str]


@dataclass(frozen=True)
class Curve:
    tail: Node
    head: Node
    two_way: bool
    #: Of a parabola. A loop has its rank among the vertex's loops instead.
    control: complex
    rank: float
    label: str
    styles: list[str]


@dataclass(frozen=True)
class Scene:
    nodes: list[Node]
    curves: list[Curve]
    #: What was left out, if anything was.
    note: str


def scene_of(figure: Figure, positions: Mapping[Hashable, complex] | None = None) -> Scene:
    instance = figure.instance
    marked = {x for x in figure.marked if x in instance.elements}
    place = layout(instance, marked, positions or {})
    nodes = {v: _node(figure, v, point) for v, point in place.items()}
    curves = [
        _curve(figure, number, bend, nodes) for number, bend in _bends(instance, place.keys())
    ]
    note = ""
    if len(nodes) < instance.n or len(curves) < instance.m:
        note = (
            f"showing {len(nodes)} of {instance.n:,} vertices, "
            f"{len(curves)} of {instance.m:,} edges"
        )
    return Scene(list(nodes.values()), curves, note)


def _node(figure: Figure, v: int, point: complex) -> Node:
    instance = figure.instance
    weight = instance.vertex_weights.get(v, 1)
    remarks = [_shown(weight)]
    styles = []
    if v in instance.terminals:
        styles.append("terminal")
    elif weight == INF:
        styles.append("undeletable")
    if instance.kind is Kind.VERTEX and v in figure.marked:
        styles.append(figure.style)
    if v in figure.shades:
        styles.append(figure.shades[v])
    if figure.blocks:
        block = figure.blocks[v - 1]
        styles.append(f"block{sorted(set(figure.blocks)).index(block) % _COLOURS}")
        remarks.append(f"block {block}")
    return Node(v, point, str(instance.label(v)), ", ".join(filter(None, remarks)), styles)


def _curve(figure: Figure, number: int, bend: float, nodes: dict[int, Node]) -> Curve:
    instance = figure.instance
    u, v, weight, two_way = instance.edges[number - 1]
    is_marked = instance.kind is Kind.EDGE and number in figure.marked
    on = {
        "undeletable": weight == INF,
        "path": number in figure.path_edges,
        figure.style: is_marked,
    }
    is_named = is_marked or (instance.kind is Kind.EDGE and instance.m <= _FEW_EDGES)
    label = " ".join(filter(None, [f"e{number}" if is_named else "", _shown(weight)]))
    control = nodes[u].at
    if u != v:
        others = [node.at for w, node in nodes.items() if w not in (u, v)]
        control = _control(nodes[u].at, nodes[v].at, bend, others)
    styles = [style for style in on if on[style]]
    return Curve(nodes[u], nodes[v], two_way, control, bend, label, styles)


def _shown(weight: float) -> str:
    return "" if weight in (1, INF) else f"w={weight}"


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
    sideways = (b - a) / abs(b - a) * _BOW * 1j
    choices = [(a + b) / 2 + sideways * (bend + more) for more in _DETOURS]

    def is_clear(control: complex) -> bool:
        times = (step / 16 for step in range(1, 16))
        points = ((1 - t) ** 2 * a + 2 * t * (1 - t) * control + t**2 * b for t in times)
        return all(abs(point - other) > _CLEARANCE for point in points for other in others)

    return next(filter(is_clear, choices), choices[0])
